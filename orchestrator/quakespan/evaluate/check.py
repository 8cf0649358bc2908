"""A check is a value: what was compared, under which rule, with what result."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal, NamedTuple

from quakespan.evaluate.catalogue.rule import Analysis, Category, ResponseKind, Rule

Verdict = Literal["pass", "fail", "not-checked"]
Outcome = Literal["fail", "withhold", "caveat"]
Key = tuple[Rule, str, str]  # with the member and the place in it


class Term(NamedTuple):
    """A number that went into a check."""

    symbol: str
    value: float
    unit: str = ""


class ModelLimit(Enum):
    """A way in which a response goes past what the model represents, which bears on every other result too."""

    ULTIMATE_ROTATION = auto()
    BEARING_PULLED = auto()
    BEARING_LIFTED = auto()
    TRAVEL = auto()
    GAP_CLOSED = auto()


MODEL_LIMITS = {
    ModelLimit.ULTIMATE_ROTATION: "In at least one case the hinge passes θ_p,u. The model loses no strength there, and "
    "the pier would.",
    ModelLimit.BEARING_PULLED: "In at least one case a bearing is pulled. The model holds it down, as only an anchored "
    "bearing would be.",
    ModelLimit.BEARING_LIFTED: "In at least one case a bearing lifts off. The blow as it lands is "
    "modelled only roughly.",
    ModelLimit.TRAVEL: "In at least one case a device goes past its travel. The model has no end stop.",
    ModelLimit.GAP_CLOSED: "In at least one case the gap closes. The model has no contact there; `backfill` or "
    "`pounding` adds it.",
}


class Excess(NamedTuple):
    """What follows if the demand exceeds the capacity: a failure, no verdict, or only a caveat beside the verdict."""

    outcome: Outcome = "fail"
    remedy: str = ""


FAILS = Excess()


class Threshold(NamedTuple):
    """A point in the response, such as a pier's first yield, past which a rule applies or lacks its data."""

    name: str
    ratio: float  # of the response to that point
    outcome: Outcome  # "fail" if the check is made past it, and may then fail
    kind: ResponseKind = "displacement"  # whose error the ratio has


class Origin(NamedTuple):
    """The larger response of which a demand is only the part past a gap, or past the weight on a bearing.

    The demand inherits the error of that whole response. Every number is in the demand's unit.
    """

    kind: ResponseKind
    size: float
    reserve: float = 0.0  # how much it must change before the demand does
    full_blow: float = math.inf  # the force if a contact took all the energy of the motion
    ceiling: float = math.inf  # which the demand cannot pass

    def demand_range(self, demand: float, error: float) -> tuple[float, float]:
        """The least and the greatest demand, if the response is wrong by the share `error`."""
        if (change := error * self.size - self.reserve) <= 0:
            return demand, demand
        # A stiff contact stops the deck, so it gains or loses no more than the error in the energy.
        squared = ((1 + error) ** 2 - 1) * self.full_blow**2
        least = max(demand - change, math.sqrt(max(demand**2 - squared, 0.0)))
        return least, min(demand + change, math.sqrt(demand**2 + squared), self.ceiling)


@dataclass(frozen=True)
class Measure:
    """The demand and capacity of one member under one rule, in one response. `capacity` is None if it is not known."""

    rule: Rule
    member: str
    place: str  # within the member, such as "base"
    demand: float
    capacity: float | None
    utilisation: float | None
    terms: tuple[Term, ...] = ()
    time: float | None = None
    note: str = ""
    in_scope: bool = True  # False if the rule does not cover this response, or lacks data, so that it cannot pass
    required: bool = True  # False if this response alone does not call for the rule; another of the set may
    needs_history: bool = False  # a blow, which only a response history can give
    excess: Excess = FAILS
    model_limit: ModelLimit | None = None
    threshold: Threshold | None = None
    origins: tuple[Origin, ...] = ()

    @property
    def key(self) -> Key:
        return self.rule, self.member, self.place


@dataclass(frozen=True)
class Quantity:
    """The kind of value that a `Step` calculates, with its clause and formula.

    `unconfirmed` names any part that has not been compared with the standard's text.
    """

    clause: str
    name: str
    unit: str
    formula: str
    unconfirmed: str = ""


@dataclass(frozen=True)
class Step:
    """A value that is calculated for information, or on the way to a check. `member` is empty for the whole bridge."""

    quantity: Quantity
    member: str
    place: str
    value: float
    terms: tuple[Term, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Check:
    """The result of one rule for one member under the whole seismic action. Numbers that are not known are NaN."""

    rule: Rule
    member: str
    place: str = ""
    demand: float = math.nan
    capacity: float = math.nan
    utilisation: float = math.nan
    verdict: Verdict = "not-checked"
    basis: str = ""  # such as "mean of 7 motions"
    by_motions: bool = False  # whether the demand is a set's, and so need not be that of the governing case
    governing: str = ""  # the worst case, to which `terms` belong
    terms: tuple[Term, ...] = ()
    cases: tuple[tuple[str, float, float], ...] = ()  # each case's name, demand and utilisation
    note: str = ""
    withholds_verdict: bool = False  # the bridge cannot pass while this is not checked
    qualifies_verdict: bool = False  # its rule's caveat must be read with the verdict
    conclusive: bool = True  # False if this analysis cannot fail the rule, and leaves that to another
    made: bool = True  # False in a row that the catalogue adds for a rule that has no check
    bound: str = ""  # of the devices' properties, which governs
    analysis: Analysis | None = None  # that made it, where several are combined
    within_error: bool = False  # whether a response history of a finer fidelity could give it another verdict

    @property
    def key(self) -> Key:
        return self.rule, self.member, self.place

    @property
    def title(self) -> str:
        """The rule's name and the place, as the column `check` has them."""
        return f"{self.rule.name}, {self.place}" if self.place else self.rule.name

    @property
    def shows_margin(self) -> bool:
        """Whether the utilisation says something about the bridge's margin of safety.

        A detailing check that passes does not, since a spacing or a length is often just what is required. Nor does a
        rule that restates another.
        """
        return not (self.rule.restates or (self.verdict == "pass" and self.rule.category is Category.DETAILING))


def as_check(measure: Measure) -> Check:
    capacity, ratio = (math.nan if value is None else value for value in (measure.capacity, measure.utilisation))
    outcome, remedy = measure.excess
    limit, exceeded = MODEL_LIMITS[measure.model_limit] if measure.model_limit else "", ratio > 1
    check = Check(
        *measure.key,
        demand=measure.demand,
        capacity=capacity,
        utilisation=ratio,
        verdict="not-checked" if math.isnan(ratio) else "fail" if exceeded else "pass",
        terms=measure.terms,
        note=" ".join(filter(None, (remedy if exceeded else "", limit, measure.note))),
        qualifies_verdict=math.isnan(ratio) and bool(measure.rule.caveat),
        conclusive=outcome != "caveat",
    )
    if exceeded and outcome == "withhold":
        return withheld(check, check.note)
    if exceeded and outcome == "caveat":
        return replace(check, verdict="not-checked", utilisation=math.nan, qualifies_verdict=True)
    return check


def not_checked(rule: Rule, member: str, note: str, place: str = "", *, withhold: bool = False) -> Check:
    """A `not-checked` row for a rule that has no demand. With `withhold`, the bridge cannot pass."""
    qualifies = bool(rule.caveat) and rule.category is Category.ACTION
    return Check(rule, member, place, note=note, withholds_verdict=withhold, qualifies_verdict=qualifies)


def withheld(check: Check, note: str) -> Check:
    """The check as `not-checked`, for a case that its rule does not cover. The bridge then cannot pass."""
    return replace(check, verdict="not-checked", utilisation=math.nan, note=note, withholds_verdict=True)
