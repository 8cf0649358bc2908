"""A concrete section at its design resistance, and the curvature ductility that it has with no confinement."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quakespan.bridge.national import National
from quakespan.sections.laws import Law, ParabolaRectangle, Steel
from quakespan.sections.resistance import design_concrete
from quakespan.sections.section import ConcreteSection, depth_of
from quakespan.sections.strips import Strips, first_crossing
from quakespan.units import Array

SCAN, HALVINGS = 24, 6


class UltimateState(NamedTuple):
    """A section's state with its extreme fibre at ε_cu2, in kN and m."""

    curvature: float  # φ_u
    yield_curvature: float  # φ_y: on the line through first yield, at M_Rd. φ_u if no bar yields in tension
    moment: float
    tension: float  # the resultant of the bars in tension

    @property
    def ductility(self) -> float:
        return self.curvature / self.yield_curvature


@dataclass(frozen=True)
class _Bending:
    """A section bent about one axis. Equal for sections that differ only in the hoops' spacing and legs."""

    section: ConcreteSection = field(compare=False)
    places: Hashable
    concrete: ParabolaRectangle
    steel: Steel
    axis: int

    def depths(self, points: Array) -> Array:
        return depth_of(points, self.axis * math.pi / 2)


def _bending(section: ConcreteSection, national: National, axis: int) -> _Bending:
    geometry, fyd = section.geometry, section.shape.fyk / national.gamma_s
    places = tuple(points.tobytes() for points in (section.bars, geometry.outline, *geometry.holes))
    return _Bending(section, places, design_concrete(section, national), Steel(fyd, fyd, 1.0), axis)


@lru_cache(maxsize=128)
def _strips(bending: _Bending) -> Strips:
    section = bending.section
    zones: list[tuple[Law, Array]] = [
        (bending.concrete, np.vstack([section.core_fibres, section.cover_fibres])),
        (bending.concrete, section.bars * (1, 1, -1)),
        (bending.steel, section.bars),
    ]
    return Strips(zones, bending.axis * math.pi / 2, section.geometry.strips)


def _root(rising: Callable[[Array], Array], low: float, high: float) -> float:
    return float(first_crossing(rising, np.array([low]), np.array([high]), SCAN, HALVINGS)[0])


@lru_cache(maxsize=1024)
def _ultimate(bending: _Bending, axial: float) -> UltimateState | None:
    strips, bars, crushing = _strips(bending), bending.section.bars, bending.concrete.ultimate_strain
    top, depths = float(bending.depths(bending.section.geometry.outline).max()), bending.depths(bars)

    def crushed(log_depth: Array) -> tuple[Array, Array]:
        curvature = crushing / np.exp(log_depth)
        return crushing - curvature * top, curvature

    ends = np.log([2e-4 * top, 2 * top])  # of the neutral axis's depth
    least, most = strips.axial(*crushed(ends))
    if not least < axial < most:
        return None
    centre, curvature = crushed(np.array(_root(lambda x: strips.axial(*crushed(x)) - axial, *ends)))
    moment, strains = float(strips.moment(centre, curvature)), centre + curvature * depths
    tension = float(np.maximum(-bending.steel(strains), 0.0) @ bars[:, 2])

    def yielding(trial: Array) -> tuple[Array, Array]:
        return -bending.steel.yield_strain - trial * depths.min(), trial

    at_yield = float(curvature)
    if strains.min() < -bending.steel.yield_strain:
        limit = (crushing + bending.steel.yield_strain) / (top - depths.min())
        first = _root(lambda trial: strips.axial(*yielding(trial)) - axial, 0.0, limit)
        at_yield = min(first * max(moment / float(strips.moment(*yielding(np.array(first)))), 1.0), at_yield)
    return UltimateState(float(curvature), at_yield, moment, tension)


def ultimate(section: ConcreteSection, national: National, axis: int, axial: float) -> UltimateState | None:
    """The ultimate state for sway along x (0) or y (1).

    It is None if the axial load leaves no neutral axis within the section.
    """
    return _ultimate(_bending(section, national, axis), axial)


@lru_cache(maxsize=1024)
def _centre_strain(bending: _Bending, axial: float, curvature: float) -> float:
    strips, reach = _strips(bending), curvature * bending.section.geometry.depths[bending.axis] / 2
    margin = bending.concrete.ultimate_strain + bending.steel.yield_strain
    return _root(
        lambda strain: strips.axial(strain, np.full_like(strain, curvature)) - axial, -reach - margin, reach + margin
    )


def greatest_strain(
    section: ConcreteSection, national: National, axis: int, axial: float, curvature: float, points: Array
) -> float:
    """The greatest compressive strain among the points at that curvature, if the concrete holds f_cd beyond ε_cu2."""
    bending = _bending(section, national, axis)
    return _centre_strain(bending, axial, curvature) + curvature * float(bending.depths(points).max())
