"""A solid rectangular concrete section. "Along" is the deck's direction x, and "across" is y."""

from typing import Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.shapes.concrete import Bars, ConcreteShape, CrossTied, SecondLayer, require_hooks
from quakespan.bridge.table import Count, Real, number
from quakespan.units import MM


class FaceBars(Bars):
    """Bars spaced evenly on the four faces."""

    count_along: Count = number(2, 500, "bars on each face that runs along the deck, corners included")
    count_across: Count = number(2, 500, "bars on each face that runs across the deck, corners included")


class OuterFaces(FaceBars):
    """The bars next to the hoops."""

    corner_diameter_mm: Real | None = number(2, 80, "diameter of the corner bars; as the rest if absent", default=None)

    @property
    def corner(self) -> Bars:
        return Bars(diameter_mm=self.corner_diameter_mm or self.diameter_mm, per_bundle=self.per_bundle)


class InnerFaces(FaceBars, SecondLayer):
    """A second rectangle of bars."""


class Ties(CrossTied):
    """A perimeter hoop and its cross-ties."""

    legs_along: Count = number(2, 500, "legs that run along the deck, the perimeter hoop's two included")
    legs_across: Count = number(2, 500, "legs that run across the deck, the perimeter hoop's two included")


class Rectangular(ConcreteShape):
    """A solid rectangular concrete section."""

    shape: Literal["rectangular"]
    along_m: Real = number(0.08, 30, "size along the deck")
    across_m: Real = number(0.08, 40, "size across the deck")
    bars: OuterFaces = Field(description="longitudinal reinforcement")
    inner_bars: InnerFaces | None = Field(default=None, description="a second layer of longitudinal reinforcement")
    hoops: Ties = Field(description="transverse reinforcement in the hinges")

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        bars, corner = self.bars, self.bars.corner
        corner_inset = self.bar_inset + (corner.size - bars.size) / 2
        for face, other, size in (("along", "across", self.along_m), ("across", "along", self.across_m)):
            count = getattr(bars, f"count_{face}")
            widest = corner if count == 2 or corner.size > bars.size else bars
            widest.require_room((size - 2 * corner_inset) / (count - 1), f"bars.count_{face}", count)
            remedy = f"Legs that run {other} the deck end at the bars of count_{face}: use fewer legs or more bars."
            require_hooks(getattr(self.hoops, f"legs_{other}"), count, f"hoops.legs_{other}", remedy)
            if self.inner_bars:
                count = getattr(self.inner_bars, f"count_{face}")
                pitch = (size - 2 * self.inner_inset) / (count - 1)
                self.inner_bars.require_room(pitch, f"inner_bars.count_{face}", count)
        return self

    @property
    def bar_diameter(self) -> float:
        corner = self.bars.corner_diameter_mm or self.bars.diameter_mm
        only_corners = self.bars.count_along == self.bars.count_across == 2
        return MM * (corner if only_corners else min(corner, self.bars.diameter_mm))

    @property
    def inner_inset(self) -> float:
        """The distance from the face to the second layer's centres. That layer clears the first one's thickest bar."""
        assert self.inner_bars is not None
        first = max(self.bars.size, self.bars.corner.size)
        return self.core_inset + (self.hoop_diameter + first) / 2 + self.inner_bars.behind(first)
