"""Spatial variability by the displacement sets A and B (EN 1998-2 3.3)."""

from dataclasses import dataclass

import numpy as np

from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.ec8.action import spatial
from quakespan.model.layout import BridgeLayout
from quakespan.units import Array


@dataclass(frozen=True, eq=False)
class SpatialVariabilityEffects:
    """The displacement sets A and B, the d_g and L_g that give them, and their effects."""

    dg: float
    lg: float
    set_a: Array  # by support, from the first
    set_b: Array
    effects: Array  # (x, y) × channel: the worse of the sets, without its sign


def variability(linear_model: LinearModel) -> SpatialVariabilityEffects | None:
    """The effects of spatial variability, or None if they are not required.

    They use the largest d_g and the least L_g of the ground types, and set A from either end.
    """
    bridge, national = linear_model.bridge, linear_model.bridge.national
    if not bridge.varies_in_space:
        return None
    dg, lg = bridge.spectrum.ground_displacement, bridge.uncorrelated_distance
    places = np.array([BridgeLayout(bridge).line(support).centre[:2] for support in bridge.supports])
    sets = [spatial.set_a(np.linalg.norm(places - places[end], axis=1), dg, lg) for end in (0, -1)]
    sets.append(spatial.set_b(bridge.deck.spans_m, bridge.grounds, dg, lg, (national.beta_r, national.beta_r_mixed)))
    values = linear_model.displaced(np.array([np.outer(moved, np.eye(2)[axis]) for axis in (0, 1) for moved in sets]))
    return SpatialVariabilityEffects(dg, lg, sets[0], sets[-1], np.abs(values).reshape(2, len(sets), -1).max(axis=1))
