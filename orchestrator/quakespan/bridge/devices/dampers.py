"""Hysteretic and viscous dampers."""

import math
from typing import ClassVar, Literal

from pydantic import Field

from quakespan.bridge.devices.base import (
    Cycle,
    Derived,
    Direction,
    EquivalentLinear,
    LinkTable,
    PropertyBounds,
    axes_of,
)
from quakespan.bridge.table import Real, number
from quakespan.ec8.isolation import Bilinear, viscous_energy
from quakespan.units import MM


class Damper(LinkTable):
    """The keys that hysteretic and viscous dampers share."""

    isolates: ClassVar[bool] = True
    special: ClassVar[bool] = True

    type: str
    direction: Direction
    travel_mm: Real | None = number(5, 5000, "how far it can move each way from its centre", default=None)
    resistance_kn: Real | None = number(1, 1e6, "design resistance of it and its anchors", default=None)

    @property
    def acts(self) -> tuple[bool, bool]:
        return axes_of(self.direction)


class HystereticDamper(Damper):
    """A steel device that yields."""

    permanent: ClassVar[bool] = True

    type: Literal["hysteretic-damper"]
    direction: Direction = Field(description="the directions in which it acts")
    yield_kn: Real = number(1, 1e5, "force at which it yields")
    stiffness_kn_per_m: Real = number(1e2, 1e7, "elastic stiffness")
    hardening_ratio: Real = number(0.001, 0.5, "post-elastic stiffness over elastic stiffness", default=0.02)
    strength_bounds: PropertyBounds | None = Field(default=None, description="factors on the yield force")

    @property
    def loop(self) -> Bilinear:
        force, stiffness = self.yield_kn * self.factor("strength"), self.stiffness_kn_per_m
        return Bilinear(force * (1 - self.hardening_ratio), stiffness * self.hardening_ratio, force / stiffness)

    def equivalent(self, axis: int, cycle: Cycle) -> EquivalentLinear:
        return EquivalentLinear.of(self.loop, cycle.amplitude) if self.acts[axis] else EquivalentLinear(0.0)

    def bilinear(self, axis: int, load: float) -> Bilinear:
        return self.loop if self.acts[axis] else super().bilinear(axis, load)

    def stiffest(self, load: float) -> float:
        return self.stiffness_kn_per_m

    @property
    def derived(self) -> Derived:
        return [("yield displacement d_y", self.loop.yield_displacement / MM, "mm")]


class ViscousDamper(Damper):
    """A fluid damper with F = C·v^α, in series with a spring."""

    type: Literal["viscous-damper"]
    direction: Literal["along", "across"] = Field(description="the direction of its axis")
    force_kn: Real = number(1, 1e5, "force at the rated velocity")
    velocity_m_per_s: Real = number(0.01, 5, "rated velocity; at 1 m/s the force is C", default=1.0)
    exponent: Real = number(0.1, 1, "α in F = C·v^α")
    stiffness_kn_per_m: Real = number(1e3, 1e7, "axial stiffness of its fluid, body and anchors")
    force_bounds: PropertyBounds | None = Field(default=None, description="factors on C")

    @property
    def coefficient(self) -> float:
        return float(self.force_kn * self.factor("force") / self.velocity_m_per_s**self.exponent)

    def equivalent(self, axis: int, cycle: Cycle) -> EquivalentLinear:
        if not self.acts[axis]:
            return EquivalentLinear(0.0)
        energy = viscous_energy(self.coefficient, self.exponent, cycle.amplitude, cycle.omega)
        dashpot = 1j * energy / (math.pi * cycle.amplitude**2)
        in_series = dashpot * self.stiffness_kn_per_m / (dashpot + self.stiffness_kn_per_m)
        return EquivalentLinear(in_series.real, in_series.imag)

    def viscous_force(self, axis: int, velocity: float) -> float:
        return float(self.coefficient * velocity**self.exponent) if self.acts[axis] else 0.0

    def stiffest(self, load: float) -> float:
        return self.stiffness_kn_per_m

    @property
    def derived(self) -> Derived:
        return [("coefficient C", self.coefficient, "kN·(s/m)^α")]
