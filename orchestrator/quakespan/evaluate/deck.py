"""The deck against the resistances that the file gives (EN 1998-2 5.6.3.6 and 5.7.2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from quakespan.analysis.response import Response
from quakespan.evaluate.check import Measure, Rule
from quakespan.evaluate.devices.gauge import Terms, peak_measure
from quakespan.model.deck import span_name


class DeckEffect(NamedTuple):
    rule: Rule
    key: str  # in [deck.resistance]
    recorded_as: str
    sense: float = 0.0  # that counts; both if none


def _rule(name: str, symbol: str) -> Rule:
    unit, brittle = ("kN", True) if symbol == "V" else ("kNm", symbol == "T")
    return Rule("5.6.3.6", f"deck {name}", unit, f"{symbol}_Ed ≤ {symbol}_Rd, anywhere in the span", brittle)


EFFECTS = (
    DeckEffect(_rule("sagging", "M"), "sagging_knm", "sagging", 1.0),
    DeckEffect(_rule("hogging", "M"), "hogging_knm", "sagging", -1.0),
    DeckEffect(_rule("bending in plan", "M"), "lateral_moment_knm", "lateral_moment"),
    DeckEffect(_rule("vertical shear", "V"), "vertical_shear_kn", "vertical_shear"),
    DeckEffect(_rule("shear in plan", "V"), "lateral_shear_kn", "lateral_shear"),
    DeckEffect(_rule("torsion", "T"), "torsion_knm", "torsion"),
)


def deck_measures(response: Response) -> Iterator[Measure]:
    """None unless the file has [deck.resistance]."""
    if response.structure.bridge.deck.resistance:
        yield from deck_effects(response, response)


def deck_effects(bending: Response, brittle: Response) -> Iterator[Measure]:
    """Shears and torsion come from the second response."""
    deck = bending.structure.bridge.deck
    for index in range(len(deck.spans_m)):
        for rule, key, kind, sense in EFFECTS:
            response, given = brittle if rule.brittle else bending, deck.resistance and getattr(deck.resistance, key)
            values = response.family(span_name(index), kind)
            peaks = np.maximum(sense * values if sense else np.abs(values), 0.0).max(axis=1)
            terms: Terms = [("under gravity alone", peaks[0], rule.unit)]
            resistance, note = (
                (given[index % len(given)], "") if given else (None, f"The file gives no {key} in [deck.resistance].")
            )
            yield peak_measure(rule, ("deck", span_name(index)), response.time, peaks, resistance, terms, note)
