"""Shear in the joint beside a concrete pier's hinge (EN 1998-2 5.6.3.5)."""

import math
from collections.abc import Iterator

from quakespan.bridge.joints import Joint
from quakespan.bridge.national import National
from quakespan.ec8 import joints, shear
from quakespan.evaluate.catalogue import detailing as rules
from quakespan.evaluate.check import Measure, Term
from quakespan.evaluate.linear.detailing.zone import DIRECTIONS, compared
from quakespan.sections.section import ConcreteSection
from quakespan.sections.ultimate import ultimate
from quakespan.units import MPA


def joint_measures(
    member: str,
    place: str,
    end: str,
    section: ConcreteSection,
    joint: Joint | None,
    axis: int,
    gravity_axial: float,
    axial: float,
    overstrength: float,
    national: National,
) -> Iterator[Measure]:
    """The measures of the joint at a column's "base" or "top", for sway along x (0) or y (1).

    The direction is added to `place`. `overstrength` multiplies the bars' pull at M_Rd under `axial`. That pull is
    greatest under the least compression.
    """
    direction = DIRECTIONS[axis]
    place = ", ".join(filter(None, (place, direction)))
    state = ultimate(section, national, axis, axial)
    if state is None:
        note = f"Under {axial:.0f} kN the section has no neutral axis, and so no T_Rc."
        yield Measure(rules.JOINT_SHEAR, member, place, math.nan, None, None, note=note, in_scope=False)
        return
    given = joint.beam_shear_kn if joint else None
    relief = given[axis] if given else joints.adverse_beam_shear(gravity_axial)
    force = abs(joints.vertical_shear(overstrength, state.tension, relief))
    forces = (Term("γ_o", overstrength), Term("T_Rc", state.tension, "kN"), Term("V_b1C", relief, "kN"))
    if joint is None:
        yield Measure(rules.JOINT_SHEAR, member, place, force, None, None, forces, note=f"Give the pier's {end}_joint.")
        return

    footprint = section.geometry.layout.footprint
    side = national.pier_joint_circle_side if footprint.rounded else 1.0
    bc, hc = side * footprint.widths[axis], side * section.geometry.depths[axis]
    bj = joints.effective_width(bc, hc, joint.width(axis), national.pier_joint_spread)
    zb = shear.lever_arm(joint.effective_depth)
    vj = joints.shear_stress(force, bj, zb)
    # The joint is solid, so the load of a hollow or flanged pier spreads over its whole outline.
    area = section.area if footprint.solid else math.prod(section.geometry.depths) * side**2
    nx, ny = joint.compression_mpa[axis] * MPA, joint.compression_mpa[1 - axis] * MPA
    nz = joints.vertical_stress(gravity_axial, bc, bj, area)

    fck, fsy = joint.fck_mpa * MPA, joint.fyk_mpa * MPA / national.gamma_s
    fcd, fctd = national.alpha_cc * fck / national.gamma_c, joints.design_tensile_strength(fck, national.gamma_c)
    rho_max = joints.greatest_ratio(fck, fcd, fsy)
    rho_y = min(joint.steel_ratio(1 - axis) or 0.0, rho_max)
    confining = min(national.pier_joint_confining_mpa * MPA, fsy)
    gain = joints.confinement_gain(ny, rho_y, fcd, confining, national.pier_joint_confinement_limit)
    strength = joints.crushing_stress(gain, fck, fcd, national.pier_joint_crushing_share)
    sizes = (Term("b_c", bc, "m"), Term("h_c", hc, "m"), Term("b_j", bj, "m"), Term("z_b", zb, "m"))
    terms: tuple[Term, ...] = (*forces, *sizes, Term("α_c", gain), _stress("n_y", ny), Term("ρ_y", 100 * rho_y, "%"))
    terms += (Term("ν", shear.strength_reduction(fck)), _stress("f_cd", fcd))
    note = "" if given else "V_b1C is taken as −N_cG/2, with no relief from the beam; beam_shear_kn overrides it."
    yield compared(rules.JOINT_CRUSHING, member, place, vj / MPA, strength / MPA, terms, note)

    cracking = joints.cracking_stress(fctd, nx, nz, national.pier_joint_cracking_limit)
    stresses = {"v_j": vj, "v_j,cr": cracking, "n_x": nx, "n_z": nz, "f_ctd": fctd, "f_sy": fsy}
    terms = (*(_stress(*pair) for pair in stresses.items()), Term("ρ_max", 100 * rho_max, "%"))
    note = "The joint does not crack, so the least steel suffices." if vj <= cracking else ""
    for rule, compression, provided, key in (
        (rules.JOINT_HORIZONTAL_STEEL, nx, joint.steel_ratio(axis), direction),
        (rules.JOINT_VERTICAL_STEEL, nz, joint.steel_ratio_vertical, "vertical"),
    ):
        required = 100 * joints.required_ratio(vj, compression, cracking, fctd, fsy)
        if required > 100 * rho_max:
            yield compared(
                rule, member, place, required, 100 * rho_max, terms, "No amount of steel will do: enlarge it."
            )
        elif provided is None:
            yield Measure(rule, member, place, required, None, None, terms, note=f"Give the joint's steel_ratio_{key}.")
        else:
            yield compared(rule, member, place, required, 100 * min(provided, rho_max), terms, note)


def _stress(symbol: str, value: float) -> Term:
    return Term(symbol, value / MPA, "MPa")
