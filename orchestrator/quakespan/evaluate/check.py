"""A check is a value: what was compared, under which clause, with what result."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

Verdict = Literal["pass", "fail", "not-checked"]


class Term(NamedTuple):
    """A number that went into a check."""

    symbol: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class Rule:
    """What is checked. `unconfirmed` names any part of it that has not been compared with the standard's text."""

    clause: str
    name: str
    unit: str
    formula: str
    brittle: bool = False  # takes the set's maximum, however many motions there are
    unconfirmed: str = ""


@dataclass(frozen=True)
class Measure:
    """One member against one rule in one response. Without a `capacity` there is nothing to compare it with."""

    rule: Rule
    member: str
    place: str  # within the member, such as "base"
    demand: float
    capacity: float | None
    utilisation: float | None
    terms: tuple[Term, ...] = ()
    time: float | None = None
    note: str = ""
    in_scope: bool = True  # False if the rule does not cover this response, so that it cannot pass


@dataclass(frozen=True)
class Step:
    """A figure that is worked out for information, or on the way to a check. `member` is empty for the bridge."""

    rule: Rule
    member: str
    place: str
    value: float
    terms: tuple[Term, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Check:
    """One member against one rule under the whole action. Numbers that are not known are NaN."""

    clause: str
    member: str
    check: str
    demand: float
    capacity: float
    unit: str
    utilisation: float
    verdict: Verdict
    kind: str  # the rule's name, without the place
    basis: str = ""  # such as "mean of 7 motions"
    governing: str = ""  # the worst case, to which `terms` belong
    formula: str = ""
    terms: tuple[Term, ...] = ()
    cases: tuple[tuple[str, float, float], ...] = ()  # each case's name, demand and utilisation
    note: str = ""
    unconfirmed: str = ""
    withholds_verdict: bool = False  # the bridge cannot pass while this is not checked
    bound: str = ""  # of the devices' properties, which governs


def cited(clause: str) -> str:
    """A clause of the standard, unless it is a place in Kappos (2015)."""
    return clause if clause.startswith("Kappos") else f"clause {clause}"


def as_check(measure: Measure) -> Check:
    rule, (capacity, ratio) = (
        measure.rule,
        (math.nan if v is None else v for v in (measure.capacity, measure.utilisation)),
    )
    return Check(
        clause=rule.clause,
        member=measure.member,
        check=f"{rule.name}, {measure.place}" if measure.place else rule.name,
        demand=measure.demand,
        capacity=capacity,
        unit=rule.unit,
        utilisation=ratio,
        verdict="not-checked" if math.isnan(ratio) else "pass" if ratio <= 1 else "fail",
        kind=rule.name,
        formula=rule.formula,
        terms=measure.terms,
        note=measure.note,
        unconfirmed=rule.unconfirmed,
    )


def withheld(check: Check, note: str) -> Check:
    """The rule does not cover this case, so the bridge cannot pass."""
    return replace(check, verdict="not-checked", utilisation=math.nan, note=note, withholds_verdict=True)
