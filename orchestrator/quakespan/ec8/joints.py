"""The joint between a pier (c) and a deck, cap or footing (b), beside a hinge (EN 1998-2 5.6.3.5, unconfirmed).

In kN and m. x is the horizontal direction of sway, y the one square to it, and z is vertical.
Compression is positive.
"""

import math

from quakespan.ec8.shear import strength_reduction
from quakespan.units import MPA

CIRCLE_SIDE = 0.9  # b_c = h_c, as a share of a circle's diameter
SPREAD = 0.5  # of h_c, which the joint is wider than the pier
CRACKING_LIMIT = 1.5  # of f_ctd
CRUSHING_SHARE = 0.5
CONFINEMENT_LIMIT = 1.5  # on α_c
CONFINING_STRESS = 300 * MPA  # of the steel square to the joint's plane, low enough to limit cracking


def design_tensile_strength(fck: float, gamma_c: float) -> float:
    """f_ctd = 0.7·f_ctm/γ_c, in kN/m² (EN 1992-1-1 (3.16) and Table 3.1, with α_ct = 1)."""
    strength = fck / MPA
    mean = 0.3 * math.pow(strength, 2 / 3) if strength <= 50 else 2.12 * math.log(1 + (strength + 8) / 10)
    return 0.7 * mean * MPA / gamma_c


def effective_width(pier_width: float, pier_depth: float, available: float, spread: float = SPREAD) -> float:
    """b_j = b_c + 0.5·h_c ≤ b_w, in m."""
    return min(pier_width + spread * pier_depth, available)


def vertical_shear(overstrength: float, tension: float, beam_shear: float) -> float:
    """V_jz = γ_o·T_Rc − V_b1C, in kN."""
    return overstrength * tension - beam_shear


def adverse_beam_shear(gravity_axial: float) -> float:
    """V_b1C = −N_cG/2, in kN. Not a rule of the standard.

    The beam's seismic shear relieves the joint, and is left out. Its share of the weight acts with the bars' pull.
    """
    return -max(gravity_axial, 0.0) / 2


def shear_stress(shear: float, width: float, lever_arm: float) -> float:
    """v_j = V_jz/(b_j·z_b), in kN/m²."""
    return shear / (width * lever_arm)


def vertical_stress(gravity_axial: float, pier_width: float, width: float, pier_area: float) -> float:
    """n_z = b_c·N_cG/(2·b_j·A_c), in kN/m². A pier wider than the joint gives no more than N_cG/(2·A_c)."""
    return min(pier_width / width, 1.0) * gravity_axial / (2 * pier_area)


def cracking_stress(fctd: float, nx: float, nz: float, limit: float = CRACKING_LIMIT) -> float:
    """v_j,cr = f_ctd·√((1 + n_x/f_ctd)·(1 + n_z/f_ctd)) ≤ 1.5·f_ctd, in kN/m². Nothing if tension alone cracks it."""
    return fctd * min(math.sqrt(max(1 + nx / fctd, 0.0) * max(1 + nz / fctd, 0.0)), limit)


def confinement_gain(
    ny: float, rho_y: float, fcd: float, stress: float = CONFINING_STRESS, limit: float = CONFINEMENT_LIMIT
) -> float:
    """α_c = 1 + 2·(n_y + ρ_y·300 MPa)/f_cd ≤ 1.5, with stresses in kN/m²."""
    return min(max(1 + 2 * (ny + rho_y * stress) / fcd, 0.0), limit)


def crushing_stress(gain: float, fck: float, fcd: float, share: float = CRUSHING_SHARE) -> float:
    """v_j,Rd = 0.5·α_c·ν·f_cd, in kN/m²."""
    return share * gain * strength_reduction(fck) * fcd


def required_ratio(stress: float, compression: float, cracking: float, fctd: float, fsy: float) -> float:
    """ρ = (v_j − n)/f_sy once v_j exceeds v_j,cr, and never less than ρ_min = f_ctd/f_sy. Stresses are in kN/m²."""
    return max(stress - compression if stress > cracking else 0.0, fctd) / fsy


def greatest_ratio(fck: float, fcd: float, fsy: float) -> float:
    """ρ_max = ν·f_cd/(2·f_sy), with stresses in kN/m². The strut crushes before more steel than this can yield."""
    return strength_reduction(fck) * fcd / (2 * fsy)
