"""The shear and the confinement that the response histories ask for (steps 6 and 7)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from quakespan.analysis.structure import Structure
from quakespan.designs.deformation.levels import LevelResponse
from quakespan.designs.requirements import Requirement, Requirements
from quakespan.designs.rotation import RotationDemand
from quakespan.evaluate.catalogue.designs import ULTIMATE_ROTATION, WORST_RECORD_ROTATION
from quakespan.evaluate.catalogue.piers import PLASTIC_ROTATION
from quakespan.evaluate.check import Term
from quakespan.evaluate.linear.detailing.hinge_zones import HingeZone
from quakespan.evaluate.linear.piers import distinct_ends
from quakespan.evaluate.linear.shear import ShearDemand, shear_place
from quakespan.evaluate.rules.shear import shear_planes
from quakespan.sections.section import ConcreteSection

LIFE_SAFETY = PLASTIC_ROTATION.worded("θ_p ≤ θ_p,u/γ, at the life-safety level")
SHORT_OF_COLLAPSE = 0.55  # a hinge collapses beyond 2·θ_p,u


def add_history_demands(
    requirements: Requirements, structure: Structure, life: LevelResponse, collapse: LevelResponse
) -> None:
    """Adds the shears and rotations of the response histories to the requirements.

    Hinges are detailed for the μ_φ that they reach. Capacity design still sets the least shear.
    """
    for i, row in enumerate(requirements.rows):
        if isinstance(row.demand, HingeZone) and row.demand.ductile:
            zone = replace(row.demand, history_ductility=collapse.design_value(row.column.name, row.end, "μ_φ"))
            requirements.rows[i] = row._replace(demand=zone)
    requirements.rows.extend((*_shears(structure, life), *_rotations(structure, life, collapse)))


def _shears(structure: Structure, life: LevelResponse) -> Iterator[Requirement]:
    """The shears by the method's own rule, and by that of EN 1998-2 for response histories."""
    factor, gamma = structure.bridge.design.deformation.shear_factor, structure.bridge.national.gamma_bd1
    for column in structure.columns.values():
        hinged = any(life.greatest(column.name, end, "θ_p") > 0 for end in column.hinges)
        for (place, axis), end in product(shear_planes(column.section), distinct_ends(column)):
            key = (column.name, place, "V")
            design_shear, peak_shear = life.design_value(*key), life.greatest(*key)
            where, terms = shear_place(column, end, place), (Term("V", design_shear, "kN"), Term("γ_v", factor))
            shear = ShearDemand(column.support, where, axis or 0, factor * design_shear, 1.0, hinged, terms)
            yield Requirement("γ_v·V at the life-safety level", column, end, shear)
            peak = replace(shear, force=peak_shear, gamma=gamma, terms=())
            yield Requirement("greatest V at that level", column, end, peak)


def _rotations(structure: Structure, life: LevelResponse, collapse: LevelResponse) -> Iterator[Requirement]:
    """The plastic rotations of the hinges. Each is set in full against both axes, whatever its direction."""
    for column in (column for column in structure.columns.values() if isinstance(column.section, ConcreteSection)):
        for end, hinge in column.hinges.items():
            key, place, spans = (column.name, end), column.place(end), hinge.shear_spans
            for rule, response, rotation, gamma in (
                (LIFE_SAFETY, life, life.design_value(*key, "θ_p"), structure.bridge.national.gamma_rp),
                (ULTIMATE_ROTATION, collapse, collapse.design_value(*key, "θ_p"), 1.0),
                (WORST_RECORD_ROTATION, collapse, collapse.greatest(*key, "θ_p"), SHORT_OF_COLLAPSE),
            ):
                axial = round(response.design_value(*key, "N"))
                for axis, direction in enumerate(("along", "across")):
                    demand = RotationDemand(rule, column.support, place, rotation, gamma, axial, axis, spans)
                    yield Requirement(f"{response.level.name} level, {direction}", column, end, demand)
