"""Corrects what the supports' motions differ by, so that they do not drift apart.

What they have in common stays as recorded, since it only acts as an inertial load. So equal records at every support
remain the uniform motion, and so does a wave of infinite speed.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakespan.errors import InputError
from quakespan.motions.alignment import AlignedRecord, align, listing
from quakespan.motions.baseline import STILL, Baseline, find_baseline
from quakespan.motions.intensity import double_integral, integral
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.units import MM, Array

TAPER = 1.0  # s, over which a difference that starts or ends on the move is brought from rest or to it
KNOT_SPACING = 0.5  # s: a file's own displacement is followed at periods of a few times this and longer
NEGLIGIBLE = 0.002  # of the peak displacement
WORTH_A_WARNING = 0.05  # of the peak displacement, if it is also above a millimetre


@dataclass(frozen=True, eq=False)
class SupportMotions:
    """A motion as it is applied: each support's own, with its delay in s, and what was done to the records."""

    at_supports: Mapping[str, Motion]
    delays: Mapping[str, float]
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _Movement:
    """An acceleration, with the displacement and the velocity at its first sample."""

    dt: float
    acceleration: Array
    start: float = 0.0
    speed: float = 0.0

    @property
    def velocity(self) -> Array:
        return self.speed + integral(self.acceleration, self.dt)

    @property
    def displacement(self) -> Array:
        times = self.dt * np.arange(len(self.acceleration))
        return np.asarray(self.start + self.speed * times + double_integral(self.acceleration, self.dt))

    def between(self, first: int, stop: int) -> "_Movement":
        return _Movement(self.dt, self.acceleration[first:stop], self.displacement[first], self.velocity[first])

    def less(self, other: "_Movement") -> "_Movement":
        acceleration = self.acceleration - other.acceleration
        return _Movement(self.dt, acceleration, self.start - other.start, self.speed - other.speed)


@dataclass(frozen=True, eq=False)
class _Corrected:
    """Accelerations from rest to rest, and the baseline that was taken out.

    The peak displacements, in m, are those of the baseline, of what is left, and of the movement as it was recorded.
    """

    acceleration: Array
    baseline: Baseline
    removed: float
    peak: float
    recorded_peak: float

    @property
    def raised(self) -> bool:
        return self.peak - self.recorded_peak > max(WORTH_A_WARNING * self.peak, MM)

    @property
    def notable(self) -> bool:
        return self.removed > max(WORTH_A_WARNING * self.peak, MM)


def recorded_at_supports(motion: Motion, supports: Sequence[str]) -> SupportMotions:
    """A motion with a record at each support, which are given in their order along the bridge."""
    aligned, components, corrections = align(motion, supports), {}, {}
    for axis, records in aligned.records.items():
        accelerations = {}
        for i, neighbour in _chain(records):
            if neighbour is None:
                accelerations[i] = records[i].acceleration
                continue
            difference, corrected = _difference(records[i], records[neighbour])
            accelerations[i] = accelerations[neighbour] + difference
            low, high = sorted((i, neighbour))
            corrections[f"between {supports[low]} and {supports[high]} in {axis}"] = corrected
        components[axis] = [Component(r.source.name, r.dt, accelerations[i]) for i, r in enumerate(records)]
    parts = {
        name: Motion(motion.name, components["x"][i], components["y"][i], components["z"][i] if motion.z else None)
        for i, name in enumerate(supports)
    }
    warnings = tuple(f"{motion.name}: {warning}." for warning in (*aligned.warnings, *_warnings(corrections)))
    sources = [record.source for records in aligned.records.values() for record in records]
    return SupportMotions(parts, dict.fromkeys(supports, 0.0), warnings, tuple(_notes(motion.name, sources)))


def with_corrected_supports(records: RecordSet) -> RecordSet:
    """The set with whatever its files state for each support, beyond accelerations, built into the accelerations."""
    motions: list[Motion] = []
    warnings: list[str] = []
    for motion in records.motions:
        components = (component for part in motion.at_supports.values() for component in (part.x, part.y, part.z))
        if any(c and (c.displacement is not None or c.initial or c.start_time) for c in components):
            corrected = recorded_at_supports(motion, list(motion.at_supports))
            first = next(iter(corrected.at_supports.values()))
            motions.append(replace(motion, x=first.x, y=first.y, z=first.z, at_supports=corrected.at_supports))
            warnings += corrected.warnings
        else:
            motions.append(motion)
    return replace(records, motions=tuple(motions), warnings=(*warnings, *records.warnings))


def passing_wave(motion: Motion, delays: Mapping[str, float]) -> SupportMotions:
    """One motion that reaches each support after its delay.

    A velocity v that is only an error would leave two supports apart by v times the delay between them. Each support
    gets the record's correction at its own delay, and all lose it again at the last support's.
    """
    components: dict[str, dict[str, Component]] = {name: {} for name in delays}
    corrections, last = {}, max(delays.values())
    for axis in "xyz" if motion.z else "xy":
        record: Component = getattr(motion, axis)
        change = None
        if last and not _ends_still(record):
            whole = AlignedRecord(record, record.dt, record.acceleration, 0, len(record.acceleration))
            corrected = _corrected(_as_stated(whole), [record], lag=max(round(last / record.dt), 1))
            corrections[f"between the ends in {axis}"] = corrected
            change = corrected.acceleration - record.acceleration
        for name, delay in delays.items():
            components[name][axis] = record if change is None else _with_change(record, change, last - delay)
    parts = {name: Motion(motion.name, each["x"], each["y"], each.get("z")) for name, each in components.items()}
    return SupportMotions(parts, delays, tuple(f"{motion.name}: {warning}." for warning in _warnings(corrections)))


def _ends_still(record: Component) -> bool:
    """Whether the ground is at rest at the end and, on average, over the last fifth: a drift can end at zero."""
    velocity = integral(record.acceleration, record.dt)
    late = velocity[-(len(velocity) // 5 + 1) :].mean()
    return bool(max(abs(velocity[-1]), abs(late) / 10) <= STILL * np.abs(velocity).max())


def _with_change(record: Component, change: Array, lag: float) -> Component:
    """The record with the change added, and taken away again `lag` seconds later."""
    whole, fraction = divmod(lag / record.dt, 1)
    # The first sample covers half a step, but a whole one once it is moved away from the start.
    moved = np.concatenate([np.zeros(int(whole)), change[:1] / 2, change[1:], [0.0]])
    later = (1 - fraction) * moved + fraction * np.roll(moved, 1)
    later[0] *= 2
    return Component(record.name, record.dt, np.pad(record.acceleration + change, (0, int(whole) + 1)) - later)


def _chain(records: Sequence[AlignedRecord]) -> Iterator[tuple[int, int | None]]:
    """Each support, with the nearest earlier one. The first has the longest record and, of those, the least drift."""
    lengths = [record.stop - record.first for record in records]
    drifts = [abs(integral(record.acceleration, record.dt)[-1]) for record in records]
    first = min(range(len(records)), key=lambda i: (-lengths[i], drifts[i]))
    placed: list[int] = []
    for i in sorted(range(len(records)), key=lambda i: (-lengths[i], abs(i - first))):
        yield i, min(placed, key=lambda other: abs(other - i), default=None)
        placed.append(i)


def _difference(record: AlignedRecord, neighbour: AlignedRecord) -> tuple[Array, _Corrected]:
    """What a support's accelerations differ by from its neighbour's. It is zero unless both are known."""
    first, stop = max(record.first, neighbour.first), min(record.stop, neighbour.stop)
    own, other = (_as_stated(r).between(first - r.first, stop - r.first) for r in (record, neighbour))
    corrected = _corrected(own.less(other), [record.source, neighbour.source], after_start=first > 0)
    return np.pad(corrected.acceleration, (first, len(record.acceleration) - stop)), corrected


def _as_stated(record: AlignedRecord) -> _Movement:
    """The record over the time that it is known, following any displacement or initial values that its files give."""
    source, dt, acceleration = record.source, record.dt, record.acceleration[record.first : record.stop]
    if source.displacement is None:
        return _Movement(dt, acceleration, *(source.initial or (0.0, 0.0)))
    from scipy.interpolate import CubicSpline  # slow to load

    # Providers filter each series on its own, so the displacement is not quite the integral of the accelerations.
    gap = source.displacement - double_integral(source.acceleration, source.dt)
    edges = np.linspace(0, len(gap), min(max(round(source.duration / KNOT_SPACING), 2), len(gap)) + 1).astype(int)
    knots = source.dt * (edges[:-1] + edges[1:] - 1) / 2
    spline = CubicSpline(knots, np.add.reduceat(gap, edges[:-1]) / np.diff(edges))
    times = dt * np.arange(len(acceleration))
    stated = _Movement(dt, acceleration + spline(times, 2), float(spline(0.0)), float(spline(0.0, 1)))
    if (count := math.floor(source.duration / dt + 1e-6) + 1) >= len(times):
        return stated
    # A record that has come to rest stays there.
    rest = _at_rest(stated.between(0, count))
    return _Movement(dt, np.pad(rest, (0, len(times) - count)))


def _corrected(
    movement: _Movement, sources: Sequence[Component], *, after_start: bool = False, lag: int = 0
) -> _Corrected:
    """The movement, which comes from these records, without its baseline error.

    With a `lag` in samples, the peaks are those of its difference from itself that much later.
    """
    baseline = Baseline(np.zeros(len(movement.acceleration)))
    if any(source.displacement is None for source in sources):
        stated = all(source.displacement is not None or source.initial for source in sources)
        baseline = find_baseline(movement.displacement, movement.dt, starts_right=stated)
    error = _Movement(movement.dt, baseline.acceleration, baseline.displacement, baseline.velocity)
    left = movement.less(error)
    series = (part.displacement for part in (error, left, movement))
    peaks = (float(np.abs(moved[lag:] - moved[:-lag] if lag else moved).max(initial=0.0)) for moved in series)
    return _Corrected(_at_rest(left, after_start), baseline, *peaks)


def _at_rest(movement: _Movement, after_start: bool = False) -> Array:
    """Accelerations that give this displacement from rest at zero, and end at rest.

    An end that is on the move is tapered, which cannot raise the peak. `after_start` says that zeros will come before.
    """
    dt, acceleration = movement.dt, movement.acceleration.copy()
    displacement, velocity = movement.displacement, movement.velocity
    count, small = min(max(round(TAPER / dt), 4), len(acceleration) // 4), NEGLIGIBLE * np.abs(displacement).max()
    if not small:
        return acceleration
    if count < 4:
        problem = f"{len(acceleration)} points are too few for supports that move differently"
        raise InputError(problem, "Give the whole records.")
    span, phase = dt * count, np.linspace(0, 2 * np.pi, count + 1)
    rising = (phase - np.sin(phase)) / (2 * np.pi), (1 - np.cos(phase)) / span, 2 * np.pi * np.sin(phase) / span**2
    head, tail = slice(count + 1), slice(-count - 1, None)
    final = displacement[-1]
    if abs(movement.start) + abs(movement.speed) * span > small:
        weight, rate, curvature = rising
        acceleration[head] = weight * acceleration[head] + 2 * rate * velocity[head] + curvature * displacement[head]
    if abs(velocity[-1]) * span > small:
        final, (weight, rate, curvature) = displacement[tail].mean(), rising
        moved = displacement[tail] - final
        acceleration[tail] = (1 - weight) * acceleration[tail] - 2 * rate * velocity[tail] - curvature * moved
    if after_start:
        acceleration[0] = 0.0

    # Sampling leaves a little velocity and displacement, which two smooth pulses make up at each end.
    pulses = np.array(rising[1:])
    effects = np.array([[double_integral(pulse, dt)[-1], integral(pulse, dt)[-1]] for pulse in pulses]).T
    # After its last sample the acceleration falls to zero in one more step.
    ends = ((head, count, displacement[count], velocity[count]), (tail, -1, final, -acceleration[-1] * dt / 2))
    for part, index, *wanted in ends:
        reached = double_integral(acceleration, dt)[index], integral(acceleration, dt)[index]
        acceleration[part] += np.linalg.solve(effects, np.subtract(wanted, reached)) @ pulses
    return acceleration


def _warnings(corrections: Mapping[str, _Corrected]) -> Iterator[str]:
    notable = sorted((item for item in corrections.items() if item[1].notable), key=lambda item: -item[1].removed)
    if not notable:
        return
    amounts = listing([f"{corrected.removed / MM:,.0f} mm {place}" for place, corrected in notable])
    warning = f"its baselines were corrected, which took out a drift, before scaling, of {amounts}"
    if rises := [
        f"from {corrected.recorded_peak / MM:,.0f} to {corrected.peak / MM:,.0f} mm {place}"
        for place, corrected in notable
        if corrected.raised
    ]:
        warning += f". This raised the peak displacement {listing(rises)}"
    if places := [place for place, corrected in notable if corrected.baseline.wanders]:
        warning += f". The baseline wanders {listing(places)}, so any real slow movement there was lost with it"
    if places := [place for place, corrected in notable if corrected.baseline.decides_step]:
        warning += f". The permanent displacement {listing(places)} depends on that correction, and is uncertain"
    yield warning


def _notes(name: str, sources: Sequence[Component]) -> Iterator[str]:
    displaced = sum(source.displacement is not None for source in sources)
    started = sum(source.displacement is None and source.initial is not None for source in sources)
    for count, what in ((displaced, "displacements"), (started, "initial velocities")):
        if count:
            yield f"{name}: the files’ own {what} were used for {count} of its {len(sources)} records."
