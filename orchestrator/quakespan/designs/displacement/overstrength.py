"""Raises the capacity design shear where a hinge's probable strength is more than γ_o·M_Rd."""

import math
from dataclasses import replace
from functools import cache

from quakespan.analysis.linear.behaviour_factor import normalised_axial
from quakespan.analysis.linear.mechanism import overstrength
from quakespan.designs.requirements import Requirements
from quakespan.evaluate.check import Term
from quakespan.evaluate.linear.shear import ShearDemand
from quakespan.model.column import Column
from quakespan.sections.moment_curvature import moment_curvatures
from quakespan.sections.resistance import design_moment


def add_probable_strength(requirements: Requirements) -> None:
    """Raises the shears of hinged columns in proportion to their probable strength.

    A well confined hinge at a large rotation can outgrow γ_o, and a response history would then fail its shear.
    """
    bridge = requirements.bridge

    @cache
    def strength_ratio(column: Column, axis: int) -> float:
        ratios, angle = [1.0], axis * math.pi / 2
        for end, hinge in column.hinges.items():
            (curve,) = moment_curvatures(hinge.section, [column.axial], angle, points=(1, 24))
            factor = overstrength(bridge, column, end, normalised_axial(column, end, column.axial))
            resistance = design_moment(hinge.section, bridge.national, column.axial, angle)
            ratios.append(curve.moment.max() / (factor * resistance))
        return float(max(ratios))

    for i, row in enumerate(requirements.rows):
        demand = row.demand
        if isinstance(demand, ShearDemand) and demand.hinged and (ratio := strength_ratio(row.column, demand.axis)) > 1:
            terms = (*demand.terms, Term("probable peak moment over γ_o·M_Rd", ratio))
            requirements.rows[i] = row._replace(demand=replace(demand, force=ratio * demand.force, terms=terms))
