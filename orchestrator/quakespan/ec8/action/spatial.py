"""The simplified model of spatial variability: two sets of imposed displacements, in m (EN 1998-2 3.3)."""

import math
from collections.abc import Sequence

import numpy as np

from quakespan.units import Array


def is_required(length: float, lg: float, grounds: Sequence[str]) -> bool:
    """Whether spatial variability must be considered.

    It must for a deck longer than L_g/1.5, or continuous over supports on more than one ground type.
    """
    return length > lg / 1.5 or (len(grounds) > 2 and len(set(grounds)) > 1)


def ground_strain(dg: float, lg: float) -> float:
    """ε_r = d_g·√2/L_g."""
    return dg * math.sqrt(2) / lg


def set_a(distances: Array, dg: float, lg: float) -> Array:
    """d_ri = ε_r·L_i ≤ d_g·√2, at each distance from the reference support."""
    return ground_strain(dg, lg) * np.minimum(distances, lg)


def set_b(spans: Sequence[float], grounds: Sequence[str], dg: float, lg: float, betas: tuple[float, float]) -> Array:
    """d_i = ±β_r·ε_r·L_av,i/2, alternating in sign. `betas` are β_r on one ground type and on more."""
    moved = []
    for i in range(len(grounds)):
        before = max(i - 1, 0)
        beta = betas[len(set(grounds[before : i + 2])) > 1]
        moved.append((-1) ** i * beta * ground_strain(dg, lg) * float(np.mean(spans[before : i + 1])) / 2)
    return np.array(moved)
