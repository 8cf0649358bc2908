"""The rules on the deck."""

from collections.abc import Iterator

from quakespan.analysis.structure import Structure
from quakespan.evaluate.catalogue.rule import Category, Rule, Scope, Source


def _deck(structure: Structure) -> Iterator[str]:
    yield "deck"


def _rule(rule_id: str, name: str, unit: str, symbol: str, brittle: bool) -> Rule:
    resistance = f"{symbol}_Rd/γ_Bd, with γ_Bd = 1 in a steel or composite deck" if brittle else f"{symbol}_Rd"
    return Rule(
        rule_id,
        "5.6.3.6",
        name,
        unit,
        f"{symbol}_Ed ≤ {resistance}, anywhere in the span",
        Category.DECK,
        Source.STANDARD,
        Scope("in each span", _deck),
        brittle=brittle,
        omission="The file gives no [deck.resistance].",
    )


DECK_SAGGING = _rule("deck-sagging", "deck sagging", "kNm", "M", brittle=False)
DECK_HOGGING = _rule("deck-hogging", "deck hogging", "kNm", "M", brittle=False)
DECK_LATERAL_BENDING = _rule("deck-lateral-bending", "deck bending in plan", "kNm", "M", brittle=False)
DECK_VERTICAL_SHEAR = _rule("deck-vertical-shear", "deck vertical shear", "kN", "V", brittle=True)
DECK_LATERAL_SHEAR = _rule("deck-lateral-shear", "deck shear in plan", "kN", "V", brittle=True)
DECK_TORSION = _rule("deck-torsion", "deck torsion", "kNm", "T", brittle=True)
