"""Finds the baseline error in a displacement that was integrated from accelerations.

A filter would remove real slow movement too. So only the shapes that a recording's faults give are fitted: an unknown
initial velocity, a constant or creeping offset, and sudden changes. They are fitted where the ground is quiet, and a
permanent step of the ground is fitted beside them and kept. Only a baseline that wanders throughout is filtered out.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np

from quakespan.motions.intensity import double_integral
from quakespan.units import Array

POINTS = 200  # to which a record is averaged down
WINDOW = 17  # points, over which the size of the movement is taken
ROUNDS = 4  # of reweighting
QUIET = 0.03  # of the amplitude of the shaking: movement below this counts as none
LATEST_CHANGE = 0.9  # of the duration
WANDER_PERIOD = 10.0  # s: the shortest period of a wandering baseline
WANDER_RATIO = 1.5  # of the movement with such periods to that without, over two thirds of a record that wanders
STILL = 0.005  # of its peak: a velocity that a sound record may end with
LARGEST_RISE = 1.25  # of the peak displacement, by a correction that does not bring the ground to rest
SETTLED = 0.25  # of the movement in a record's last third: what a correction that brings the ground to rest may leave

# What each part of a fit must gain to be accepted: a fall in the mean logarithm of the movement that is left.
_CUBIC = (0, 1, 2, 3)
_GAIN_BY_POWERS = {(): 0.0, (0, 1): 0.1, (2,): 0.1, (0, 1, 2): 0.25, (2, 3): 0.35, _CUBIC: 0.6}
_GAIN_BY_CHANGES = (0.0, 0.3, 0.9)
_GAIN_OF_STEP = 0.1
_GAIN_BY_STEP_SIZE = 0.05
_GAIN_OF_SMALL_STEP = 0.2
_GAIN_IF_UNLIKELY = 0.7
_JUMP = 0.01  # of the duration: the time over which the velocity jumps
_STEPS = (0.07, 0.22)  # likewise, for a permanent step

Change = Literal["tilt", "jump"]  # a step in the acceleration, or in the velocity


@dataclass(frozen=True, eq=False)
class Baseline:
    """The error of a record: an acceleration at each sample, and a velocity and a displacement at the first.

    If it `decides_step`, the ground's permanent displacement is uncertain, since it depends on the shape that was
    fitted. If it `wanders`, all slow movement was taken for error.
    """

    acceleration: Array
    velocity: float = 0.0
    displacement: float = 0.0
    decides_step: bool = False
    wanders: bool = False


@dataclass(frozen=True)
class _Shape:
    """A polynomial, any sudden changes, and any permanent step. Times are shares of the record's duration."""

    powers: tuple[int, ...]  # of time: 0 and 1 for the initial values, 2 for an offset, 3 for its creep
    changes: tuple[Change, ...] = ()
    changes_at: tuple[float, ...] = ()
    step: tuple[float, float] | None = None  # its middle and its length
    waves: int = 0  # how many cosines, of 1, 2, … half cycles, make a wandering baseline

    @property
    def least_gain(self) -> float:
        step = 0.0 if self.step is None else _GAIN_OF_STEP
        return _GAIN_BY_POWERS[self.powers] + _GAIN_BY_CHANGES[len(self.changes)] + step

    def _changes(self, tilt: Callable[[float], Array]) -> list[Array]:
        return [
            tilt(time) if change == "tilt" else (tilt(time) - tilt(time + _JUMP)) / _JUMP
            for change, time in zip(self.changes, self.changes_at, strict=True)
        ]

    def displacements(self, times: Array) -> list[Array]:
        terms = [times**power for power in self.powers]
        terms += self._changes(lambda start: np.maximum(times - start, 0.0) ** 2 / 2)
        terms += [np.cos(np.pi * k * times) - 1 for k in range(1, self.waves + 1)]
        if self.step:
            terms.append(np.sin(np.pi / 2 * np.clip((times - self.step[0]) / self.step[1] + 0.5, 0.0, 1.0)) ** 2)
        return terms

    def accelerations(self, times: Array) -> list[Array]:
        """The second derivatives of `displacements`, without the permanent step, which is no error."""
        terms = [power * (power - 1) * times ** max(power - 2, 0) for power in self.powers]
        terms += self._changes(lambda start: np.clip((times - start) / times[1] + 0.5, 0.0, 1.0))
        return terms + [-((np.pi * k) ** 2) * np.cos(np.pi * k * times) for k in range(1, self.waves + 1)]


_SHAPES = sorted(
    [
        *(_Shape(powers) for powers in _GAIN_BY_POWERS),
        *(_Shape(powers, ("tilt",)) for powers in _GAIN_BY_POWERS if 3 not in powers),
        *(_Shape(powers, ("jump",)) for powers in ((), (0, 1, 2))),
        *(_Shape(powers, ("tilt", "tilt")) for powers in ((), (0, 1, 2))),  # each of two records may tilt
    ],
    key=lambda shape: shape.least_gain,
)


@dataclass(frozen=True, eq=False)
class _Fit:
    """A shape with its coefficients, the movement that it leaves, and the mean logarithm of that movement's size."""

    shape: _Shape
    coefficients: Array
    left: Array
    misfit: float


class _Record:
    """A displacement averaged down to a few points, to which shapes are fitted by reweighted least squares."""

    def __init__(self, displacement: Array, dt: float):
        count = min(POINTS, len(displacement))
        edges = np.linspace(0, len(displacement), count + 1).round().astype(int)
        self.times = (edges[:-1] + edges[1:] - 1) / 2 / (len(displacement) - 1)
        self.values = np.add.reduceat(displacement, edges[:-1]) / np.diff(edges)
        near = np.abs(np.arange(count)[:, None] - np.arange(count)) <= WINDOW // 2
        self._local_mean = near / near.sum(axis=0)
        lag = max(min(round(1 / dt), len(displacement) // 8), 1)
        curvature = displacement[2 * lag :] - 2 * displacement[lag:-lag] + displacement[: -2 * lag]
        # The amplitude of the movement with periods near 2 s, which no baseline error has.
        self.shaking = float(np.abs(curvature - np.median(curvature)).max() / 4 + 1e-6 * np.abs(displacement).max())
        self._floor = (QUIET * self.shaking) ** 2
        # A baseline has next to no third differences, so they show where the ground is quiet before any fit.
        third, lag = self.values, max(count // 25, 1)
        for _ in range(3):
            third = third[lag:] - third[:-lag]
        before = 3 * lag // 2
        self._first_variance = self.variance(np.pad(third - np.median(third), (before, 3 * lag - before), "edge"))

    def variance(self, left: Array) -> Array:
        return np.asarray(left**2 @ self._local_mean + self._floor)

    def score(self, fit: _Fit) -> float:
        """The misfit, counting less for large movement: tracing a part of a real pulse must gain little."""
        variance = self.variance(fit.left)
        return fit.misfit - float(np.log1p(variance / self.shaking**2).mean()) / 4

    def fits(self, shapes: list[_Shape], start: _Fit | None = None) -> list[_Fit]:
        """The fits of shapes that differ only in their times. The weights begin as those of `start`."""
        count = len(self.times)
        terms = np.array([shape.displacements(self.times) for shape in shapes]).reshape(len(shapes), -1, count)
        variance = (self._first_variance if start is None else self.variance(start.left))[None]
        for _ in range(ROUNDS):
            weighted = terms / variance[:, None]
            normal = weighted @ terms.transpose(0, 2, 1)
            normal += np.eye(terms.shape[1]) * (1e-13 * normal + 1e-30)  # two changes may coincide
            coefficients = np.linalg.solve(normal, (weighted @ self.values)[..., None])[..., 0]
            left = self.values - (coefficients[:, None] @ terms)[:, 0]
            variance = self.variance(left)
        return list(map(_Fit, shapes, coefficients, left, np.log(variance).mean(axis=1) / 2))

    def best(self, shapes: list[_Shape], start: _Fit | None = None) -> _Fit:
        return min(self.fits(shapes, start), key=lambda fit: fit.misfit)

    def fit(self, shape: _Shape, *, with_step: bool) -> _Fit:
        """The shape with the times that fit best."""
        times, spacing = np.linspace(0.02, LATEST_CHANGE, 23, retstep=True)
        if len(shape.changes) == 2:
            pairs = [(first, second) for first in times[::2] for second in times[1::2] if first < second]
            shapes = [replace(shape, changes_at=pair) for pair in pairs]
        else:
            shapes = [replace(shape, changes_at=(time,)) for time in times] if shape.changes else [shape]
        if with_step and shape.changes:
            # The ground steps and the instrument tilts in the same strong shaking, so the search starts with one time.
            shapes = [replace(shape, step=(shape.changes_at[0], _STEPS[0])) for shape in shapes]
        fit = self._refined(self.best(self._nearer(shapes) if "tilt" in shape.changes else shapes), float(spacing))
        if with_step:
            steps = [replace(fit.shape, step=step) for step in product(times, _STEPS)]
            fit = self._refined(self.best(steps), float(spacing))
        return fit

    def _nearer(self, shapes: list[_Shape]) -> list[_Shape]:
        """The shapes with their tilts moved by one step of Newton's method: a tilt's derivative in time is a jump."""
        count, nearer = len(shapes[0].changes), []
        jumps: list[Change] = ["jump"] * count
        both = [replace(shape, changes=(*shape.changes, *jumps), changes_at=shape.changes_at * 2) for shape in shapes]
        for shape, fit in zip(shapes, self.fits(both), strict=True):
            tilts, velocities = fit.coefficients[len(shape.powers) :][: 2 * count].reshape(2, count)
            times = np.clip(shape.changes_at - velocities / np.where(tilts, tilts, np.inf), 0.005, LATEST_CHANGE)
            nearer.append(replace(shape, changes_at=tuple(times)))
        return nearer

    def _refined(self, fit: _Fit, spacing: float) -> _Fit:
        """The fit with the times of its changes sought on ever finer grids."""
        count = len(fit.shape.changes)
        steps = np.array(list(product(range(-2, 3), repeat=count)))
        for level in range(6 if count else 0):
            grid = np.clip(fit.shape.changes_at + steps * spacing / 2 / 2.5**level, 0.005, LATEST_CHANGE)
            fit = self.best([replace(fit.shape, changes_at=tuple(times)) for times in grid], fit)
        return fit


def find_baseline(displacement: Array, dt: float, *, starts_right: bool = False) -> Baseline:
    """The baseline error of a displacement in m, which is none unless it clearly makes the quiet parts quieter.

    `starts_right` says that the displacement includes the initial values that its file states.
    """
    none, peak = Baseline(np.zeros(len(displacement))), float(np.abs(displacement).max())
    if len(displacement) < 2 * WINDOW or peak == 0:
        return none
    duration, times = dt * (len(displacement) - 1), np.linspace(0, 1, len(displacement))
    speeds = np.abs(np.diff(displacement)) / dt
    stops = speeds[-1] * duration < 0.01 * peak
    stays = np.ptp(displacement[-len(displacement) // 20 :]) < 0.0005 * peak
    returns = abs(displacement[-1]) < 0.01 * peak and (stops or speeds[-1] < STILL * speeds.max())
    if returns or (stops and stays):
        return none

    record = _Record(displacement, dt)
    waves = min(round(2 * duration / WANDER_PERIOD), len(record.times) // 4)
    filtered = record.best([_Shape(_CUBIC, waves=waves)])
    fit = _best_shape(record, record.score(filtered), seems_sound=stops or starts_right)
    # Real slow movement is confined to a part of the record, and a wandering baseline is not. It also drifts.
    without_slow = record.best([replace(fit.shape, powers=_CUBIC, waves=waves)])
    ratios = record.variance(fit.left) / record.variance(without_slow.left)
    drifts = not stops and peak > 3 * np.abs(fit.left).max()
    if wanders := bool(drifts and np.quantile(ratios, 1 / 3) > WANDER_RATIO**2):
        fit = filtered

    terms = zip(fit.coefficients, fit.shape.accelerations(times), strict=False)
    acceleration = sum((coefficient * term for coefficient, term in terms), none.acceleration) / duration**2
    start, slope = map(float, fit.coefficients[:2] if 0 in fit.shape.powers else (0, 0))
    levelled = displacement - slope * times - double_integral(acceleration, dt)
    first = levelled[: len(displacement) // 10]
    # The ground cannot have started further from its rest than it swings. Any more is an early permanent step.
    too_far = abs(start - first[0]) > min(np.ptp(first), 2 * record.shaking)
    if start and (too_far or (fit.shape.step and fit.shape.step[0] - fit.shape.step[1] / 2 < 0.1)):
        start = float(first[: round(1 / dt)].mean())
    if not _removes_drift(displacement, levelled - start):
        return none
    return Baseline(acceleration, slope / duration, start, bool(fit.shape.changes or fit.shape.step), wanders)


def _removes_drift(recorded: Array, corrected: Array) -> bool:
    """Whether a correction leaves less displacement, or else a ground that has come to rest.

    A fit to a record with no quiet time can trace real swings, and so add movement. But a real drift can hide a part of
    a permanent step, and then the right correction adds movement too.
    """
    smaller = np.linalg.norm(corrected) < np.linalg.norm(recorded)
    rises = np.abs(corrected).max() > LARGEST_RISE * np.abs(recorded).max()
    late = slice(-len(recorded) // 3, None)
    return bool((smaller and not rises) or np.ptp(corrected[late]) < SETTLED * np.ptp(recorded[late]))


def _best_shape(record: _Record, least_score: float, *, seems_sound: bool) -> _Fit:
    """The fit that gains most over what it must. Shapes that could not win even with `least_score` are not tried."""

    def cost(fit: _Fit) -> float:
        shape, first = fit.shape, len(fit.shape.powers)
        changes = shape.displacements(record.times)[first : first + len(shape.changes)]
        drift = np.abs(fit.coefficients[first : first + len(changes)] @ changes).max() if changes else np.inf
        # A real tilt leaves a drift far larger than the movement. A small one may only be tracing a slow pulse.
        unlikely = drift < 4 * np.abs(fit.left).max() or (seems_sound and (shape.powers or shape.changes))
        # A large step must show itself clearly, since it could otherwise stand in for a part of the drift.
        step = abs(fit.coefficients[-1]) if shape.step else 0.0
        gain = shape.least_gain + _GAIN_BY_STEP_SIZE * np.log1p(step / record.shaking)
        # So must one that does not stand out from the swings in the record's last third.
        gain += _GAIN_OF_SMALL_STEP if 0 < step < 10 * np.abs(fit.left[-len(fit.left) // 3 :]).max() else 0.0
        return float(record.score(fit) + gain + (_GAIN_IF_UNLIKELY if unlikely else 0.0))

    best = record.best([_Shape(())])
    for shape in _SHAPES:
        for with_step in (False, True) if len(shape.changes) < 2 else (False,):
            if least_score + shape.least_gain + with_step * _GAIN_OF_STEP < cost(best) + _GAIN_OF_STEP:
                best = min(best, record.fit(shape, with_step=with_step), key=cost)
    return best
