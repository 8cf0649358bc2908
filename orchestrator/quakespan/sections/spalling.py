"""The curvature at which a concrete section's cover spalls, for any axial load and direction of bending."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from quakespan.ec8.materials import UNCONFINED_ULTIMATE_STRAIN
from quakespan.sections.moment_curvature import limit_curvature
from quakespan.sections.section import ConcreteSection, depth_of
from quakespan.sections.strips import Strips
from quakespan.sections.surface import CurvatureSurface, curvature_surface
from quakespan.units import Array


def face_curvatures(section: ConcreteSection, axials: Array, angle: float, strains: tuple[float, float]) -> Array:
    """The curvatures at which the face reaches the first strain in compression, or a bar the second in tension."""
    strips = Strips(((zone.law, zone.fibres) for zone in section.zones), angle, section.geometry.strips)
    face, bar = depth_of(section.geometry.outline, angle).max(), depth_of(section.bars, angle).min()
    return limit_curvature(strips, axials, (face, strains[0]), (bar, -strains[1]))[0]


@lru_cache(maxsize=256)
def spalling_surface(section: ConcreteSection) -> CurvatureSurface:
    """The section's tables, with the curvature at ε_cu1 on the face in place of φ_u."""
    surface, strains = curvature_surface(section), (UNCONFINED_ULTIMATE_STRAIN, section.steel.ultimate_strain)
    (dx, dy), angles = surface.depths, surface.angles
    true_angles = np.arctan2(np.sin(angles) / dy, np.cos(angles) / dx) * (not section.geometry.round)
    table = np.array([face_curvatures(section, surface.axials, float(angle), strains) for angle in true_angles]).T
    table /= np.hypot(np.cos(angles) / dx, np.sin(angles) / dy)
    return replace(surface, ultimate_axials=surface.axials, ultimates=table, steep=False)
