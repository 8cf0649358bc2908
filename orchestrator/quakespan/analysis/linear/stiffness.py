"""The effective stiffness of the piers, and the bridge as a linear analysis takes it (EN 1998-2 2.3.6.1, Annex C)."""

from functools import partial
from typing import NamedTuple

import numpy as np

from quakespan.analysis.structure import PLOTTED_MODES, Structure, prepare
from quakespan.bridge.bridge import Bridge
from quakespan.ec8 import modelling
from quakespan.ec8.materials import STEEL_MODULUS
from quakespan.model.column import Column, cracked_stiffness
from quakespan.sections.resistance import design_moment
from quakespan.sections.section import Section, SteelSection


class FlexuralRigidity(NamedTuple):
    """A section's EI for sway along one axis, and the numbers that give it."""

    effective: float
    gross: float
    terms: tuple[tuple[str, float, str], ...] = ()


def gross_stiffness(section: Section, axis: int) -> float:
    """E·I_g, of the concrete alone if it is reinforced."""
    if isinstance(section, SteelSection):
        fibres = section.plate_fibres
    else:
        fibres = np.vstack([section.core_fibres, section.cover_fibres])
    return section.shape.modulus * float(fibres[:, 2] @ fibres[:, axis] ** 2)


def flexural_rigidity(bridge: Bridge, section: Section, axial: float, axis: int) -> FlexuralRigidity:
    gross, national = gross_stiffness(section, axis), bridge.national
    if isinstance(section, SteelSection):
        return FlexuralRigidity(gross, gross)
    if (rule := bridge.analysis.effective_stiffness) != "resistance":
        secant = cracked_stiffness(section, axial)[axis]
        effective = secant if rule == "secant" else modelling.stiffness_by_curvature(gross, secant)
        return FlexuralRigidity(effective, gross, (("M_y/φ_y", secant, "kN·m²"),))
    geometry, resistance = section.geometry, design_moment(section, national, axial, axis * np.pi / 2)
    web = geometry.webs[axis]
    # d reaches the furthest bar of a round section, and the far face's bars of any other.
    depth = geometry.depths[axis] / 2 + float(np.abs(section.bars[:, 0 if geometry.round else axis]).max())
    factor = national.yield_curvature_circle if web.curved else national.yield_curvature_rectangle
    strain = section.shape.fyk / national.gamma_s / STEEL_MODULUS
    terms = (("M_Rd", resistance, "kNm"), ("ε_sy", strain, ""), ("d", depth, "m"), ("k", factor, ""))
    return FlexuralRigidity(modelling.stiffness_by_resistance(resistance, strain, depth, factor), gross, terms)


def _column_stiffness(bridge: Bridge, column: Column) -> tuple[float, float]:
    lower, upper = (
        (
            flexural_rigidity(bridge, section, column.axial, 0).effective,
            flexural_rigidity(bridge, section, column.axial, 1).effective,
        )
        for section in (column.section, column.top_section)
    )
    return column.in_series(lower, upper)


def prepare_linear(bridge: Bridge) -> Structure:
    """The structure for a linear analysis.

    It has Annex C's stiffness, and the standard's damping for any rubber that the file gives no damping.
    """
    bridge = bridge.with_damped_rubber()
    return prepare(bridge, vertical=True, stiffness=partial(_column_stiffness, bridge), modes=PLOTTED_MODES)
