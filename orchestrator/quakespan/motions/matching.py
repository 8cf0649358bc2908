"""Spectral matching: filters a recorded component until its spectrum follows a target over a range of periods."""

import math

import numpy as np

from quakespan.ec8.action.spectra import Spectrum
from quakespan.errors import InputError
from quakespan.motions import shaping
from quakespan.motions.record import Component
from quakespan.units import Array

MOST_POINTS = 500_000
_REACH = 1.1  # the fit goes this far past each end of the range, where it is always weakest
_FADE = 1.5  # and this much further on, the record is only scaled
SAMPLES_A_CYCLE = 3
_PASSES = 24
_MOST_CHANGE = math.log(100)  # asked of one frequency, over all the passes


def match_component(
    component: Component, target: Spectrum, level: float, span: tuple[float, float], lead: float
) -> tuple[Component, float]:
    """The component with the spectrum `level`·S_e over `span`, and the factor that it was first scaled by.

    Each pass adds what a filter would, but under the record's own envelope: a filter alone rings on, and can double
    the duration of strong shaking. The change is made to the displacement, and fades out over the `lead` seconds that
    the record gains at each end, so it adds no drift.
    """
    dt, (low, high) = component.dt, span
    if low < SAMPLES_A_CYCLE * dt:
        problem = f"its time step of {dt:g} s is too coarse to be matched at {low:.3g} s"
        raise InputError(problem, f"Use a record with a step of {low / SAMPLES_A_CYCLE:.2g} s or less.")
    if component.pga == 0 or component.duration < high:
        problem = f"it is all zero, or too short to be matched at {high:.3g} s"
        raise InputError(problem, "Replace it or leave it out.")
    if len(component.acceleration) + 2 * lead / dt > MOST_POINTS:
        problem = f"it has more than the limit of {MOST_POINTS:,} points for matching"
        raise InputError(problem, "Cut the record to the earthquake, or resample it.")
    periods = shaping.period_grid(low / _REACH, high * _REACH, 0.025)
    wanted = level * target.elastic(periods)
    seed = np.pad(component.acceleration, round(lead / dt))[None, :]
    factor = math.exp(np.mean(np.log(wanted / shaping.mean_spectrum(seed, dt, periods))))
    seed = factor * seed

    frequencies = shaping.frequency_grid(seed.size, dt)
    size, at = 2 * len(frequencies) - 2, -np.log(np.maximum(frequencies, 1e-9))
    knots = np.log(np.r_[periods[0] / _FADE, periods, periods[-1] * _FADE])
    envelope = _envelope(seed[0], dt, frequencies, high, lead)
    to_displacement = shaping.to_displacement(frequencies, dt)
    record, total = seed, np.zeros(len(periods))
    best, least = seed, math.inf
    for _ in range(_PASSES):
        misfit = np.log(wanted / shaping.mean_spectrum(record, dt, periods))
        if (error := shaping.badness(misfit)) < least:
            best, least = record, error
        step = np.clip(total + shaping.OVERSHOOT * misfit, -_MOST_CHANGE, _MOST_CHANGE) - total
        total += step
        gain = np.expm1(np.interp(at, knots, np.pad(step, 1)))
        change = np.fft.irfft(gain * to_displacement * np.fft.rfft(record, size))[:, : seed.size]
        record = record + shaping.to_acceleration(envelope * change, dt)
    return Component(component.name, dt, best[0]), factor


def _envelope(acceleration: Array, dt: float, frequencies: Array, smoothing: float, lead: float) -> Array:
    """The running root mean square over its peak, fading to zero over the `lead` at each end."""
    bell = np.exp(-0.5 * (2 * math.pi * frequencies * smoothing) ** 2)
    power = np.fft.irfft(bell * np.fft.rfft(acceleration**2, 2 * len(frequencies) - 2))[: len(acceleration)]
    times = dt * np.arange(len(acceleration), dtype=float)
    ends = shaping.window(times, dt, lead, times[-1] - lead, times[-1] - dt)
    # The floor keeps the root smooth where the record is silent.
    return np.asarray(np.sqrt(power / power.max() + 1e-6) * ends)
