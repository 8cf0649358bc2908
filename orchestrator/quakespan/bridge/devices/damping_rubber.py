"""Laminated bearings that dissipate energy: lead-rubber and high-damping."""

import math
from abc import abstractmethod
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.devices.base import Cycle, Derived, EquivalentLinear, PropertyBounds
from quakespan.bridge.devices.elastomeric import Laminated
from quakespan.bridge.table import KeyConflict, Real, number
from quakespan.ec8.isolation import Bilinear, matching_loop
from quakespan.units import MM, MPA


class DampingRubber(Laminated):
    """A laminated bearing with a bilinear loop."""

    special: ClassVar[bool] = True

    strength_bounds: PropertyBounds | None = Field(
        default=None, description="factors on F₀, the force at zero displacement"
    )

    @property
    @abstractmethod
    def loop(self) -> Bilinear: ...

    def equivalent(self, axis: int, cycle: Cycle) -> EquivalentLinear:
        return EquivalentLinear.of(self.loop, cycle.amplitude)

    def bilinear(self, axis: int, load: float) -> Bilinear:
        return self.loop

    def stiffest(self, load: float) -> float:
        return self.loop.elastic_stiffness

    @property
    def derived(self) -> Derived:
        return [
            ("force at zero displacement F₀", self.loop.strength, "kN"),
            ("post-elastic stiffness K_p", self.loop.post_stiffness, "kN/m"),
            ("yield displacement d_y", self.loop.yield_displacement / MM, "mm"),
        ]


class LeadRubber(DampingRubber):
    """A laminated bearing with a lead core."""

    type: Literal["lead-rubber"]
    lead_diameter_mm: Real = number(10, 1000, "diameter of the lead core")
    lead_yield_mpa: Real = number(3, 20, "shear stress at which the lead yields", default=10.0)
    elastic_stiffness_factor: Real = number(2, 100, "elastic stiffness over post-elastic stiffness", default=10.0)

    @model_validator(mode="after")
    def _core_fits(self) -> Self:
        if self.lead_diameter_mm * MM > min(self.plan) / 2 or self.plate_area <= 0:
            raise KeyConflict(
                "lead_diameter_mm", "the core is more than half as wide as the bearing", "Check both sizes."
            )
        return self

    @property
    def core_area(self) -> float:
        return math.pi / 4 * (self.lead_diameter_mm * MM) ** 2

    @property
    def loop(self) -> Bilinear:
        strength = self.core_area * self.lead_yield_mpa * MPA * self.factor("strength")
        stiffness = self.rubber_stiffness * self.factor("stiffness")
        return Bilinear(strength, stiffness, strength / (stiffness * (self.elastic_stiffness_factor - 1)))


class HighDamping(DampingRubber):
    """A bearing of high-damping rubber, given by its secant modulus and its damping at one shear strain."""

    type: Literal["high-damping"]
    shear_modulus_mpa: Real = number(0.2, 5, "secant G at the test strain")
    damping_ratio: Real = number(0.06, 0.3, "effective damping at the test strain")
    test_strain: Real = number(0.3, 3, "shear strain at which G and the damping hold", default=1.0)
    yield_strain: Real = number(0.01, 0.3, "shear strain at the corner of its loop", default=0.1)

    @model_validator(mode="after")
    def _yields_early(self) -> Self:
        if 3 * self.yield_strain > self.test_strain * (1 + 1e-9):
            raise KeyConflict("yield_strain", "it is more than a third of test_strain", "Give a smaller one.")
        return self

    @property
    def loop(self) -> Bilinear:
        amplitude, corner = (strain * self.rubber_mm * MM for strain in (self.test_strain, self.yield_strain))
        loop = matching_loop(self.rubber_stiffness, self.damping_ratio, amplitude, corner)
        return Bilinear(loop.strength * self.factor("strength"), loop.post_stiffness * self.factor("stiffness"), corner)
