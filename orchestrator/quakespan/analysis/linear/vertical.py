"""When the piers must take the vertical component of the action (EN 1998-2 4.1.7)."""

import numpy as np

from quakespan.analysis.structure import Structure
from quakespan.model.model import channel
from quakespan.sections.interaction import interaction


def piers_need_vertical(structure: Structure) -> bool:
    """Whether the piers must take the vertical component: near a fault, or where gravity bends a pier heavily.

    A site counts as of high seismicity unless it is of low.
    """
    bridge = structure.bridge
    if not bridge.piers or bridge.has_low_seismicity:
        return False
    return bridge.site.near_fault or gravity_bending(structure) > bridge.national.heavy_gravity_bending


def gravity_bending(structure: Structure) -> float:
    """The greatest M_G/M_Rd at the end of any column."""
    ratios = [0.0]
    for column in structure.columns.values():
        for end in ("base", "top"):
            names = (channel(column.name, f"{end}_{quantity}") for quantity in ("moment_x", "moment_y", "axial"))
            diagram = interaction(column.section_at(end), structure.bridge.national)
            ratios += diagram.utilisation(*(np.array([structure.gravity[name]]) for name in names)).tolist()
    return max(ratios)
