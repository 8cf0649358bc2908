"""Ground displacements given by formulas, so that a corrected record can be compared with the truth."""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from quakespan.motions.record import Component, Motion

DT = 0.01
TIME = DT * np.arange(3000)


def bump(start, end):
    return np.sin(np.pi * np.clip((TIME - start) / (end - start), 0, 1)) ** 2


def shaking(seed, peak):
    """Twelve sines of 0.5 to 4 Hz between 2 and 18 s."""
    rng = np.random.default_rng(seed)
    waves = sum(np.sin(2 * np.pi * (f * TIME + rng.random())) / f for f in rng.uniform(0.5, 4, 12)) * bump(2, 18)
    return peak * waves / np.abs(waves).max()


def fling(start, end):
    """A permanent step of 1 m, by one sine cycle of acceleration."""
    share = np.clip((TIME - start) / (end - start), 0, 1)
    return share - np.sin(2 * np.pi * share) / (2 * np.pi)


def derivative(series, order=1, dt=DT):
    return np.gradient(series, dt) if order == 1 else np.pad(np.diff(series, 2), 1) / dt**2


def integrated(component, times=2):
    """By scipy, from rest."""
    series = component.acceleration
    for _ in range(times):
        series = cumulative_trapezoid(series, dx=component.dt, initial=0)
    return series


def by_support(**records):
    """A motion with these components or accelerations along x, and none across."""
    parts = {}
    for name, x in records.items():
        x = x if isinstance(x, Component) else Component(f"{name}.txt", DT, x)
        parts[name] = Motion("m", x, Component(f"{name}y.txt", DT, np.zeros(10), start_time=x.start_time))
    first = next(iter(parts.values()))
    return Motion("m", first.x, first.y, at_supports=parts)


def apart(applied, first="A", second="B", axis="x", times=2):
    one, other = (integrated(getattr(applied.at_supports[name], axis), times) for name in (first, second))
    return other - one
