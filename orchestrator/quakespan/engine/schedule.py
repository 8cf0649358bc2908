"""Plans the steps of a response history from the record and from the bridge's periods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quakespan.units import Array

OSCILLATORS = 12
# Averaging the record over a step h weakens a resonant response by (ωh)²/12, and Newmark's method by (ωh)²/8 more.
SHARPENING = 1 / 12 + 1 / 8
SILENT = 0.004  # before an oscillator first reaches this share of its peak, nothing has happened
LEAST_PARTING = 1e-6  # m: supports that differ by less move alike


@dataclass(frozen=True, eq=False)
class Ground:
    """One component of the ground's acceleration, which starts after a delay."""

    dt: float
    acceleration: Array
    delay: float = 0.0

    @property
    def end(self) -> float:
        return self.delay + self.dt * len(self.acceleration)

    def motion(self, times: Array) -> tuple[Array, Array, Array]:
        """The exact displacement, velocity and acceleration, with the acceleration straight between its samples."""
        dt, a, since = self.dt, np.append(self.acceleration, 0.0), np.maximum(times - self.delay, 0.0)
        velocity = np.concatenate([[0], np.cumsum(a[:-1] + a[1:]) * dt / 2])
        displacement = np.concatenate([[0], np.cumsum(velocity[:-1] * dt + (2 * a[:-1] + a[1:]) * dt**2 / 6)])
        i = np.minimum((since / dt).astype(int), len(a) - 1)
        s, slope = since - i * dt, np.append(np.diff(a), 0.0)[i] / dt
        return (
            displacement[i] + velocity[i] * s + a[i] * s**2 / 2 + slope * s**3 / 6,
            velocity[i] + a[i] * s + slope * s**2 / 2,
            (a[i] + slope * s) * (times >= self.delay),
        )


@dataclass(frozen=True, eq=False)
class Schedule:
    """`to_come[i]` is the largest share of its own peak that any oscillator reaches from `times[i]` on.

    Where the supports move differently, the same share of their differential displacement is added.
    """

    times: Array
    to_come: Array


def plan(sites: Sequence[Mapping[int, Ground]], stepping: Mapping[str, Any]) -> Schedule:
    """Steps of `step`, made `stretch` times longer while the response is below the share `quiet` of its peak.

    The response is foreseen by linear oscillators with `periods` from the bridge's shortest to its softened longest.
    """
    step, (shortest, longest) = stepping["step"], stepping["periods"]
    components = [ground for site in sites for ground in site.values()]
    periods = np.geomspace(shortest, longest, OSCILLATORS)
    duration = max(ground.end for ground in components) + stepping["free_vibration"]
    times = np.arange(np.ceil(duration / step) + 1) * step
    if not stepping["quiet"]:
        return Schedule(times, np.ones_like(times))
    each = np.max([_activity(smoothed(ground, times), step, periods, stepping["damping"]) for ground in components], 0)
    level = each.max(axis=0)
    # The two add, since their peaks may not have come together so far.
    to_come = _from_then_on(level) + _from_then_on(_parting(sites, times))

    # Shorten the step a little ahead of the strong motion, since that is where the peaks are decided.
    lead, stretch = int(np.ceil(stepping["lead"] / step)), stepping["stretch"]
    # An oscillator of a longer period is served as well by the longer step.
    quick = each[periods < stretch * stepping["lead"]].max(axis=0)
    busy = np.convolve(quick > stepping["quiet"], np.ones(lead))[lead - 1 :] > 0
    kept = busy | (np.arange(len(times)) % stretch == 0)
    if len(sites) == 1:
        kept[: max(int(np.argmax(level > SILENT)) - lead, 0)] = False
    return Schedule(times[kept], to_come[kept])


def _activity(acceleration: Array, step: float, periods: Array, damping: float) -> Array:
    """Each oscillator's amplitude at each step, as a share of its own peak."""
    count = len(acceleration)
    omega = 2 * np.pi / periods[:, None]
    # The modulus of the response to this complex impulse is the oscillator's envelope.
    impulse = np.exp((1j - damping) * omega * step * np.arange(count))
    size = 1 << (2 * count).bit_length()
    envelope = np.abs(np.fft.ifft(np.fft.fft(impulse, size) * np.fft.fft(acceleration, size))[:, :count])
    return np.asarray(envelope / np.maximum(envelope.max(axis=1, keepdims=True), 1e-300))


def smoothed(ground: Ground, times: Array) -> Array:
    """Accelerations at `times` that give the ground the record's own velocity and displacement.

    Plain sampling at a step longer than the record's would alias its high frequencies into the bridge's range.
    """
    position, steps = ground.motion(times)[0], np.diff(times)

    def accelerations(position: Array) -> Array:
        # The ground starts at rest, even where a silent start has been cut.
        return np.concatenate([[0.0], np.diff(np.diff(position) / steps) / ((steps[:-1] + steps[1:]) / 2), [0.0]])

    squares = np.concatenate([[0.0], steps[:-1] * steps[1:], [0.0]])
    return accelerations(position - SHARPENING * squares * accelerations(position))


def support_motions(grounds: Sequence[Ground], times: Array) -> Array:
    """What each ground differs from their mean: ground × (displacement, velocity, acceleration) × time.

    When the last record ends, they all stay where they are.
    """
    end = max(ground.end for ground in grounds)
    motions = np.array([ground.motion(np.minimum(times, end)) for ground in grounds])
    motions[:, 1:, times > end] = 0.0
    return np.asarray(motions - motions.mean(axis=0))


def _parting(sites: Sequence[Mapping[int, Ground]], times: Array) -> Array:
    """The ground's slow movement under any support, from its neighbour's or from the mean, as a share of its peak."""
    level = np.zeros_like(times)
    for axis in sites[0] if len(sites) > 1 else ():
        moved = support_motions([site[axis] for site in sites], times)[:, 0]
        apart = np.abs(np.vstack([moved, np.diff(moved, axis=0)]))
        level = np.maximum(level, (apart / np.maximum(apart.max(axis=1, keepdims=True), LEAST_PARTING)).max(axis=0))
    return level


def _from_then_on(level: Array) -> Array:
    return np.maximum.accumulate(level[::-1])[::-1]
