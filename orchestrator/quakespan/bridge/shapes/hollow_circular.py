"""A hollow circular concrete section."""

from typing import Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.shapes.circular import RingBars, RingHoops
from quakespan.bridge.shapes.concrete import ConcreteShape, CrossTied, require_hooks, require_thickness
from quakespan.bridge.table import Count, KeyConflict, Real, number
from quakespan.units import MM


class TiedRings(RingHoops, CrossTied):
    """A hoop for each layer of bars, and the cross-ties between the two."""

    cross_ties: Count = number(0, 1000, "radial ties in each set of hoops, of the same bar", default=0)


class HollowCircular(ConcreteShape):
    """A hollow circular concrete section, with the same cover on both faces."""

    shape: Literal["hollow-circular"]
    diameter_m: Real = number(0.2, 20, "outer diameter")
    thickness_m: Real = number(0.03, 3, "thickness of the wall")
    bars: RingBars = Field(description="longitudinal reinforcement at the outer face")
    inner_bars: RingBars | None = Field(default=None, description="longitudinal reinforcement at the inner face")
    hoops: TiedRings = Field(description="transverse reinforcement in the hinges")

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if 2 * self.thickness_m >= self.diameter_m:
            raise KeyConflict("thickness_m", "the wall leaves no hole", 'Use a thinner wall, or shape = "circular".')
        outer, inner, ties = self.bars, self.inner_bars, self.hoops.cross_ties
        beyond = self.inner_inset + inner.size / 2 if inner else self.cover_mm * MM
        require_thickness(self.thickness_m, self.bar_inset + outer.size / 2 + beyond, "thickness_m")
        outer.require_ring(self.diameter_m - 2 * self.bar_inset, "bars")
        if inner:
            inner.require_ring(self.diameter_m - 2 * (self.thickness_m - self.inner_inset), "inner_bars")
        remedy = "A cross-tie joins one of bars to one of inner_bars: use fewer ties or more bars."
        require_hooks(ties, min(outer.count, inner.count) if inner else 0, "hoops.cross_ties", remedy)
        return self

    @property
    def bar_diameter(self) -> float:
        return MM * min(self.bars.diameter_mm, (self.inner_bars or self.bars).diameter_mm)

    @property
    def inner_inset(self) -> float:
        """The distance from the inner face to the centres of its bars."""
        assert self.inner_bars is not None
        return self.core_inset + (self.hoop_diameter + self.inner_bars.size) / 2
