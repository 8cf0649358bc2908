"""A hollow rectangular concrete section with one cell."""

from typing import Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.shapes.concrete import Bars, ConcreteShape, CrossTied, require_hooks, require_thickness
from quakespan.bridge.table import Count, KeyConflict, Real, number


class BoxBars(Bars):
    """Bars on the outer faces. Each but those at the corners has a partner opposite, at the inner face."""

    count_along: Count = number(4, 500, "bars on each outer face that runs along the deck, corners included")
    count_across: Count = number(4, 500, "bars on each outer face that runs across the deck, corners included")


class BoxTies(CrossTied):
    """A closed hoop around the whole length of each wall, and cross-ties through it."""

    cross_ties_along: Count = number(0, 500, "ties through each wall that runs along the deck, between the corners")
    cross_ties_across: Count = number(0, 500, "ties through each wall that runs across the deck, between the corners")


class HollowBox(ConcreteShape):
    """A hollow rectangular concrete section, with the same cover on both faces."""

    shape: Literal["hollow-box"]
    along_m: Real = number(0.2, 30, "outer size along the deck")
    across_m: Real = number(0.2, 40, "outer size across the deck")
    thickness_m: Real = number(0.03, 3, "thickness of the walls")
    thickness_along_m: Real | None = number(
        0.03, 3, "thickness of the two walls that run along the deck; thickness_m if absent", default=None
    )
    bars: BoxBars = Field(description="longitudinal reinforcement")
    hoops: BoxTies = Field(description="transverse reinforcement in the hinges")

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        keys = ("thickness_m", "thickness_along_m" if self.thickness_along_m else "thickness_m")
        sizes = (self.along_m, self.across_m)
        for face, size, thickness, key in zip(("along", "across"), sizes, self.thicknesses, keys, strict=True):
            if 2 * thickness >= size:
                raise KeyConflict(key, "the walls leave no hole", 'Use thinner walls, or shape = "rectangular".')
            require_thickness(thickness, 2 * self.bar_inset + self.bars.width, key)
            count, ties = getattr(self.bars, f"count_{face}"), f"cross_ties_{face}"
            self.bars.require_room((size - 2 * (thickness - self.bar_inset)) / (count - 3), f"bars.count_{face}", count)
            remedy = f"Four bars of count_{face} are in the corners, and a tie needs one of the rest: use fewer ties."
            require_hooks(getattr(self.hoops, ties), count - 4, f"hoops.{ties}", remedy)
        return self

    @property
    def thicknesses(self) -> tuple[float, float]:
        """The wall thicknesses measured along x (the walls that run across the deck) and along y."""
        return self.thickness_m, self.thickness_along_m or self.thickness_m
