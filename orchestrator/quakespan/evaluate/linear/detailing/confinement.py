"""The amount, spacing and reach of a hinge zone's confining reinforcement (EN 1998-2 6.2.1)."""

from collections.abc import Iterator

from quakespan.bridge.national import National
from quakespan.ec8 import confinement, detailing
from quakespan.evaluate.catalogue import detailing as rules
from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Measure, Term
from quakespan.evaluate.linear.detailing.zone import HingeZone, compared, hinge_zone_length, unconfined_states
from quakespan.sections.layout import Legs
from quakespan.sections.resistance import design_concrete
from quakespan.sections.ultimate import greatest_strain
from quakespan.units import MM, MPA


def confinement_measures(zone: HingeZone, national: National) -> Iterator[Measure]:
    """The measures of the confining reinforcement, for a zone that is not exempt from it."""
    layout, spacing = zone.layout, zone.section.shape.hoop_spacing
    amounts = [_amount_measure(zone, national, legs) for legs in layout.legs]
    yield from amounts

    circular = layout.legs[0].circular
    limit, least = confinement.max_hoop_spacing(layout.bar_diameter, layout.least_core), layout.least_core / MM
    terms = (Term("d_bL", layout.bar_diameter / MM, "mm"), Term("D_sp" if circular else "b_min", least, "mm"))
    rule = _for_shape(rules.SPIRAL_SPACING if circular else rules.TIE_SPACING, zone)
    yield compared(rule, zone.member, zone.place, spacing / MM, limit / MM, terms)
    for legs in layout.legs:
        if legs.distance is not None:
            limit, place = confinement.max_leg_spacing(layout.least_core), zone.at(legs.axis, legs.part)
            yield compared(
                _for_shape(rules.LEG_SPACING, zone), zone.member, place, legs.distance / MM, limit / MM, terms[1:]
            )
    yield from _depth_measures(zone, national)
    yield from _beyond_hinge_measures(zone, max(amounts, key=lambda amount: amount.utilisation or 0.0))


def _for_shape(rule: Rule, zone: HingeZone) -> Rule:
    """The rule, marked as unconfirmed for a shape other than the standard's solid circles and rectangles."""
    return rule.worded(unconfirmed=zone.layout.assumption) if zone.layout.assumption else rule


def _amount_measure(zone: HingeZone, national: National, legs: Legs) -> Measure:
    section, shape, core = zone.section, zone.section.shape, zone.layout.core_area
    fcd, fyd = design_concrete(section, national).fcd, shape.fyk / national.gamma_s
    fywd, area, eta_k = shape.hoop_strengths[0] / national.gamma_s, section.area, zone.eta_k
    rho_l = section.steel_area / area
    ratio = confinement.circular_ratio if legs.circular else confinement.tie_ratio
    rho_w = ratio(legs.area, legs.width, shape.hoop_spacing)
    basic = detailing.basic_confinement(area / core, eta_k, rho_l, fyd, fcd, zone.ductility)
    factor, floor = detailing.confinement_factors(zone.ductility)
    terms = (
        Term("ω_w,req", basic),
        Term("ω_w,min", floor),
        Term("λ", factor),
        Term("η_k", eta_k),
        Term("A_c", area, "m²"),
        Term("A_cc", core, "m²"),
        Term("ρ_L", rho_l),
        Term("ρ_w", rho_w),
        Term("A_sp" if legs.circular else "A_sw", legs.area / MM**2, "mm²"),
        Term("D_sp" if legs.circular else "b", legs.width / MM, "mm"),
        Term("s_L", shape.hoop_spacing / MM, "mm"),
        Term("f_yd", fyd / MPA, "MPa"),
        Term("f_ywd", fywd / MPA, "MPa"),
        Term("f_cd", fcd / MPA, "MPa"),
    )
    rule = _for_shape(rules.SPIRAL_CONFINEMENT if legs.circular else rules.TIE_CONFINEMENT, zone)
    place = zone.at(legs.axis, legs.part)
    required = detailing.least_confinement(basic, legs.circular, zone.ductility)
    return compared(rule, zone.member, place, required, detailing.mechanical_ratio(rho_w, fywd, fcd), terms)


def _depth_measures(zone: HingeZone, national: National) -> Iterator[Measure]:
    """The strain in any web or inner face that no hoop confines, which must lie clear of the deep compression zone."""
    section, target = zone.section, zone.ductility
    if not section.geometry.unconfined:
        return
    crushing = design_concrete(section, national).ultimate_strain
    limit = detailing.CONFINED_STRAIN_SHARE * crushing
    for axis, state in unconfined_states(zone, national):
        if state is None:
            note = "The whole section is compressed, so all of it must be confined."
            yield compared(rules.CONFINEMENT_DEPTH, zone.member, zone.at(axis), crushing, limit, note=note)
        elif state.ductility < target:
            curvature = target * state.yield_curvature
            strain, failure = max(
                (greatest_strain(section, national, axis or 0, zone.axial, curvature, points), failure)
                for failure, points in section.geometry.unconfined
            )
            terms = (Term("μ_φ", target), Term("φ_y", state.yield_curvature, "1/m"), Term("ε_cu2", crushing))
            note = f"Against {failure}: confine more of the section, or enlarge it." if strain > limit else ""
            yield compared(rules.CONFINEMENT_DEPTH, zone.member, zone.at(axis), max(strain, 0.0), limit, terms, note)


def _beyond_hinge_measures(zone: HingeZone, worst: Measure) -> Iterator[Measure]:
    outside, length = zone.outside, hinge_zone_length(zone)
    if outside is None or outside.beyond_m >= min(2 * length, zone.height):
        return
    assert worst.capacity is not None
    provided = worst.capacity * zone.section.shape.hoops.spacing_mm / outside.spacing_mm
    terms = (Term("ω_wd,req", worst.demand), Term("s_L", outside.spacing_mm, "mm"), Term("L_h", length, "m"))
    required = detailing.ADJACENT_SHARE * worst.demand
    yield compared(_for_shape(rules.CONFINEMENT_BEYOND_HINGE, zone), zone.member, zone.place, required, provided, terms)
