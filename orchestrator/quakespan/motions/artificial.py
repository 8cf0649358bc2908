"""Artificial accelerograms that follow an elastic spectrum (EN 1998-1 3.2.3.1.2).

Each is a sum of sines with random phases under an envelope, filtered until its spectrum fits. The envelope shapes
the ground's displacement, so a record ends at rest where it began and needs no other baseline correction.
"""

import math
import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from quakespan.ec8.action.spectra import Spectrum
from quakespan.ec8.action.time_histories import ARTIFICIAL_FLOOR, STATIONARY_DURATION
from quakespan.errors import InputError
from quakespan.motions import shaping
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.motions.spatial import SupportCoherency
from quakespan.units import Array

NAME = "artificial"
MOST_MOTIONS = 200
LONGEST_STATIONARY = 120.0  # s
LONGEST_FITTED = 6.0  # s; 2·T₁ of nearly any bridge, so that all bridges at a site get the same records
MOST_CORRELATION = 0.16  # between a motion's components; common practice, since the standard gives no figure
AIM_PERIODS, AIM_CEILING = (0.1, 4.0), 1.15  # Quakespan's own limit on the mean spectrum over the elastic one
RISE, DECAY = 2.5, 7.5  # s, before and after the stationary part


@dataclass(frozen=True, eq=False)
class _Waves:
    """One component, with a row for each support."""

    displacements: NDArray[np.complex128]  # their Fourier transforms, before the envelope
    envelopes: Array
    dt: float

    def accelerations(self, gain: Array | float = 1.0) -> Array:
        steady = np.fft.irfft(self.displacements * gain)[:, : self.envelopes.shape[1]]
        return shaping.to_acceleration(self.envelopes * steady, self.dt)

    def times(self, gain: Array | float) -> "_Waves":
        return replace(self, displacements=self.displacements * gain)


def read_artificial(argument: str | None, target: Spectrum | None) -> RecordSet:
    """The built-in set `artificial:N`."""
    source = NAME if argument is None else f"{NAME}:{argument}"
    if not re.fullmatch(r"\s*[0-9]{1,6}\s*", argument or ""):
        raise InputError("the number of pairs is missing or not whole", f"Write {NAME}:7 for seven.", file=source)
    if target is None:
        remedy = "Write them to files first: quakespan records generate BRIDGE --out DIR"
        raise InputError("artificial records are made for a bridge's site, and none is known here", remedy, file=source)
    return artificial_set(target, int(argument or 0))


def artificial_set(
    horizontal: Spectrum,
    count: int,
    *,
    seed: int = 1,
    stationary: float = STATIONARY_DURATION,
    longest: float = LONGEST_FITTED,
    vertical: Spectrum | None = None,
    variability: SupportCoherency | None = None,
) -> RecordSet:
    """`count` motions whose components each follow their spectrum up to the period `longest`, in s.

    With `variability`, the supports of a motion share one filter, which keeps their coherency. It is then their
    mean spectrum that fits.
    """
    _check(count, seed, stationary)
    targets = [horizontal, horizontal, *([vertical] if vertical else [])]
    dt = 0.01 if min(target.tb for target in targets) >= 0.1 else 0.005
    synthesis = _Synthesis(dt, stationary, longest, variability)
    drawn: list[list[_Waves]] = []
    for number in range(count):
        drawn.append([])
        for axis, target in enumerate(targets):
            drawn[-1].append(synthesis.component(target, np.random.default_rng([seed, number, axis]), drawn[-1]))
    horizontals = synthesis.together([waves for motion in drawn for waves in motion[:2]], horizontal)
    verticals = synthesis.together([motion[2] for motion in drawn], vertical) if vertical else []

    motions = []
    for number in range(count):
        name = f"{NAME}-{number + 1}"
        axes = [*horizontals[2 * number : 2 * number + 2], *verticals[number : number + 1]]
        parts = []
        for rows in zip(*axes, strict=True):
            x, y, *z = (Component(f"{name} {axis}", dt, row) for axis, row in zip("xyz", rows, strict=False))
            parts.append(Motion(name, x, y, z[0] if z else None))
        at_supports = dict(zip(variability.supports, parts, strict=True)) if variability else {}
        motions.append(replace(parts[0], at_supports=at_supports))
    note = (
        f"Artificial motions from seed {seed}, stationary for {stationary:g} s, and fitted to the elastic spectrum "
        f"from {synthesis.periods[0]:g} to {longest:.3g} s."
    )
    return RecordSet(f"{NAME}:{count}", tuple(motions), tuple(synthesis.warnings), (note,), least_scale=1.0)


def correlation(first: Array, second: Array) -> float:
    """The size of the correlation coefficient of two accelerations, whose means are zero."""
    return float(abs(np.sum(first * second)) / math.sqrt(np.sum(first**2) * np.sum(second**2)))


def _check(count: int, seed: int, stationary: float) -> None:
    if not isinstance(count, int | np.integer) or not 1 <= count <= MOST_MOTIONS:
        raise InputError(f"{count} artificial motions cannot be made", f"Ask for 1 to {MOST_MOTIONS}; 7 is usual.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"{seed} is not a seed", "Give a whole number from 0 up.", place="--seed")
    if not STATIONARY_DURATION <= stationary <= LONGEST_STATIONARY:
        remedy = f"Give {STATIONARY_DURATION:g} s, the least that EN 1998-1 allows, to {LONGEST_STATIONARY:g} s."
        raise InputError(f"a stationary part of {stationary:g} s is out of range", remedy, place="--stationary")


class _Synthesis:
    """What the components of a set share."""

    def __init__(self, dt: float, stationary: float, longest: float, variability: SupportCoherency | None):
        delays = (variability.delays if variability else np.zeros(1))[:, None]
        length = RISE + stationary + DECAY
        times = dt * np.arange(math.ceil((length + delays.max()) / dt - 1e-6) + 1)
        self.dt = dt
        self.warnings: list[str] = []
        self.periods = shaping.period_grid(4 * dt, longest, 0.05)
        self.frequencies = shaping.frequency_grid(len(times), dt)
        self.envelopes = shaping.window(times - delays, dt, RISE, RISE + stationary, length - dt)
        self.mixing = variability.mixing(self.frequencies) if variability else np.ones((len(self.frequencies), 1, 1))
        self.passage = np.exp(-2j * math.pi * self.frequencies * delays)

    def component(self, target: Spectrum, random: np.random.Generator, others: list[_Waves]) -> _Waves:
        """A fitted component that is not correlated with `others`."""
        amplitudes, wanted = self._first_guess(target), target.elastic(self.periods)
        taken = [other.accelerations() for other in others]

        def apart(waves: _Waves, limit: float) -> bool:
            return all(correlation(waves.accelerations(), other) <= limit for other in taken)

        while True:
            phases = np.exp(2j * math.pi * random.random((len(self.passage), len(self.frequencies))))
            coherent = np.einsum("fij,jf->if", self.mixing, phases) * self.passage
            waves = _Waves(amplitudes * coherent, self.envelopes, self.dt)
            # Fitting changes a correlation little, so most unfit draws are known before that cost.
            if not apart(waves, MOST_CORRELATION / 3):
                continue
            waves = waves.times(wanted[0] / np.abs(waves.accelerations()).max(axis=1).mean())
            gain, _ = shaping.fit_gain(
                waves.accelerations, self.frequencies, self.dt, self.periods, wanted, passes=8, tolerance=0.05
            )
            if apart(waves := waves.times(gain), 0.8 * MOST_CORRELATION):
                return waves

    def _first_guess(self, target: Spectrum) -> Array:
        """Fourier amplitudes of displacement, to within a factor. Noise of density G gives S_e² ∝ f·G at f."""
        f = np.maximum(self.frequencies, self.frequencies[1])
        rigid = np.hypot(1, f * max(target.tb, 0.03))  # a stiff oscillator mostly follows the lower frequencies
        beyond = np.hypot(1, (1.3 * self.periods[-1] * f) ** -4)
        amplitudes = target.elastic(1 / f) / np.sqrt(f) / rigid / beyond
        return np.asarray(amplitudes * shaping.to_displacement(self.frequencies, self.dt))

    def together(self, components: list[_Waves], target: Spectrum) -> list[Array]:
        """The motions' accelerations, with one more filter and factor on all of them if their mean needs it."""
        periods = shaping.period_grid(self.periods[0], self.periods[-1], 0.02)
        wanted = target.elastic(periods)

        def rows(gain: Array) -> Array:
            return np.vstack([waves.accelerations(gain) for waves in components])

        gain, reached = shaping.fit_gain(rows, self.frequencies, self.dt, periods, wanted, passes=12, tolerance=0.075)
        series = rows(gain)
        # Both have a little to spare: files round the values, and the spectrum can dip between these periods.
        for_pga = 1.001 * target.ag * target.soil_factor / np.abs(series).max(axis=1).mean()
        for_floor = 1.01 * ARTIFICIAL_FLOOR / reached.min()
        lift = max(1.0, for_pga, for_floor)
        if (most := lift * reached[(periods >= AIM_PERIODS[0]) & (periods <= AIM_PERIODS[1])].max()) > AIM_CEILING:
            cause = (
                "They cannot reach the spectrum's PGA with less, since its peak is so little above that."
                if for_pga > max(for_floor, 1.05)
                else "More motions, or a longer stationary part, fit better."
            )
            self.warnings.append(f"The artificial records' mean spectrum is up to {most:.2f} times the site's. {cause}")
        return np.split(lift * series, len(components))
