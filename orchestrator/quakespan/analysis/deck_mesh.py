"""Chooses the number of elements in each span of the nonlinear model."""

import math

import numpy as np

from quakespan.analysis.modes import ModalDemands
from quakespan.bridge.bridge import Bridge
from quakespan.model.fidelity import FIDELITY_SETTINGS, Fidelity

VERTICAL_ELEMENTS = 2  # more in a span, for the deck's vertical modes
ELEMENTS_PER_RADIAN = 3.2  # of a wave of twist, in a mode that gives the whole of a demand, at the standard fidelity


def elements_per_span(bridge: Bridge, demands: ModalDemands | None, fidelity: Fidelity, vertical: bool) -> int:
    """The fidelity's own number, or more where a mode that matters may twist the deck in short waves.

    Lumped masses follow bending well. In torsion the period's error grows as the square of an element's length.
    """
    count, standard, most = (FIDELITY_SETTINGS[name].elements_per_span for name in (fidelity, "standard", "reference"))
    if demands:
        frequency = (2 * np.pi / demands.periods * np.sqrt(demands.shares[:, :2].max(axis=1))).max(initial=0.0)
        deck = bridge.deck
        crossing = max(  # the time that a wave of twist takes to cross a span
            span.length_m
            * span.polar_radius_m
            * math.sqrt(span.mass_t_per_m / (deck.shear_modulus * deck.torsion_share * span.torsion_m4))
            for span in map(deck.span, range(len(deck.spans_m)))
        )
        count = min(max(count, math.ceil(ELEMENTS_PER_RADIAN * frequency * crossing * count / standard)), most)
    return count + (VERTICAL_ELEMENTS if vertical else 0)
