"""Shear resistance of a concrete pier (EN 1998-2 5.6.3.3 and 5.6.3.4, with EN 1992-1-1 6.2.3), in kN."""

import math

from quakespan.units import MPA


def circular_effective_depth(radius: float, bar_circle_radius: float) -> float:
    """d_e = r + 2·r_s/π (5.6.3.3, unconfirmed)."""
    return radius + 2 * bar_circle_radius / math.pi


def interlocking_effective_depth(circle_depth: float, between_end_centres: float) -> float:
    """d of a row of spirals, along the row. Not a rule of the standard.

    The length that the row adds to one circle counts by π/4, the mean share of a round hoop's force across a crack.
    """
    return circle_depth + math.pi / 4 * between_end_centres


def lever_arm(effective_depth: float) -> float:
    """z = 0.9·d (EN 1992-1-1 6.2.3)."""
    return 0.9 * effective_depth


def hoop_resistance(legs_area: float, spacing: float, z: float, fywd: float, cot_theta: float = 1.0) -> float:
    """V_Rd,s = A_sw/s·z·f_ywd·cot θ (EN 1992-1-1 (6.8)). In a plastic hinge θ is 45°."""
    return legs_area / spacing * z * fywd * cot_theta


def strength_reduction(fck: float) -> float:
    """ν = 0.6·(1 − f_ck/250), with f_ck in MPa (EN 1992-1-1 (6.6N))."""
    return 0.6 * (1 - fck / (250 * MPA))


def best_strut(hoops: float, strut: float) -> float:
    """The cot θ from 1 to 2.5 that gives the most resistance, from V_Rd,s and V_Rd,max at 45° (EN 1992-1-1 6.2.3)."""
    return min(math.sqrt(max(2 * strut / hoops - 1, 1.0)), 2.5)


def strut_resistance(width: float, z: float, fck: float, fcd: float, cot_theta: float = 1.0) -> float:
    """V_Rd,max = b_w·z·ν·f_cd/(cot θ + tan θ), with α_cw = 1 (EN 1992-1-1 (6.9))."""
    return width * z * strength_reduction(fck) * fcd / (cot_theta + 1 / cot_theta)
