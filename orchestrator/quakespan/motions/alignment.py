"""Puts the records of a motion's supports on one time axis, and questions those that do not cover the same time."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quakespan.errors import InputError
from quakespan.motions.intensity import double_integral, integral
from quakespan.motions.limits import MAX_POINTS
from quakespan.motions.record import Component, Motion
from quakespan.units import Array

MOST_MISSED = 0.1  # of the Arias intensity of one support's record, which another's may miss
AT_REST = 0.01  # of its peak: if its velocity changes less in its last second, a record has ended and is not cut
TRUSTED_SHIFT = 1.0  # s: stated start times that differ by more must also make the records more alike
MOST_NAMED = 4


@dataclass(frozen=True, eq=False)
class AlignedRecord:
    """One support's record on the common time axis. It is known from the sample `first` to just before `stop`."""

    source: Component
    dt: float
    acceleration: Array  # zero where it is not known
    first: int
    stop: int


@dataclass(frozen=True, eq=False)
class AlignedMotion:
    """A motion's records by axis and then by support. Those of an axis have one step and one length."""

    records: Mapping[str, Sequence[AlignedRecord]]
    warnings: tuple[str, ...]


def listing(items: Sequence[str]) -> str:
    """The first few items, and how many more there are."""
    return ", ".join(items[:MOST_NAMED]) + (f" and {len(items) - MOST_NAMED} more" if items[MOST_NAMED:] else "")


def align(motion: Motion, supports: Sequence[str]) -> AlignedMotion:
    """The records of these supports, in this order. A record that misses the strong shaking of another is refused."""
    by_axis = {
        axis: [getattr(motion.at_supports[name], axis) for name in supports] for axis in ("xyz" if motion.z else "xy")
    }
    warnings: list[str] = []
    starts, records = _stated_starts(by_axis, warnings), {}
    for axis, components in by_axis.items():
        dt = min(component.dt for component in components)
        count = 1 + math.ceil(max(starts.get(c, 0.0) + c.duration for c in components) / dt - 1e-6)
        if count > MAX_POINTS:
            problem = f"at their finest step of {dt:g} s, its {axis} records pass the limit of {MAX_POINTS:,} points"
            raise InputError(problem, "Resample the records at one step.")
        records[axis] = [_on_axis(component, starts.get(component, 0.0), dt, count) for component in components]
        _check_coverage(records[axis], dt)
        warnings += _differences(axis, components)
    return AlignedMotion(records, tuple(warnings))


def _stated_starts(by_axis: Mapping[str, Sequence[Component]], warnings: list[str]) -> dict[Component, float]:
    """How long after the earliest each record starts, if the files' clocks say so and can be believed."""
    every = [component for components in by_axis.values() for component in components]
    dt = min(component.dt for component in every)
    starts: dict[Component, float] = {}
    for components in by_axis.values():  # x, y and z start together, as those of a uniform motion do
        stated = {component: component.start_time for component in components if component.start_time is not None}
        earliest = min(stated.values(), default=0.0)
        starts |= {component: round(time - earliest, 4) for component, time in stated.items()}
    if not (late := [f"{component.name} by {start:g} s" for component, start in starts.items() if start > dt / 10]):
        return {}
    if len(starts) < len(set(every)):
        doubt = "others state no time"
    elif max(starts.values()) > max(component.duration for component in every):
        doubt = "they would not overlap"
    elif max(starts.values()) > TRUSTED_SHIFT and _unlikeness(by_axis, starts, dt) > 2 * _unlikeness(by_axis, {}, dt):
        doubt = "they are far more alike without that shift"
    else:
        warnings.append(f"by their files, some records start later ({listing(late)}), and they were shifted so")
        return starts
    warnings.append(
        f"by their files, some records start later ({listing(late)}), but {doubt}, so all were started together; "
        "check their clocks"
    )
    return {}


def _unlikeness(by_axis: Mapping[str, Sequence[Component]], starts: Mapping[Component, float], dt: float) -> float:
    """The sum of the squared differences in velocity between neighbours, without their trends."""
    total = 0.0
    for components in by_axis.values():
        times = np.arange(0, max(starts.get(c, 0.0) + c.duration for c in components), max(dt, 0.02))
        velocities = [
            np.interp(times - starts.get(c, 0.0), c.dt * np.arange(len(c.acceleration)), swing_velocity(c), 0, 0)
            for c in components
        ]
        total += sum(float(np.sum((first - second) ** 2)) for first, second in pairwise(velocities))
    return total


def swing_velocity(component: Component) -> Array:
    """The velocity less its linear trend, so that an offset in the baseline does not count."""
    velocity = integral(component.acceleration, component.dt)
    times = np.linspace(-1, 1, len(velocity))
    return np.asarray(velocity - velocity.mean() - times * (times @ velocity) / (times @ times))


def _on_axis(component: Component, start: float, dt: float, count: int) -> AlignedRecord:
    first = math.ceil(start / dt - 1e-6)
    own = dt * np.arange(first, min(math.floor((start + component.duration) / dt + 1e-6) + 1, count)) - start
    values = component.acceleration if len(own) == len(component.acceleration) and own[0] < 1e-6 * dt else None
    acceleration = np.zeros(count)
    acceleration[first : first + len(own)] = _resampled(component, own, dt) if values is None else values
    velocity = integral(component.acceleration, component.dt)
    ended = np.ptp(velocity[-round(1 / component.dt) :]) <= AT_REST * np.abs(swing_velocity(component)).max()
    return AlignedRecord(component, dt, acceleration, first, count if ended else first + len(own))


def _resampled(component: Component, times: Array, dt: float) -> Array:
    """Second differences of the exact displacement, since interpolated accelerations would integrate to a drift."""
    a, step = component.acceleration, component.dt
    at = np.concatenate([times[:1] - dt, times, times[-1:] + dt])
    i = np.clip((at / step).astype(int), 0, len(a) - 2)
    s, slope = at - i * step, np.diff(a)[i] / step
    position = double_integral(a, step)[i] + integral(a, step)[i] * s + a[i] * s**2 / 2 + slope * s**3 / 6
    return np.asarray(np.diff(position, 2) / dt**2)


def _check_coverage(records: Sequence[AlignedRecord], dt: float) -> None:
    for short in {(record.first, record.stop): record for record in records}.values():
        for other in records:
            energy = (other.acceleration - np.median(other.acceleration)) ** 2
            missed = 1 - energy[short.first : short.stop].sum() / energy.sum() if energy.any() else 0.0
            if missed > MOST_MISSED:
                problem = (
                    f"{short.source.name} covers only {short.first * dt:g} to {(short.stop - 1) * dt:g} s, and so "
                    f"misses {100 * missed:.0f} % of the shaking in {other.source.name}"
                )
                raise InputError(problem, "Give the whole record, or cut the records of all the supports to one time.")


def _differences(axis: str, components: Sequence[Component]) -> Iterator[str]:
    steps = {component.dt: component for component in components}
    if max(steps) > 1.000001 * min(steps):
        named = listing([f"{component.name} {dt:g} s" for dt, component in steps.items()])
        yield f"its {axis} records differ in time step ({named}), and were resampled at the finest"
    longest = max(components, key=lambda component: component.duration)
    if short := {c.name: c.duration for c in components if c.duration < longest.duration - 2.5 * max(steps)}:
        named = listing([f"{name} {duration:g} s" for name, duration in short.items()])
        yield (
            f"its {axis} records are of unequal length ({named}, but {longest.name} {longest.duration:g} s); check "
            "that they start at the same instant. A support whose record has come to rest stays so, and one whose "
            "record is cut short goes on with its neighbour"
        )
