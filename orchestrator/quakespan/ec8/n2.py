"""The target displacement of an equivalent oscillator (EN 1998-1 Annex B), in m and m/s²."""

import math
from typing import NamedTuple

import numpy as np

from quakespan.units import Array

SECANT_SHARE = 0.6  # of the yield force: where a hardening idealisation's first branch meets the curve
MOST_AMPLIFIED = 3.0  # times the elastic displacement


class Idealised(NamedTuple):
    """Two straight lines with the area of a capacity curve, in spectral displacement and acceleration."""

    yield_displacement: float
    yield_acceleration: float
    end_displacement: float
    end_acceleration: float

    @property
    def period(self) -> float:
        """T* = 2π·√(m*·d_y*/F_y*)."""
        return 2 * math.pi * math.sqrt(self.yield_displacement / self.yield_acceleration)


def _area(displacement: Array, acceleration: Array) -> float:
    return float(np.diff(displacement) @ (acceleration[1:] + acceleration[:-1]) / 2)


def elasto_plastic(displacement: Array, acceleration: Array) -> Idealised:
    """d_y* = 2·(d_m* − E_m*/F_y*), with F_y* the greatest force and d_m* the curve's end."""
    end, strength = float(displacement[-1]), float(acceleration.max())
    corner = 2 * (end - _area(displacement, acceleration) / strength)
    return Idealised(min(corner, end), strength, end, strength)


def hardening(displacement: Array, acceleration: Array) -> Idealised:
    """The second line ends on the curve, and the first cuts it at 0.6·F_y*. A curve that softens has no such form."""
    end, last, area = float(displacement[-1]), float(acceleration[-1]), _area(displacement, acceleration)
    if last < acceleration.max():
        return elasto_plastic(displacement, acceleration)
    strength, rising = last, np.maximum.accumulate(acceleration)
    for _ in range(30):
        slope = SECANT_SHARE * strength / float(np.interp(SECANT_SHARE * strength, rising, displacement))
        if slope * end - last < 1e-3 * last or 2 * area <= last * end:
            return Idealised(end, last, end, last)
        strength, previous = min(slope * (2 * area - last * end) / (slope * end - last), last), strength
        if math.isclose(strength, previous, rel_tol=1e-5):
            break
    return Idealised(strength / slope, strength, end, last)


def target_displacement(period: float, elastic: float, strength: float, tc: float) -> float:
    """d_t* = d_et* from T_C on or if q_u ≤ 1, and else d_et*·(1 + (q_u − 1)·T_C/T*)/q_u; q_u = S_e(T*)·m*/F_y*."""
    displacement, reduction = elastic * (period / (2 * math.pi)) ** 2, elastic / strength
    if period >= tc or reduction <= 1:
        return displacement
    return displacement * min((1 + (reduction - 1) * tc / period) / reduction, MOST_AMPLIFIED)
