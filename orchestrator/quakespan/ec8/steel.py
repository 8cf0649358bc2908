"""Structural steel in piers (EN 1998-2 5.7.1, with EN 1993-1-1; unconfirmed). Stresses are in kN/m²."""

import math

from quakespan.units import MPA

MODULUS = 210_000 * MPA
POISSON = 0.3
DENSITY = 7.85  # t/m³
HARDENING = 0.01  # the slope after yield, as a fraction of the modulus
LEAST_DUCTILITY = 15  # ε_u/ε_y that every structural steel reaches (EN 1993-1-1 3.2.2)
HIGH_SHEAR = 0.5  # of V_pl,Rd; beyond it shear lowers the plastic moment (EN 1993-1-1 6.2.8)


def tube_slenderness_limit(fy: float) -> float:
    """d/t ≤ 70·ε² for class 2, with ε² = 235 MPa/f_y (EN 1993-1-1 Table 5.2)."""
    return 70 * 235 * MPA / fy


def plate_slenderness_limit(fy: float) -> float:
    """c/t ≤ 38·ε for class 2, of a plate that is held at both edges and compressed (EN 1993-1-1 Table 5.2)."""
    return 38 * math.sqrt(235 * MPA / fy)


def tube_shear_area(area: float) -> float:
    """A_v = 2·A/π (EN 1993-1-1 6.2.6)."""
    return 2 * area / math.pi


def plastic_shear_resistance(shear_area: float, fyd: float) -> float:
    """V_pl,Rd = A_v·f_yd/√3 in kN (EN 1993-1-1 (6.18))."""
    return shear_area * fyd / math.sqrt(3)
