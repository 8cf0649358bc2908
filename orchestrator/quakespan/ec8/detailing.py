"""What the hinge zones of concrete piers and piles must have (EN 1998-2 6.2, 6.4.2 and 6.5.1), in kN and m."""

UNCONFINED_AXIAL = 0.08  # the η_k up to which no confinement is needed (6.1)
BOX_AXIAL = 0.20  # the same for a box whose bars are held against buckling (6.2.4)
HIGH_AXIAL = 0.30  # above it the hinge zone is longer (6.2.1.5), and no hook may be of 90° (6.2.2)
MAX_AXIAL = 0.60  # the last η_k that has a hinge length (6.2.1.5)
CONFINED_STRAIN_SHARE = 0.5  # of ε_cu2; concrete that is strained further must be confined (6.2.1.1)
ADJACENT_SHARE = 0.5  # of the hinge's confinement, over a further L_h (6.2.1.5)
MAX_TIE_DISTANCE = 0.2  # m, along a straight boundary (6.2.2)
MAX_BARS_PER_TIE = 2  # alternate bars are held (6.2.2)
HOOK_EXTENSION = 10  # diameters, into the core (6.2.3)


def required_curvature_ductility(ductile: bool) -> float:
    """The μ_φ that a section must reach within ε_cu2 to need no confinement: 13, or 7 if limited (6.2.1.1)."""
    return 13.0 if ductile else 7.0


def confinement_factors(ductility: float) -> tuple[float, float]:
    """λ and ω_w,min for a μ_φ. Table 6.1 has those of 13 and 7; any other lies on their line, but not below 7."""
    share = max(ductility - 7, 0.0) / 6
    return 0.28 + 0.09 * share, 0.12 + 0.06 * share


def mechanical_ratio(rho_w: float, fyd: float, fcd: float) -> float:
    """ω_wd = ρ_w·f_yd/f_cd (6.3), with both strengths in one unit."""
    return rho_w * fyd / fcd


def basic_confinement(area_ratio: float, eta_k: float, rho_l: float, fyd: float, fcd: float, ductility: float) -> float:
    """ω_w,req = A_c/A_cc·λ·η_k + 0.13·f_yd/f_cd·(ρ_L − 0.01) (6.7), with both strengths in one unit."""
    return area_ratio * confinement_factors(ductility)[0] * eta_k + 0.13 * fyd / fcd * (rho_l - 0.01)


def least_confinement(basic: float, circular: bool, ductility: float) -> float:
    """max(ω_w,req, ⅔·ω_w,min) for ties (6.6), and max(1.4·ω_w,req, ω_w,min) for circular hoops (6.8)."""
    floor = confinement_factors(ductility)[1]
    return max(1.4 * basic, floor) if circular else max(basic, 2 / 3 * floor)


def hinge_zone_length(depth: float, shear_span: float, eta_k: float) -> float:
    """L_h in m: the depth, or the length over which M exceeds 80 % of its peak; ×1.5 above η_k = 0.3 (6.2.1.5).

    The moment falls linearly, to nothing at the shear span.
    """
    return max(depth, 0.2 * shear_span) * (1.5 if eta_k > HIGH_AXIAL else 1.0)


def buckling_factor(tensile_ratio: float) -> float:
    """δ = 2.5·f_tk/f_yk + 2.25, from 5 to 6 (6.9). Hoops may be δ·d_bL apart."""
    return min(max(2.5 * tensile_ratio + 2.25, 5.0), 6.0)


def least_tie_area(held_area: float, spacing: float, bar_strength: float, tie_strength: float) -> float:
    """A_t = s·ΣA_s·f_ys/(1.6·f_yt) (6.10), in the unit of ΣA_s. The 1.6 is in m, and so is s.

    The standard prints s_T for s. The tests from which the rule comes had s_L.
    """
    return spacing * held_area * bar_strength / (1.6 * tie_strength)


def pile_head_length(diameter: float) -> float:
    """The length in m to confine below a pile cap that cannot turn: three diameters (6.4.2)."""
    return 3 * diameter


def pile_side_length(diameter: float) -> float:
    """The length in m to confine on each side of a pile's greatest moment, or of a change of soil (6.4.2)."""
    return 2 * diameter
