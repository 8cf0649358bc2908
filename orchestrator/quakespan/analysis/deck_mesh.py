"""Chooses the number of elements in each span of the nonlinear model."""

import math

from quakespan.analysis.modes import LEAST_SHARE, ModalDemands
from quakespan.bridge.bridge import Bridge
from quakespan.model.fidelity import FIDELITY_SETTINGS, Fidelity

VERTICAL_ELEMENTS = 2  # more in a span, for the deck's vertical modes
MOST_PHASE = 1.7  # rad, of a wave of twist over one span, for the standard mesh: fitted to benchmarks/accuracy.py


def elements_per_span(bridge: Bridge, demands: ModalDemands | None, fidelity: Fidelity, vertical: bool) -> int:
    """The fidelity's own number, or the reference's where a mode that matters may twist the deck in short waves.

    Lumped masses follow bending well. In torsion the period's error grows as the square of an element's length.
    """
    count = FIDELITY_SETTINGS[fidelity].elements_per_span
    if demands:
        shortest = demands.periods[demands.shares[:, :2].max(axis=1) >= LEAST_SHARE].min(initial=math.inf)
        deck = bridge.deck
        crossing = max(  # the time that a wave of twist takes to cross a span
            span.length_m
            * span.polar_radius_m
            * math.sqrt(span.mass_t_per_m / (deck.shear_modulus * deck.torsion_share * span.torsion_m4))
            for span in map(deck.span, range(len(deck.spans_m)))
        )
        if 2 * math.pi * crossing / shortest > MOST_PHASE:
            count = FIDELITY_SETTINGS["reference"].elements_per_span
    return count + (VERTICAL_ELEMENTS if vertical else 0)
