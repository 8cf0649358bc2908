"""From a displacement pattern to the target profile, its equivalent system and the piers' shears (steps 2 to 6)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from quakespan.designs.displacement import rules
from quakespan.designs.displacement.substitute import DesignCase
from quakespan.units import Array

BEARINGS = "bearings"
LimitKey = tuple[str, str]  # a support, and `BEARINGS` or else "" for the pier itself


@dataclass(frozen=True, eq=False)
class AssumedState:
    """What a round takes from the last structural analysis. Arrays are by member."""

    equivalent_heights: Array  # h_eq
    strengths: Array  # the shear at yield
    abutment_share: float  # the share of the base shear on abutments that hold the deck
    flexibilities: Array  # of the foundation, and of the deck above a pinned base, in m/kN
    gravity: Array  # the moment under gravity where the action's is greater, over M_Rd with the least steel

    @property
    def vector(self) -> Array:
        """The iterated values as one vector, on scales on which a change of 0.01 is 1 %."""
        return np.log([*self.equivalent_heights, *self.strengths, *(1 + self.gravity), 1 - self.abutment_share])

    def with_vector(self, vector: Array) -> "AssumedState":
        heights, strengths, gravity = np.exp(vector[:-1]).reshape(3, -1)
        return AssumedState(heights, strengths, 1 - math.exp(vector[-1]), self.flexibilities, gravity - 1)


@dataclass(frozen=True, eq=False)
class TargetProfile:
    """A displacement profile of the bridge: the `pattern` by node and its `peaks` by channel, times `scale`.

    Other arrays are by member, and shears are those of one column.
    """

    case: DesignCase
    pattern: Array
    peaks: Array
    assumed: AssumedState
    scale: float
    short_of_limit: bool = False  # whether it stops short of the limits

    @cached_property
    def displacements(self) -> Array:
        return np.array([self.scale * member.displacement(self.peaks) for member in self.case.members])

    @cached_property
    def yield_displacements(self) -> Array:
        return self.yield_displacements_with(self.assumed.equivalent_heights)

    def yield_displacements_with(self, heights: Array) -> Array:
        bending = [member.yield_displacement(h_eq) for member, h_eq in zip(self.case.members, heights, strict=True)]
        return np.asarray(bending + self.assumed.strengths * self.assumed.flexibilities)

    @property
    def ductilities(self) -> Array:
        return np.asarray(self.displacements / self.yield_displacements)

    @cached_property
    def limits(self) -> dict[LimitKey, tuple[float, float]]:
        """The displacement and its damage-based limit, for each pier and for the bearings on each support."""
        case, limits = self.case, {}
        for i, member in enumerate(case.members):
            limit = member.limit(case.level, self.assumed.equivalent_heights[i], self.yield_displacements[i])
            limits[member.pier.name, ""] = (float(self.displacements[i]), limit)
        return limits | {(name, BEARINGS): pair for name, pair in case.device_limits(self.scale * self.peaks).items()}

    @cached_property
    def system(self) -> rules.EquivalentSystem:
        masses, points = self.case.linear_model.masses, self.case.linear_model.points
        return rules.equivalent_system(masses[:, self.case.direction], self.scale * self.pattern, points[:, 0])

    @cached_property
    def column_counts(self) -> Array:
        return np.array([len(member.columns) for member in self.case.members])

    @cached_property
    def minimum_shears(self) -> tuple[Array, Array]:
        """The shears that the least steel gives, less gravity and P-Δ, and those that the stability index needs."""
        case, assumed, reached = self.case, self.assumed, np.minimum(self.ductilities, 1.0)
        p_delta = np.array([member.axial / member.height for member in case.members]) * self.displacements
        steel = case.least_moments * np.minimum(reached, 1 - assumed.gravity) / assumed.equivalent_heights
        return (steel if case.minimum_steel else 0.0) - p_delta, p_delta / case.bridge.design.stability_limit

    def damping_under(self, shears: Array, abutment_force: float) -> float:
        """The system's damping under these forces.

        The force on the abutments has bent the elastic deck, through about the system's displacement.
        """
        works = shears * self.column_counts * self.displacements
        abutment_work = abutment_force * self.system.displacement
        return self.case.damping(self.scale * self.peaks, works, self.ductilities, abutment_work)

    @cached_property
    def _forces(self) -> tuple[Array, float, float, bool]:
        """The shears, the damping, the base shear, and whether the spectrum asks for more than the minimums give."""
        case, assumed, minimums = self.case, self.assumed, np.maximum(*self.minimum_shears) * self.column_counts
        weights = np.minimum(self.ductilities, 1.0) / assumed.equivalent_heights
        elsewhere, shears, needed = self.scale * float(self.peaks[case.other_channels].sum()), minimums, 0.0
        for _ in range(50):  # the damping is weighted by the shears that it leads to
            total = (shears.sum() + elsewhere) / (1 - assumed.abutment_share)
            damping = self.damping_under(shears / self.column_counts, assumed.abutment_share * total)
            # The minimums take it just this far. On the spectrum's plateau a shorter period would do the same.
            if self.short_of_limit:
                break
            period = case.period(self.system.displacement, damping)
            base_shear = rules.base_shear(self.system.mass, period, self.system.displacement)
            needed = base_shear * (1 - assumed.abutment_share) - elsewhere
            shears, last = (shears + rules.shared_shear(needed, weights * self.column_counts, minimums)) / 2, shears
            if np.allclose(shears, last, rtol=1e-6):
                break
        return shears / self.column_counts, damping, total, needed > minimums.sum()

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
        return self._forces[3] and not self.short_of_limit

    @property
    def period(self) -> float:
        return rules.effective_period(self.system, self.base_shear)

    @property
    def plateau(self) -> float:
        """The greatest displacement that the spectrum gives with this damping."""
        return float(self.case.spectrum(np.array([20.0]), self.damping)[0])

    @property
    def critical(self) -> LimitKey:
        """The pier or the bearings that are nearest to their limit."""
        return max(self.limits, key=lambda key: self.limits[key][0] / self.limits[key][1])


def target_profiles(
    case: DesignCase, pattern: Array, peaks: Array, assumed: AssumedState
) -> tuple[TargetProfile, TargetProfile]:
    """The profile at which the critical member reaches its limit (7.6), and the one that is designed for.

    They differ if the least strength keeps the bridge short of that. It then goes as far as the spectrum takes it.
    """
    unit = TargetProfile(case, pattern, peaks, assumed, 1.0)
    displacement, limit = unit.limits[unit.critical]
    full = TargetProfile(case, pattern, peaks, assumed, limit / displacement)
    if full.needs_strength:
        return full, full

    def surplus(scale: float) -> float:
        profile = TargetProfile(case, pattern, peaks, assumed, scale)
        shears = np.maximum(*profile.minimum_shears)
        elsewhere = scale * float(peaks[case.other_channels].sum())
        total = (float(shears @ profile.column_counts) + elsewhere) / (1 - assumed.abutment_share)
        period = rules.effective_period(profile.system, total)
        damping = profile.damping_under(shears, assumed.abutment_share * total)
        return float(case.spectrum(np.array([period]), damping)[0]) - profile.system.displacement

    if surplus(full.scale) >= 0:  # the two ways of finding it differ within their tolerance
        return full, full
    scale = brentq(surplus, 1e-6 * full.scale, full.scale, rtol=1e-6)
    return full, TargetProfile(case, pattern, peaks, assumed, scale, short_of_limit=True)
