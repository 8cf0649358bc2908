"""Accidental torsion: a static moment about the vertical on each length of deck (EN 1998-2 4.1.5 and 4.2.2.5)."""

import numpy as np

from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.bridge.bridge import Bridge
from quakespan.ec8.modal import accidental_eccentricity
from quakespan.units import Array


def unit_torques(elastic: LinearModel) -> Array:
    """For each length of deck, the loads of 1 kN·m that its inertia would give as it turns about its centre of mass."""
    cases = np.zeros((len(elastic.decks), *elastic.masses.shape))
    for loads, deck in zip(cases, elastic.decks, strict=True):
        mass, rotary = elastic.masses[deck, 0], elastic.masses[deck, 5]
        x, y = (elastic.points[deck, :2] - np.average(elastic.points[deck, :2], axis=0, weights=mass)).T
        loads[deck, 0], loads[deck, 1], loads[deck, 5] = -mass * y, mass * x, rotary
        loads /= mass @ (x**2 + y**2) + rotary.sum()
    return cases


def eccentricities(bridge: Bridge, axis: int) -> Array:
    """e of each length of deck, for the action along x (0) or y (1)."""
    found, width = [], bridge.deck.width
    for first, last in bridge.deck_lengths:
        length = bridge.chainages[last] - bridge.chainages[first]
        skew = max(abs(support.skew_deg) for support in bridge.supports[first : last + 1])
        found.append(accidental_eccentricity(skew, width, length, (width, length)[axis]))
    return np.array(found)


def torsion_effects(elastic: LinearModel, arms: Array) -> Array:
    """By channel, for each kN of load on the deck. Each length has its eccentricity in `arms`, in the worse sense."""
    if not arms.any():
        return np.zeros(len(elastic.channels))
    masses = np.array([elastic.masses[deck, 0].sum() for deck in elastic.decks])
    return np.asarray((arms * masses / masses.sum()) @ np.abs(elastic.under(unit_torques(elastic)).values))
