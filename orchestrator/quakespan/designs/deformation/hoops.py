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
from quakespan.evaluate.linear.piers import halves
from quakespan.evaluate.linear.shear import ShearDemand, shear_place
from quakespan.evaluate.rules.shear import planes
from quakespan.sections.section import ConcreteSection

LIFE_SAFETY = PLASTIC_ROTATION.worded("θ_p ≤ θ_p,u/γ, at the life-safety level")
SHORT_OF_COLLAPSE = 0.55  # a hinge collapses beyond 2·θ_p,u


def add_histories(
    requirements: Requirements, structure: Structure, life: LevelResponse, collapse: LevelResponse
) -> None:
    """Hinges are detailed for the μ_φ that they reach. Capacity design still sets the least shear."""
    for i, row in enumerate(requirements.rows):
        if isinstance(row.need, HingeZone) and row.need.ductile:
            zone = replace(row.need, found_ductility=collapse.design(row.column.name, row.end, "μ_φ"))
            requirements.rows[i] = row._replace(need=zone)
    requirements.rows.extend((*_shears(structure, life), *_rotations(structure, life, collapse)))


def _shears(structure: Structure, life: LevelResponse) -> Iterator[Requirement]:
    """The method's own rule, and that of EN 1998-2 for response histories."""
    factor, gamma = structure.bridge.design.deformation.shear_factor, structure.bridge.national.gamma_bd1
    for column in structure.columns.values():
        hinged = any(life.greatest(column.name, end, "θ_p") > 0 for end in column.hinges)
        for (place, axis), end in product(planes(column.section), halves(column)):
            usual, most = life.design(column.name, place, "V"), life.greatest(column.name, place, "V")
            where, terms = shear_place(column, end, place), (Term("V", usual, "kN"), Term("γ_v", factor))
            own = ShearDemand(column.support, where, axis or 0, factor * usual, 1.0, hinged, terms)
            yield Requirement("γ_v·V at the life-safety level", column, end, own)
            yield Requirement("greatest V at that level", column, end, replace(own, force=most, gamma=gamma, terms=()))


def _rotations(structure: Structure, life: LevelResponse, collapse: LevelResponse) -> Iterator[Requirement]:
    """The whole rotation is set against the capacity along each axis, whatever its direction."""
    for column in (own for own in structure.columns.values() if isinstance(own.section, ConcreteSection)):
        for end, hinge in column.hinges.items():
            key = (column.name, end)
            for rule, shaken, rotation, gamma in (
                (LIFE_SAFETY, life, life.design(*key, "θ_p"), structure.bridge.national.gamma_rp),
                (ULTIMATE_ROTATION, collapse, collapse.design(*key, "θ_p"), 1.0),
                (WORST_RECORD_ROTATION, collapse, collapse.greatest(*key, "θ_p"), SHORT_OF_COLLAPSE),
            ):
                for axis in (0, 1):
                    need = (rotation, gamma, round(shaken.design(*key, "N")), axis, hinge.shear_spans)
                    case = f"{shaken.level.name} level, {('along', 'across')[axis]}"
                    yield Requirement(case, column, end, RotationDemand(rule, column.support, column.place(end), *need))
