"""Abutments and piers, from the ground up to the deck or to what carries its bearings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quakespan.bridge.supports import Abutment, Foundation, Pier
from quakespan.ec8 import modelling, water
from quakespan.model.assembly import RIGID_SPRINGS, ModelAssembly
from quakespan.model.column import Column
from quakespan.model.column_elements import add_column
from quakespan.model.fibre_section import CRACKED_TORSION
from quakespan.model.layout import SupportLine
from quakespan.model.model import Point
from quakespan.model.options import ModelOptions
from quakespan.sections.geometry import rectangle_torsion

PIN = (*RIGID_SPRINGS[:3], 0.0, 0.0, RIGID_SPRINGS[5])
CLOSEST_NODES = 0.25  # m along a cap beam; anything nearer shares a node


@dataclass(frozen=True)
class Seat:
    """The nodes that carry a support's bearings, by their offset along its line. `ground` is a node under it."""

    nodes: dict[float, int]
    ground: int

    def nearest(self, offset: float) -> int:
        return self.nodes[min(self.nodes, key=lambda place: abs(place - offset))]


def add_abutment(assembly: ModelAssembly, abutment: Abutment, line: SupportLine, options: ModelOptions) -> Seat:
    ground = assembly.ground(line.centre, abutment.name)
    return Seat({0.0: _add_footing(assembly, ground, abutment.foundation, line.facing, options)}, ground)


def _add_footing(
    assembly: ModelAssembly, ground: int, springs: Foundation | None, facing: float, options: ModelOptions
) -> int:
    if springs is None:
        return ground
    # Swaying across turns a footing about the axis along.
    given = (
        *(springs.along_kn_per_m, springs.across_kn_per_m, springs.vertical_kn_per_m),
        *(springs.rocking_across_knm_per_rad, springs.rocking_along_knm_per_rad, springs.twist_knm_per_rad),
    )
    along, across = options.frequencies
    frequencies = (along, across, max(along, across), across, along, across)
    dashpots = [2 * springs.damping_ratio * (k or 0.0) / omega for k, omega in zip(given, frequencies, strict=True)]
    footing = assembly.node(assembly.points[ground])
    stiffness = [k or rigid for k, rigid in zip(given, RIGID_SPRINGS, strict=True)]
    assembly.springs(ground, footing, facing, stiffness, dashpots)
    assembly.add_mass_and_weight(footing, springs.mass_t)
    return footing


def add_pier(
    assembly: ModelAssembly,
    pier: Pier,
    columns: Sequence[Column],
    line: SupportLine,
    deck_node: int,
    options: ModelOptions,
) -> Seat:
    """Add a pier's footings, columns and cap, and return its seat.

    `deck_node` is the node that a monolithic pier is built into. The deck's diaphragm is taken to be rigid.
    """
    depth = pier.cap.depth_m if pier.cap else 0.0
    if pier.monolithic:
        heads = {0.0: deck_node}
    elif len(columns) == 1:
        heads = {columns[0].offset: assembly.node(line.at(columns[0].offset, rise=-depth / 2))}
    else:
        heads = _add_cap(assembly, pier, columns, line)
    grounds = [assembly.ground(line.at(column.offset, rise=-depth - column.height), pier.name) for column in columns]
    seat = Seat(heads, grounds[0])
    for column, ground in zip(columns, grounds, strict=True):
        base = _add_footing(assembly, ground, pier.foundation, line.facing, options)
        top = assembly.offset(seat.nearest(column.offset), line.at(column.offset, rise=-depth))
        inner = [
            assembly.node(line.at(column.offset, rise=level - depth - column.height)) for level in column.levels[1:-1]
        ]
        ends = [
            _pinned(assembly, node, line.facing) if fixity == "pinned" else node
            for node, fixity in ((base, pier.base), (top, pier.top))
        ]
        nodes, fibres = [ends[0], *inner, ends[1]], options.fibres_across
        add_column(assembly, column, nodes, line.facing, fibres, options.p_delta, tolerance=options.element_tolerance)
        _add_column_mass(assembly, column, [base, *inner, top], pier.water_depth_m, line.facing)
    if len(heads) == 1:
        assembly.add_mass_and_weight(seat.nearest(0.0), _cap_mass(pier, columns) + pier.head_mass_t)
    return seat


def _pinned(assembly: ModelAssembly, node: int, facing: float) -> int:
    free = assembly.node(assembly.points[node])
    assembly.springs(node, free, facing, PIN)
    return free


def _add_column_mass(
    assembly: ModelAssembly, column: Column, nodes: list[int], water_depth: float, facing: float
) -> None:
    water_mass = np.array(added_mass(column, facing))
    for mass, pair, (low, high) in zip(column.segment_masses, pairwise(nodes), pairwise(column.levels), strict=True):
        length = high - low
        immersed = np.clip(water_depth - low, 0, length)
        for node, share in zip(pair, (1 - immersed / 2 / length, immersed / 2 / length), strict=True):
            x, y, z = mass / 2 + water_mass * immersed * share
            assembly.add_mass(node, (x, y, z))


def added_mass_in_column_axes(column: Column) -> tuple[float, float]:
    """The added mass of water per metre, along the column's own x and y.

    A shape that is not round counts as its bounding box.
    """
    x, y = column.section.geometry.depths
    if column.section.geometry.round:
        return water.circular_added_mass(x), water.circular_added_mass(x)
    return water.rectangular_added_mass(x, y), water.rectangular_added_mass(y, x)


def added_mass(column: Column, facing: float) -> Point:
    """The added mass of water per metre, along the model's axes.

    A node's mass has no cross terms, so a turned pier may be refused.
    """
    (x, y), sin2 = added_mass_in_column_axes(column), math.sin(facing) ** 2
    return x + (y - x) * sin2, y + (x - y) * sin2, 0.0


def cap_length(pier: Pier, columns: Sequence[Column]) -> float:
    places = [column.offset for column in columns] + [y for row in pier.bearings for y in row.positions]
    given = pier.cap.length_m if pier.cap else None
    return given or max(places) - min(places) + columns[0].top_section.geometry.depths[1]


def _cap_mass(pier: Pier, columns: Sequence[Column]) -> float:
    if pier.cap is None:
        return 0.0
    return modelling.CONCRETE_DENSITY * pier.cap.width_m * pier.cap.depth_m * cap_length(pier, columns)


def _add_cap(assembly: ModelAssembly, pier: Pier, columns: Sequence[Column], line: SupportLine) -> dict[float, int]:
    """Add a cap as an elastic beam with a node at each column and each bearing. Return the nodes by their offset."""
    cap, places = pier.cap, [column.offset for column in columns]
    assert cap is not None
    for place in (y for row in pier.bearings for y in row.positions):
        if min(abs(place - other) for other in places) > CLOSEST_NODES:
            places.append(place)
    nodes = {place: assembly.node(line.at(place, rise=-cap.depth_m / 2)) for place in sorted(places)}
    modulus, (b, h) = cap.modulus, (cap.width_m, cap.depth_m)
    inertias = (cap.stiffness_factor * b * h**3 / 12, cap.stiffness_factor * h * b**3 / 12)
    section = (b * h, modulus, modulus / 2.4, CRACKED_TORSION * rectangle_torsion(b, h), *inertias)
    axes = assembly.define("geomTransf", "Linear", 0.0, 0.0, 1.0)
    per_metre = (_cap_mass(pier, columns) + pier.head_mass_t) / (max(places) - min(places))
    for (start, first), (end, second) in pairwise(nodes.items()):
        beam = assembly.define("element", "elasticBeamColumn", first, second, *section, axes)
        assembly.add_element_weight(beam, per_metre, end - start, up=(0.0, 0.0, 1.0))
        for node in (first, second):
            assembly.add_mass(node, per_metre * (end - start) / 2)
    return nodes
