"""From a displacement pattern to the target profile, its equivalent system and the piers' shears (steps 2 to 6)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from quakespan.designs.displacement import rules
from quakespan.designs.displacement.substitute import DesignCase
from quakespan.units import Array


@dataclass(frozen=True, eq=False)
class AssumedState:
    """What a round takes from the last structural analysis. Arrays are by member."""

    cantilevers: Array  # h_eq
    strengths: Array  # the shear at yield
    anchored: float  # the share of the base shear on abutments that hold the deck
    flexibilities: Array  # of the foundation, and of the deck above a pinned base, in m/kN
    gravity: Array  # the moment under gravity where the action's is greater, over M_Rd with the least steel

    @property
    def vector(self) -> Array:
        """What is iterated, on scales on which a change of 0.01 is 1 %."""
        return np.log([*self.cantilevers, *self.strengths, *(1 + self.gravity), 1 - self.anchored])

    def with_vector(self, vector: Array) -> "AssumedState":
        (cantilevers, strengths, gravity), anchored = np.exp(vector[:-1]).reshape(3, -1), 1 - math.exp(vector[-1])
        return replace(self, cantilevers=cantilevers, strengths=strengths, gravity=gravity - 1, anchored=anchored)


@dataclass(frozen=True, eq=False)
class TargetProfile:
    """The `pattern` by node and its `peaks` by channel, times `scale`. Arrays are by member, and shears a column's."""

    task: DesignCase
    pattern: Array
    peaks: Array
    assumed: AssumedState
    scale: float
    short: bool = False  # whether it stops short of the limits

    @cached_property
    def moved(self) -> Array:
        return np.array([self.scale * member.moved(self.peaks) for member in self.task.members])

    @cached_property
    def yields(self) -> Array:
        return self.yields_with(self.assumed.cantilevers)

    def yields_with(self, cantilevers: Array) -> Array:
        own = [member.yield_displacement(h) for member, h in zip(self.task.members, cantilevers, strict=True)]
        return np.asarray(own + self.assumed.strengths * self.assumed.flexibilities)

    @property
    def ductilities(self) -> Array:
        return np.asarray(self.moved / self.yields)

    @cached_property
    def limits(self) -> dict[str, tuple[float, float]]:
        """The displacement and the damage-based one, of each pier and of the bearings on each support."""
        task, found = self.task, {}
        for member, moved, cantilever, at_yield in zip(
            task.members, self.moved, self.assumed.cantilevers, self.yields, strict=True
        ):
            found[member.pier.name] = (float(moved), member.limit(task.level, cantilever, at_yield))
        return found | {f"{name}/bearings": own for name, own in task.device_limits(self.scale * self.peaks).items()}

    @cached_property
    def system(self) -> rules.EquivalentSystem:
        elastic, direction = self.task.elastic, self.task.direction
        return rules.equivalent_system(elastic.masses[:, direction], self.scale * self.pattern, elastic.points[:, 0])

    @cached_property
    def counts(self) -> Array:
        return np.array([len(member.columns) for member in self.task.members])

    @cached_property
    def floors(self) -> tuple[Array, Array]:
        """The shears that the least steel gives, less gravity and P-Δ, and those that the stability index needs."""
        members, reached = self.task.members, np.minimum(self.ductilities, 1.0)
        leaning = np.array([member.axial / member.height for member in members]) * self.moved
        least = np.array([member.least_moment for member in members])
        steel = least * np.minimum(reached, 1 - self.assumed.gravity) / self.assumed.cantilevers
        return self.task.floored * steel - leaning, leaning / self.task.bridge.design.stability_limit

    def damping_under(self, shears: Array, anchored: float) -> float:
        """What an abutment takes has bent the elastic deck, through about the system's displacement."""
        works = shears * self.counts * self.moved
        return self.task.damping(self.scale * self.peaks, works, self.ductilities, anchored * self.system.displacement)

    @cached_property
    def _forces(self) -> tuple[Array, float, float, bool]:
        """The shears, the damping, the base shear, and whether the spectrum asks for more than the floors give."""
        task, assumed, floors = self.task, self.assumed, np.maximum(*self.floors) * self.counts
        weights = np.minimum(self.ductilities, 1.0) / assumed.cantilevers
        elsewhere, shears, needed = self.scale * float(self.peaks[task.others].sum()), floors, 0.0
        for _ in range(50):  # the damping is weighted by the shears that it leads to
            total = (shears.sum() + elsewhere) / (1 - assumed.anchored)
            damping = self.damping_under(shears / self.counts, assumed.anchored * total)
            period = task.period(self.system.displacement, damping)
            needed = (
                rules.base_shear(self.system.mass, period, self.system.displacement) * (1 - assumed.anchored)
                - elsewhere
            )
            shears, last = (shears + rules.shared_shear(needed, weights * self.counts, floors)) / 2, shears
            if np.allclose(shears, last, rtol=1e-6):
                break
        return shears / self.counts, damping, total, needed > floors.sum()

    @property
    def shears(self) -> Array:
        return self._forces[0]

    @property
    def damping(self) -> float:
        return self._forces[1]

    @property
    def base_shear(self) -> float:
        return self._forces[2]

    @property
    def needs_strength(self) -> bool:
        return self._forces[3] and not self.short

    @property
    def period(self) -> float:
        return rules.effective_period(self.system, self.base_shear)

    @property
    def plateau(self) -> float:
        """The most that the spectrum gives with this damping."""
        return float(self.task.spectrum(np.array([20.0]), self.damping)[0])

    @property
    def critical(self) -> str:
        return max(self.limits, key=lambda name: self.limits[name][0] / self.limits[name][1])


def targets(
    task: DesignCase, pattern: Array, peaks: Array, assumed: AssumedState
) -> tuple[TargetProfile, TargetProfile]:
    """The profile at which the critical member reaches its limit (7.6), and the one that is designed for.

    They differ if the least strength keeps the bridge short of that. It then goes as far as the spectrum takes it.
    """
    unit = TargetProfile(task, pattern, peaks, assumed, 1.0)
    moved, limit = unit.limits[unit.critical]
    full = TargetProfile(task, pattern, peaks, assumed, limit / moved)
    if full.needs_strength:
        return full, full

    def surplus(scale: float) -> float:
        own = TargetProfile(task, pattern, peaks, assumed, scale)
        shears = np.maximum(*own.floors)
        total = (float(shears @ own.counts) + scale * float(peaks[task.others].sum())) / (1 - assumed.anchored)
        period = rules.effective_period(own.system, total)
        return (
            float(task.spectrum(np.array([period]), own.damping_under(shears, assumed.anchored * total))[0])
            - own.system.displacement
        )

    if surplus(full.scale) >= 0:  # the two ways of finding it differ within their tolerance
        return full, full
    return full, TargetProfile(
        task, pattern, peaks, assumed, brentq(surplus, 1e-6 * full.scale, full.scale, rtol=1e-6), short=True
    )
