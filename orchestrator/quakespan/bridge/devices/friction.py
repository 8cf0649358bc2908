"""Bearings that slide with friction: flat sliders and friction pendulums."""

import math
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.devices.base import BearingTable, Cycle, Derived, Direction, EquivalentLinear, PropertyBounds
from quakespan.bridge.devices.mechanical import RIGID
from quakespan.bridge.table import KeyConflict, Real, number
from quakespan.ec8.isolation import Bilinear
from quakespan.units import MM, G

STEEPEST = 0.5  # of its radius: a pendulum's displacement where its surface slopes at 30°
LONGEST_TRAVEL = 0.3  # of its radius: the element's force is too large by about (d/R)²


class Friction(BearingTable):
    """A slider on a surface, with Coulomb friction."""

    isolates: ClassVar[bool] = True
    lifts: ClassVar[bool] = True

    type: str
    friction_ratio: Real = number(0.002, 0.6, "coefficient of friction μ at seismic speed")
    friction_bounds: PropertyBounds | None = Field(default=None, description="factors on μ")
    travel_mm: Real | None = number(5, 5000, "how far it can slide each way from its centre", default=None)
    slider_mm: Real | None = number(20, 3000, "width of the slider; half of it past the travel unseats", default=None)
    surface: Literal["below", "above"] = Field(default="below", description="where the large sliding surface is")
    stick_mm: Real = number(0.1, 10, "elastic movement before it slides under its permanent load", default=0.5)
    vertical_kn_per_m: Real = number(1e5, 1e9, "stiffness in compression", default=1e7)

    @model_validator(mode="after")
    def _slider_has_a_surface(self) -> Self:
        if self.slider_mm and not self.travel_mm:
            raise KeyConflict("slider_mm", "it has no effect without the travel", "Give travel_mm too.")
        return self

    @property
    def friction(self) -> float:
        return self.friction_ratio * self.factor("friction")

    @property
    def curvature(self) -> float:
        return 0.0

    def loop(self, load: float) -> Bilinear:
        """The force–displacement loop under the vertical load N: F = μ·N + N·d/R."""
        return Bilinear(self.friction * load, load * self.curvature, self.stick_mm * MM)

    def equivalent(self, axis: int, cycle: Cycle) -> EquivalentLinear:
        if self.holds[axis]:
            return EquivalentLinear(RIGID)
        return EquivalentLinear.of(self.loop(cycle.load), cycle.amplitude)

    def bilinear(self, axis: int, load: float) -> Bilinear:
        return super().bilinear(axis, load) if self.holds[axis] else self.loop(load)

    def stiffest(self, load: float) -> float:
        return self.loop(load).elastic_stiffness

    @property
    def vertical_stiffness(self) -> float:
        return self.vertical_kn_per_m

    @property
    def travel_share(self) -> float:
        return 1.0 if self.surface == "below" else 0.0

    @property
    def unseating(self) -> tuple[float, float]:
        edge = (self.travel_mm + self.slider_mm / 2) * MM if self.travel_mm and self.slider_mm else math.inf
        limit = min(edge, STEEPEST / self.curvature) if self.curvature else edge
        return limit, limit


class FlatSlider(Friction):
    """A flat sliding bearing with friction, free or in a guide."""

    type: Literal["flat-slider"]
    slides: Direction = Field(default="both", description="the directions in which it moves")
    resistance_kn: Real | None = number(1, 1e6, "design horizontal resistance of its guide", default=None)

    @property
    def holds(self) -> tuple[bool, bool]:
        return self.slides == "across", self.slides == "along"


class FrictionPendulum(Friction):
    """A slider on a spherical surface, or between two that have the same friction."""

    special: ClassVar[bool] = True

    type: Literal["friction-pendulum"]
    radius_m: Real = number(0.5, 20, "effective radius of the pendulum")

    @model_validator(mode="after")
    def _is_shallow(self) -> Self:
        if (self.travel_mm or 0) * MM > LONGEST_TRAVEL * self.radius_m:
            problem = f"a pendulum that travels more than {LONGEST_TRAVEL:g} of its radius cannot be modelled"
            raise KeyConflict("travel_mm", problem, "Check it and radius_m; the travel is each way from the centre.")
        return self

    @property
    def curvature(self) -> float:
        return 1 / self.radius_m

    @property
    def round(self) -> bool:
        return True

    @property
    def derived(self) -> Derived:
        return [("period of the pendulum", 2 * math.pi * math.sqrt(self.radius_m / G), "s")]
