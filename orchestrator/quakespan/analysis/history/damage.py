"""How near each hinge is to yield, to spalling and to its ultimate rotation, as ratios that reach one there."""

from typing import Literal

import numpy as np

from quakespan.analysis.response import Response
from quakespan.sections.section import ConcreteSection
from quakespan.sections.spalling import spalling_surface
from quakespan.units import Array

Stage = Literal["yield", "spalling", "ultimate"]


def damage_ratios(response: Response, column: str, end: str) -> dict[Stage, Array]:
    """Chord rotation over that of each stage, by state. Steel does not spall, and may have no ultimate rotation."""
    state, section = response.hinges[column, end], response.structure.columns[column].section_at(end)
    rotation = state.yield_rotation * state.elastic_share + state.plastic_rotation
    limits: dict[Stage, Array] = {"yield": state.yield_rotation}
    if isinstance(section, ConcreteSection):
        _, spalling = spalling_surface(section).limits(*response.bending(column, end))
        beyond = np.maximum(spalling - state.yield_curvature, 0.0) * state.rotation_length
        limits["spalling"] = state.yield_rotation * np.minimum(spalling / state.yield_curvature, 1.0) + beyond
    if not np.isnan(state.plastic_capacity).any():
        limits["ultimate"] = state.yield_rotation + state.plastic_capacity
    return {stage: rotation / limit for stage, limit in limits.items()}
