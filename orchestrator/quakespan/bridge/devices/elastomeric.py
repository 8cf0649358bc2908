"""Laminated rubber bearings, and the low-damping kind."""

import math
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.devices.base import BearingTable, Bounds, Cycle, Derived, Equivalent
from quakespan.bridge.table import Conflict, Real, number
from quakespan.ec8 import elastomer
from quakespan.ec8.isolation import Bilinear
from quakespan.units import MM, MPA


class Laminated(BearingTable):
    """Layers of rubber between steel plates, rectangular or round."""

    isolates: ClassVar[bool] = True
    shears: ClassVar[bool] = True

    type: str
    length_mm: Real | None = number(50, 3000, "size along the deck; needed unless it is round", default=None)
    width_mm: Real | None = number(50, 3000, "size across the deck; needed unless it is round", default=None)
    diameter_mm: Real | None = number(50, 3000, "diameter, instead of length and width", default=None)
    rubber_mm: Real = number(5, 1000, "total thickness of elastomer")
    layer_mm: Real = number(2, 100, "thickness of one layer")
    shear_modulus_mpa: Real = number(0.2, 5, "G in the seismic design situation")
    stiffness_bounds: Bounds | None = Field(default=None, description="factors on the stiffness of the rubber")

    @model_validator(mode="after")
    def _is_one_shape(self) -> Self:
        sides = (self.length_mm is not None) + (self.width_mm is not None)
        if sides != (2 if self.diameter_mm is None else 0):
            raise Conflict((), "the bearing's plan is unclear", "Give length_mm and width_mm, or diameter_mm alone.")
        if self.layer_mm > self.rubber_mm:
            raise Conflict("layer_mm", "one layer is thicker than all the rubber", "rubber_mm is the layers' sum.")
        return self

    @property
    def plan(self) -> tuple[float, float]:
        """Size along and across the deck, in m."""
        length, width = self.length_mm or self.diameter_mm, self.width_mm or self.diameter_mm
        assert length is not None and width is not None
        return length * MM, width * MM

    @property
    def area(self) -> float:
        return math.prod(self.plan) * (math.pi / 4 if self.diameter_mm else 1)

    @property
    def shape_factor(self) -> float:
        perimeter = sum(self.plan) * (math.pi / 2 if self.diameter_mm else 2)
        return elastomer.shape_factor(self.area, perimeter, self.layer_mm * MM)

    @property
    def round(self) -> bool:
        return self.diameter_mm is not None

    @property
    def unseating(self) -> tuple[float, float]:
        return self.plan

    @property
    def rubber_stiffness(self) -> float:
        """G·A/T_q, with the nominal G."""
        return elastomer.shear_stiffness(self.shear_modulus_mpa * MPA, self.area, self.rubber_mm * MM)

    @property
    def vertical_stiffness(self) -> float:
        modulus, rubber = self.shear_modulus_mpa * MPA, self.rubber_mm * MM
        return elastomer.vertical_stiffness(modulus, self.area, rubber, self.shape_factor)


class Elastomeric(Laminated):
    """A laminated low-damping elastomeric bearing."""

    linear: ClassVar[bool] = True

    type: Literal["elastomeric"]
    damping_ratio: Real = number(0, 0.3, "viscous damping at the bridge's fundamental period", default=0.0)

    def equivalent(self, axis: int, cycle: Cycle) -> Equivalent:
        stiffness = self.rubber_stiffness * self.factor("stiffness")
        return Equivalent(stiffness, 2 * self.damping_ratio * stiffness)

    def bilinear(self, axis: int, load: float) -> Bilinear:
        return Bilinear(0.0, self.rubber_stiffness * self.factor("stiffness"), 1.0)

    def default_bounds(self, rubber_upper_bound: float) -> Bounds:
        return Bounds(upper=rubber_upper_bound)

    @property
    def derived(self) -> Derived:
        return [("stiffness across and along the deck", self.rubber_stiffness, "kN/m")]
