"""Intensity measures of one component, in m and s."""

import math

import numpy as np

from quakespan.motions.record import Component
from quakespan.units import Array, G


def integral(values: Array, dt: float) -> Array:
    """The running integral from zero, by the trapezoidal rule."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * dt / 2])


def double_integral(acceleration: Array, dt: float) -> Array:
    """The displacement from rest, exact for an acceleration that is linear between its samples."""
    return np.asarray(integral(integral(acceleration, dt), dt) - (acceleration - acceleration[0]) * dt**2 / 12)


def peak_velocity(component: Component) -> float:
    """PGV in m/s, with the ground starting at rest and no baseline correction."""
    return float(np.max(np.abs(integral(component.acceleration, component.dt))))


def arias_intensity(component: Component) -> float:
    """I_a = π/(2g)·∫a² dt in m/s."""
    return math.pi / (2 * G) * float(integral(component.acceleration**2, component.dt)[-1])


def significant_duration(component: Component) -> float:
    """The time in s over which the Arias intensity grows from 5 % to 95 % of its total."""
    energy = integral(component.acceleration**2, component.dt)
    if energy[-1] == 0:
        return 0.0
    start, end = np.interp([0.05 * energy[-1], 0.95 * energy[-1]], energy, np.arange(len(energy)) * component.dt)
    return float(end - start)
