"""Steel piers: rotation against the capacity in the file, and plastic shear (EN 1998-2 4.2.4.4 and 5.7.1)."""

from dataclasses import replace

import numpy as np

from quakespan.ec8.steel import HIGH_SHEAR
from quakespan.evaluate.catalogue.piers import PLASTIC_ROTATION, STEEL_SHEAR
from quakespan.evaluate.check import Measure, ModelLimit, Origin, Term, Threshold
from quakespan.sections.hinge import Hinge, HingeState
from quakespan.sections.resistance import PlasticShear
from quakespan.units import MM, MPA, Array

STEEL_ROTATION = PLASTIC_ROTATION.worded("θ_p,E ≤ θ_p,u/γ_R,p, with steel's θ_p,u from the file")
NO_CAPACITY = "Annex E gives steel no rotation capacity. Give the section an ultimate_plastic_rotation_rad from tests."
HIGH_SHEAR_NOTE = "V_Ed is above half of V_pl,Rd and lowers the plastic moment, which the analysis leaves out."


def steel_rotation(
    member: str, place: str, hinge: Hinge, state: HingeState, axial: Array, time: Array, gamma: float
) -> Measure:
    """The plastic rotation of a steel hinge against the capacity in the file. `gamma` is γ_R,p."""
    rotation, design = state.plastic_rotation, state.plastic_capacity / gamma
    known = not np.isnan(design).any()
    ratios = rotation / design if known else rotation
    i, peak = int(np.argmax(ratios if ratios.any() else state.elastic_share)), float(rotation.max())
    terms: tuple[Term, ...] = (
        Term("θ_p,E", float(rotation[i]), "rad"),
        Term("N", float(axial[i]), "kN"),
        Term("φ_y", float(state.yield_curvature[i]), "1/m"),
    )
    if not known:
        tension, compression = hinge.section.axial_range
        # Beyond the tables' loads φ_y is not known, so nothing shows that the hinge stays elastic.
        elastic = peak == 0 and bool(tension <= axial.min() and axial.max() <= compression)
        note = NO_CAPACITY if elastic else f"The hinge yields. {NO_CAPACITY}"
        threshold = Threshold("first yield", float(state.ductility.max()), "withhold")
        return Measure(
            STEEL_ROTATION, member, place, peak, None, None, terms, float(time[i]), note, elastic, threshold=threshold
        )
    given = (Term("θ_p,u", float(state.plastic_capacity[i]), "rad"), Term("γ_R,p", gamma))
    limit = ModelLimit.ULTIMATE_ROTATION if (rotation > state.plastic_capacity).any() else None
    capacity, worst, terms = float(design[i]), float(ratios[i]), terms + given
    measure = Measure(STEEL_ROTATION, member, place, peak, capacity, worst, terms, float(time[i]), model_limit=limit)
    # A concrete hinge has the error of its whole rotation in the check of its displacement ductility.
    at_yield, share = float(state.yield_rotation[i]), float(state.elastic_share[i])
    return replace(measure, origins=(Origin("pier", share * at_yield + float(rotation[i]), (1 - share) * at_yield),))


def steel_shear(member: str, place: str, resistance: PlasticShear, shear: float, ductile: bool) -> Measure:
    """The shear in a steel column against its plastic resistance V_pl,Rd.

    Above half of V_pl,Rd the plastic moment falls. No analysis allows for that, and a `ductile` member forbids it.
    """
    terms = (Term("A_v", resistance.shear_area / MM**2, "mm²"), Term("f_yd", resistance.fyd / MPA, "MPa"))
    capacity = resistance.value * (HIGH_SHEAR if ductile else 1.0)
    covered = ductile or shear <= HIGH_SHEAR * resistance.value
    note = "" if covered else HIGH_SHEAR_NOTE
    measure = Measure(STEEL_SHEAR, member, place, shear, capacity, shear / capacity, terms, note=note, in_scope=covered)
    half = Threshold("half of the plastic shear", shear / (HIGH_SHEAR * resistance.value), "withhold")
    return measure if ductile else replace(measure, threshold=half)
