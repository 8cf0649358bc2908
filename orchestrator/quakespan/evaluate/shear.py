"""Shear in the piers, from the set's maximum (EN 1998-2 4.2.4.4 and 5.6.3.4)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakespan.analysis.response import Response
from quakespan.bridge.supports import Pier
from quakespan.ec8.hinges import SHORT_SHEAR_RATIO
from quakespan.evaluate.check import Measure, Rule, Term
from quakespan.evaluate.steel import steel_shear
from quakespan.model.column import Column
from quakespan.sections.resistance import PlasticShear, ShearResistance, hinge_shear, member_shear
from quakespan.sections.section import ConcreteSection, Section
from quakespan.units import MM, MPA, Array

SHEAR = Rule(
    "5.6.3.4",
    "shear",
    "kN",
    "γ_Bd1·max V_E ≤ min(V_Rd,s, V_Rd,max), with V_Rd,s = A_sw/s·z·f_ywd and V_Rd,max = b_w·z·ν·f_cd/2 on the core",
    brittle=True,
    unconfirmed="γ_Bd1 on the greatest shear, and b_w and d of any section but a solid rectangle",
)
OUTSIDE = replace(
    SHEAR,
    clause="5.6.3.3",
    name="shear outside the hinges",
    formula="γ_Bd1·max V_E ≤ min(V_Rd,s, V_Rd,max) of EN 1992-1-1 on the whole section, with 1 ≤ cot θ ≤ 2.5",
)
SLIDING = Rule("5.6.3.4", "diagonal tension and sliding", "kN", "", brittle=True)


def planes(section: Section) -> list[tuple[str, int | None]]:
    """Where a section is checked in shear: along each axis, or if it is round in any direction."""
    return [("", None)] if section.geometry.round else [("along", 0), ("across", 1)]


def shear_in(response: Response, column: Column, end: str, axis: int | None) -> Array:
    forces = response.shears(column.name, end)
    return np.asarray(np.hypot(*forces) if axis is None else np.abs(forces[axis]))


def resistance_terms(resistance: ShearResistance) -> tuple[Term, ...]:
    return (
        Term("V_Rd,s", resistance.hoops, "kN"),
        Term("V_Rd,max", resistance.strut, "kN"),
        Term("A_sw", resistance.legs_area / MM**2, "mm²"),
        Term("s", resistance.spacing / MM, "mm"),
        Term("z", resistance.lever_arm, "m"),
        Term("b_w", resistance.width, "m"),
        Term("cot θ", resistance.cot_theta),
        Term("f_ywd", resistance.fywd / MPA, "MPa"),
        Term("f_cd", resistance.fcd / MPA, "MPa"),
    )


def sliding_measures(response: Response, column: Column) -> Iterator[Measure]:
    least = min((min(hinge.shear_ratios) for hinge in column.hinges.values()), default=SHORT_SHEAR_RATIO)
    if least < SHORT_SHEAR_RATIO and isinstance(column.section, ConcreteSection):
        note = f"α_s = {least:.2f} is below 2, so these checks of EN 1998-1 are left to the engineer."
        demand = response.structure.bridge.national.gamma_bd1 * shear_in(response, column, "base", None).max()
        yield Measure(SLIDING, column.support, column.label, float(demand), None, None, note=note)


def shear_measures(response: Response) -> Iterator[Measure]:
    for column in response.structure.columns.values():
        pier = response.structure.bridge.support(column.support)
        assert isinstance(pier, Pier)
        for place, axis in planes(column.section):
            for spacing in [None, *([pier.hoops_outside.spacing_mm] if pier.hoops_outside else [])]:
                ends = (_shear(response, column, end, column.place(place), axis, spacing) for end in ("base", "top"))
                yield max(ends, key=lambda measure: measure.utilisation or 0.0)
        yield from sliding_measures(response, column)


def _shear(
    response: Response, column: Column, end: str, place: str, axis: int | None, outside: float | None
) -> Measure:
    """In the hinge, or with the hoops at the spacing `outside` it."""
    national, section = response.structure.bridge.national, column.section_at(end)
    shear, resistance = shear_in(response, column, end, axis), hinge_shear(section, national, axis or 0)
    peak, time = float(shear.max()), response.time[shear.argmax()]
    if isinstance(resistance, PlasticShear):
        return steel_shear(column.support, place, resistance, peak, time, national.gamma_bd1)
    if outside and isinstance(section, ConcreteSection):
        resistance = member_shear(section, national, axis or 0, outside)
    demand = national.gamma_bd1 * peak
    terms = (Term("max V_E", peak, "kN"), Term("γ_Bd1", national.gamma_bd1), *resistance_terms(resistance))
    note = f"The {end} governs." if column.top_section is not column.section else ""
    rule, ratio = OUTSIDE if outside else SHEAR, demand / resistance.value
    return Measure(rule, column.support, place, demand, resistance.value, ratio, terms, time, note)
