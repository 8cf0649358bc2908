"""The response spectrum and fundamental mode methods (EN 1998-2 4.2.1, 4.2.2 and 4.1.5)."""

import math

import numpy as np

from quakespan.units import Array

ENOUGH = 0.9  # of the mass, which the modes must move
FACTORED = 0.7  # of the mass: from here on the effects may be scaled up instead
RIGID_PERIOD = 0.033  # s: a mode below it moves with the ground
LEAST_DAMPING = 0.005  # keeps the correlation of two undamped modes defined
ACCOMPANYING = 0.3  # of the other two components

LIGHT_PIERS = 0.2  # of the deck's mass, for the fundamental mode method
ECCENTRICITY = 0.05  # of the deck's length: the limit on e_0, and what is added to it
RIGID_ASPECT = 4.0  # L/B
RIGID_SPREAD = 0.2  # Δd/d_a
NEIGHBOURS = 0.1  # by how much adjacent piers' periods may differ, in the individual pier model


def mass_factor(share: float) -> float | None:
    """M/ΣM_i on the effects of modes that move this share of the mass: 1 from 90 %, and None below 70 % (4.2.1.2)."""
    return 1.0 if share >= ENOUGH else 1 / share if share >= FACTORED else None


def correlation(periods: Array, damping: Array) -> Array:
    """r_ij of the complete quadratic combination (4.2.1.3)."""
    rho, (a, b) = periods[:, None] / periods, np.meshgrid(damping, damping, indexing="ij")
    above = 8 * np.sqrt(a * b) * (a + rho * b) * rho**1.5
    below = (1 - rho**2) ** 2 + 4 * a * b * rho * (1 + rho**2) + 4 * (a**2 + b**2) * rho**2
    return np.asarray(above / below)


def independent(periods: Array) -> Array:
    """r_ij for SRSS. Modes of one period move as one, since how a solver splits them is arbitrary."""
    return np.isclose(periods[:, None], periods, rtol=1e-6, atol=0).astype(float)


def correlation_by(rule: str, periods: Array, damping: Array) -> Array:
    """The correlation between modes, for "cqc" or "srss"."""
    return correlation(periods, damping) if rule == "cqc" else independent(periods)


def combine_modes(effects: Array, correlations: Array) -> Array:
    """E = √(ΣΣ E_i·r_ij·E_j), for each column of mode × effect."""
    return np.asarray(np.sqrt(np.maximum(np.einsum("i...,i...", effects, correlations @ effects), 0.0)))


def component_weights(leading: int) -> Array:
    """The weights on the effects along x, y and z, with this one in full (4.2.1.4)."""
    return np.where(np.arange(3) == leading, 1.0, ACCOMPANYING)


def rigid_deck_period(mass: float, stiffness: float) -> float:
    """T = 2π·√(M/K) (4.2.2.3), which is also each pier's in the individual pier model (4.2.2.6)."""
    return 2 * math.pi * math.sqrt(mass / stiffness)


def flexible_deck(masses: Array, displacements: Array) -> tuple[float, Array]:
    """T and the forces F_i for S_d = 1 m/s², from the displacements under forces of 1 m/s² times M_i (4.2.2.4).

    T = 2π·√(ΣM_i·d_i²/ΣM_i·d_i) and F_i = 4π²·S_d·d_i·M_i/T², which are the standard's with its g cancelled.
    """
    period = 2 * math.pi * math.sqrt(masses @ displacements**2 / (masses @ displacements))
    return period, (2 * math.pi / period) ** 2 * displacements * masses


def accidental_eccentricity(skew_deg: float, width: float, length: float, normal: float) -> float:
    """e = 0.08 of the dimension `normal` to the action, for a skew above 20° or B/L above 2; else none (4.1.5)."""
    return 0.08 * normal if abs(skew_deg) > 20 or width / length > 2 else 0.0
