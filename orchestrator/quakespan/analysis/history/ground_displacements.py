"""How far the ground under the supports is moved apart, and whether an earthquake's waves could do that."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from quakespan.analysis.demands import Demand
from quakespan.analysis.history.excitation import support_motions
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.base import Bound
from quakespan.ec8.action.spatial import set_a
from quakespan.model.layout import BridgeLayout
from quakespan.motions.alignment import swing_velocity
from quakespan.motions.intensity import double_integral, integral
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.motions.scaling import ScaleFactors
from quakespan.units import MM, Array

# m/s. A wave strains the ground by its velocity over its apparent speed, which is seldom as low as this.
SLOWEST_WAVE = 150.0
AS_GOOD_AS_UNIFORM = 0.1 * MM


@dataclass(frozen=True)
class GroundDifference:
    """The size in m of the displacement, along one axis, of the ground at a support less that at an earlier one.

    `code` is d_ri of EN 1998-2 3.3 for their distance, and `by_waves` the most that this motion's waves could give.
    """

    record: str
    support: str
    other: str
    axis: str
    peak: float
    final: float
    code: float
    by_waves: float

    @property
    def plausible_peak(self) -> float:
        return max(self.code, self.by_waves)

    @property
    def excess(self) -> float:
        """Above 1 if it is implausible. Waves leave no displacement, so the final one is held to d_ri alone."""
        return max(self.peak / self.plausible_peak, self.final / self.code)

    @property
    def implausible(self) -> bool:
        return self.excess > 1


def set_differences(bridge: Bridge, records: RecordSet, scaling: ScaleFactors) -> list[GroundDifference]:
    """The differences of every motion of a scaled set."""
    motions = zip(records.motions, scaling.factors, scaling.vertical_factors, strict=True)
    return [row for motion in motions for row in _differences(bridge, *motion)]


def _differences(bridge: Bridge, motion: Motion, factor: float, vertical_factor: float) -> list[GroundDifference]:
    """Each support against the one before it and against the first, as scaled. There are none if it is uniform."""
    if not (applied := support_motions(bridge, motion)):
        return []
    names, layout, rows = list(applied.at_supports), BridgeLayout(bridge), []
    places = np.array([layout.line(support).centre[:2] for support in bridge.supports])
    dg, lg = bridge.spectrum.ground_displacement, bridge.uncorrelated_distance
    slowest = min(SLOWEST_WAVE, abs(bridge.analysis.wave_speed_m_per_s or SLOWEST_WAVE))
    for axis, scale in zip("xyz" if motion.z else "xy", (factor, factor, vertical_factor), strict=False):
        records = [(getattr(applied.at_supports[name], axis), applied.delays[name]) for name in names]
        dt, end = records[0][0].dt, max(record.duration + delay for record, delay in records)
        times = np.arange(0, end + 3 * dt, dt)
        moved = [scale * _displacement(record, times - delay) for record, delay in records]
        velocities = [scale * float(np.abs(swing_velocity(record)).max()) for record, _ in records]
        for i in range(1, len(names)):
            for j in dict.fromkeys((i - 1, 0)):
                apart, distance = moved[i] - moved[j], np.linalg.norm(places[i] - places[j])
                code, by_waves = (
                    set_a(np.array(distance), dg, lg),
                    max(velocities[i], velocities[j]) * distance / slowest,
                )
                sizes = map(float, (np.abs(apart).max(), abs(apart[-1]), code, by_waves))
                rows.append(GroundDifference(motion.name, names[i], names[j], axis, *sizes))
    return rows


def _displacement(record: Component, times: Array) -> Array:
    """The ground is at rest before its record, and keeps its velocity afterwards."""
    acceleration = np.append(record.acceleration, 0.0)
    own = record.dt * np.arange(len(acceleration))
    beyond = np.maximum(times - own[-1], 0.0) * integral(acceleration, record.dt)[-1]
    return np.asarray(np.interp(times, own, double_integral(acceleration, record.dt)) + beyond)


def ground_demands(bridge: Bridge, differences: list[GroundDifference], record: str, bound: Bound) -> Iterator[Demand]:
    """The rows of the demands table for one run."""
    names = [support.name for support in bridge.supports]
    before = dict(zip(names[1:], names, strict=False))
    rows = [row for row in differences if row.record == record]
    if all(row.peak < AS_GOOD_AS_UNIFORM for row in rows):
        return
    for row in rows:
        if row.other == before[row.support]:
            yield Demand(row.support, f"ground_differential_{row.axis}", row.peak, "m", bound)
            yield Demand(row.support, f"ground_differential_final_{row.axis}", row.final, "m", bound)
        if row.other == names[0]:
            yield Demand(row.support, f"ground_differential_from_first_{row.axis}", row.peak, "m", bound)


def implausible_warnings(differences: list[GroundDifference]) -> Iterator[str]:
    """One warning, which names the worst of a set's differences, if any is implausible."""
    if not (implausible := [row for row in differences if row.implausible]):
        return
    worst, records = max(implausible, key=lambda row: row.excess), {row.record for row in implausible}
    if worst.peak / worst.plausible_peak == worst.excess:
        what = f"part by {worst.peak / MM:,.0f} mm"
        limit = f"a wave with its velocities gives at most about {worst.by_waves / MM:,.0f} mm, and "
    else:
        what, limit = f"end {worst.final / MM:,.0f} mm apart", ""
    others = f" Of the other motions, {len(records) - 1} also went beyond these limits." if len(records) > 1 else ""
    yield (
        f"The differential ground displacement is implausibly large. Under {worst.record}, {worst.other} and "
        f"{worst.support} {what} in {worst.axis}, where {limit}d_ri of EN 1998-2 3.3 is {worst.code / MM:,.0f} mm. It "
        "was applied, and the results include it. Unless a fault or a ground failure lies between them, check the "
        f"records’ baselines, directions, units and start times.{others}"
    )
