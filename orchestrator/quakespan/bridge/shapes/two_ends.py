"""What a wall and an I-section share: two confined rectangular ends, joined by a web that has no cross-ties."""

from abc import abstractmethod
from typing import Self

from pydantic import Field, model_validator

from quakespan.bridge.shapes.concrete import Bars, CrossTied, Hoops, LongShape, require_hooks, require_thickness
from quakespan.bridge.table import Count, KeyConflict, number
from quakespan.units import MM


class EndBars(Bars):
    """Bars spaced evenly on the four sides of each end. Lengthwise is the direction of the web."""

    count_lengthwise: Count = number(2, 500, "bars on each side of an end that is parallel to the web, with corners")
    count_crosswise: Count = number(2, 500, "bars on each side of an end that is square to the web, with corners")


class EndTies(CrossTied):
    """A perimeter hoop around each end, and its cross-ties."""

    legs_lengthwise: Count = number(2, 500, "legs in each end that are parallel to the web, the hoop's two included")
    legs_crosswise: Count = number(2, 500, "legs in each end that are square to the web, the hoop's two included")


class WebBars(Bars):
    """Bars spaced evenly on the two faces of the web."""

    count: Count = number(1, 500, "bars on each face of the web, between the ends")


class TwoEnds(LongShape):
    """A concrete section with two confined ends and a web."""

    bars: EndBars = Field(description="longitudinal reinforcement of each end")
    hoops: EndTies = Field(description="transverse reinforcement of each end, in the hinges")
    web_bars: WebBars = Field(description="longitudinal reinforcement of the web")
    web_hoops: Hoops = Field(description="horizontal bars, one on each face of the web, anchored in the ends")

    @property
    @abstractmethod
    def end(self) -> tuple[float, float]:
        """An end's size crosswise and lengthwise, with cover on all four sides of its hoop."""

    @property
    @abstractmethod
    def web_thickness(self) -> float: ...

    @property
    @abstractmethod
    def size_keys(self) -> tuple[str, str]:
        """The keys that set an end's length and the web's thickness."""

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        end_key, web_key = self.size_keys
        if 2 * self.end[1] >= self.length_m:
            raise KeyConflict(end_key, "the two ends leave no web", 'Shorten them, or use shape = "rectangular".')
        for side, other, size in zip(("crosswise", "lengthwise"), ("lengthwise", "crosswise"), self.end, strict=True):
            count = getattr(self.bars, f"count_{side}")
            self.bars.require_room((size - 2 * self.bar_inset) / (count - 1), f"bars.count_{side}", count)
            remedy = f"Legs that run {other} end at the bars of count_{side}: use fewer legs or more bars."
            require_hooks(getattr(self.hoops, f"legs_{other}"), count, f"hoops.legs_{other}", remedy)
        require_thickness(self.web_thickness, 2 * self.web_inset + self.web_bars.width, web_key)
        web = self.web_bars
        web.require_room(self.web_pitch - max(self.bars.width - web.width, 0) / 2, "web_bars.count", web.count)
        return self

    @property
    def bar_diameter(self) -> float:
        return MM * min(self.bars.diameter_mm, self.web_bars.diameter_mm)

    @property
    def web_inset(self) -> float:
        """The distance from the web's face to the centres of its bars."""
        return MM * (self.cover_mm + self.web_hoops.diameter_mm) + self.web_bars.size / 2

    @property
    def web_pitch(self) -> float:
        """The spacing of the web's bars, which evenly divide the distance between the two ends' innermost bars."""
        return (self.length_m - 2 * (self.end[1] - self.bar_inset)) / (self.web_bars.count + 1)
