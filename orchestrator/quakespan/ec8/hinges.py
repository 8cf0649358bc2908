"""The deformation capacity of a plastic hinge (EN 1998-2 Annex E.3 and 4.2.4.4)."""

import math

from quakespan.units import MPA

MIN_SHEAR_RATIO = 1.0  # the standard gives no rotation capacity below this α_s
SHORT_SHEAR_RATIO = 2.0  # below it, 5.6.3.4 also asks for checks of diagonal tension and sliding
RETAINED_STRENGTH = 0.8  # a concrete member has failed when it has lost a fifth of its strength (2.3.5.2)


def hinge_length(shear_span: float, fyk: float, bar_diameter: float) -> float:
    """L_p = 0.10·L + 0.015·f_yk·d_bL in m, with f_yk in MPa (E.3.2)."""
    return 0.10 * shear_span + 0.015 * fyk / MPA * bar_diameter


def strain_penetration(fy: float, bar_diameter: float) -> float:
    """L_sp = 0.022·f_y·d_bL in m, with f_y in MPa (Kappos (7.14)). Not a rule of the standard."""
    return 0.022 * fy / MPA * bar_diameter


def slip_length(fy: float, bar_diameter: float) -> float:
    """The elastic rotation of an anchorage for each unit of curvature, in m. Not a rule of the standard.

    It is ⅔ of L_sp, so that a cantilever yields at φ_y·(L + L_sp)²/3 to first order in L_sp.
    """
    return 2 / 3 * strain_penetration(fy, bar_diameter)


def rotation_length(length: float, shear_span: float) -> float:
    """L_p·(1 − L_p/2L): the chord rotation that one unit of plastic curvature gives, in m (E.3.2)."""
    return length * (1 - length / (2 * shear_span))


def shear_ratio_factor(shear_ratio: float) -> float:
    """λ(α_s) = √(α_s/3) ≤ 1 (Table 4.1). The standard defines it from α_s = 1 up."""
    return min(math.sqrt(shear_ratio / 3), 1.0)


def yield_rotation(yield_curvature: float, shear_span: float) -> float:
    """θ_y = φ_y·L/3 (E.3.2)."""
    return yield_curvature * shear_span / 3


def curvature_ductility(displacement_ductility: float, length: float, shear_span: float) -> float:
    """μ_φ = 1 + (μ_d − 1)/(3·λ·(1 − 0.5·λ)), with λ = L_p/L (Annex B, unconfirmed)."""
    return 1 + (displacement_ductility - 1) * shear_span / (3 * rotation_length(length, shear_span))


def plastic_rotation_capacity(plastic_curvature: float, length: float, shear_span: float, shear_ratio: float) -> float:
    """θ_p,u = λ(α_s)·(φ_u − φ_y)·L_p·(1 − L_p/2L) (E.3.2)."""
    return shear_ratio_factor(shear_ratio) * plastic_curvature * rotation_length(length, shear_span)
