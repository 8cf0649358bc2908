"""What keeps a hinge zone's longitudinal bars from buckling (EN 1998-2 6.2.2)."""

from collections.abc import Iterator
from dataclasses import replace

from quakespan.ec8 import confinement, detailing, materials
from quakespan.evaluate.check import Measure, Rule, Term
from quakespan.evaluate.linear.detailing_zone import ROUNDING, HingeZone, compared
from quakespan.sections.geometry import bar_area
from quakespan.sections.layout import Face
from quakespan.units import MM, MPA

SPACING = Rule("6.2.2", "hoop spacing against buckling", "mm", "s_L ≤ δ·d_bL, with 5 ≤ δ = 2.5·f_tk/f_yk + 2.25 ≤ 6")
ALTERNATE = Rule("6.2.2", "bars for each tie", "", "a leg holds at least every second bar")
DISTANCE = Rule("6.2.2", "leg spacing against buckling", "mm", "s_T ≤ 200 mm")
AREA_AS_PRINTED = Rule("6.2.2", "tie area by the legs' spacing", "mm²", "s_T·ΣA_s·f_ys/(1.6 m·f_yt) ≤ A_t")
AREA_CORRECTED = Rule(
    "6.2.2",
    "tie area by the hoops' spacing",
    "mm²",
    "s_L·ΣA_s·f_ys/(1.6 m·f_yt) ≤ A_t",
    unconfirmed="s_L for the s_T that (6.10) prints, as Isaković and Fischinger correct it",
)
HOOKS = Rule("6.2.2", "90° hooks", "", "η_k ≤ 0.30 where cross-ties have a 90° hook")
UNTIED = Rule("6.2.2", "bars without ties", "", "every main bar is held against buckling")
CORNERS = Rule("6.2.2", "legs in the corners", "mm", "s_T ≤ 200 mm, and b_min/3 where the core must be confined")

HOOK_CAUTION = (
    "Isaković and Fischinger saw 90° hooks open once the cover had spalled, in a test at η_k = 0.11, "
    "and advise against them under any load."
)


def buckling_measures(zone: HingeZone, confined: bool) -> Iterator[Measure]:
    shape, layout = zone.section.shape, zone.layout
    tensile_ratio = materials.STEEL_CLASSES[shape.steel_class][0]
    delta, diameter = detailing.buckling_factor(tensile_ratio), layout.bar_diameter / MM
    terms = (Term("δ", delta), Term("f_tk/f_yk", tensile_ratio), Term("d_bL", diameter, "mm"))
    yield compared(SPACING, zone.member, zone.place, shape.hoops.spacing_mm, delta * diameter, terms)
    for face in layout.faces:
        yield from _face(zone, face)
    if layout.cross_ties and layout.hook == 90:
        note = f"Alternate the hooks, both along the pier and around it. {HOOK_CAUTION}"
        yield compared(HOOKS, zone.member, zone.place, zone.eta_k, detailing.HIGH_AXIAL, note=note)
    for part, bars, advice, essential in layout.untied:
        yield Measure(UNTIED, zone.member, zone.at(part=part), bars, None, None, note=advice, in_scope=not essential)

    limit = confinement.max_leg_spacing(layout.least_core) if confined else detailing.MAX_TIE_DISTANCE
    if layout.corner_gap and layout.corner_gap > limit * (1 + ROUNDING):
        note = f"The file describes no ties within the corners. Add legs there, at most {limit / MM:.0f} mm apart."
        yield Measure(CORNERS, zone.member, zone.place, layout.corner_gap / MM, None, None, note=note)


def _face(zone: HingeZone, face: Face) -> Iterator[Measure]:
    shape, place = zone.section.shape, zone.at(face.axis, face.part)
    fys, fyt, leg = shape.fyk, shape.hoop_strengths[0], bar_area(shape.hoop_diameter) / MM**2
    held = face.held_area / MM**2
    found = [
        compared(ALTERNATE, zone.member, place, face.bars_per_tie, detailing.MAX_BARS_PER_TIE),
        compared(DISTANCE, zone.member, place, face.distance / MM, detailing.MAX_TIE_DISTANCE / MM),
    ]
    strengths = (Term("ΣA_s", held, "mm²"), Term("f_ys", fys / MPA, "MPa"), Term("f_yt", fyt / MPA, "MPa"))
    readings = ((AREA_AS_PRINTED, "s_T", face.distance), (AREA_CORRECTED, "s_L", shape.hoop_spacing))
    for rule, symbol, spacing in readings:
        note = "The stricter of the two readings of (6.10)." if spacing == max(own[2] for own in readings) else ""
        required = detailing.least_tie_area(held, spacing, fys, fyt)
        found.append(compared(rule, zone.member, place, required, leg, (Term(symbol, spacing, "m"), *strengths), note))
    if face.axis is not None:
        yield from found
        return
    for measure in found:
        doubts = (measure.rule.unconfirmed, "that a ring's inner face counts as a straight boundary")
        yield replace(measure, rule=replace(measure.rule, unconfirmed="; ".join(filter(None, doubts))))
