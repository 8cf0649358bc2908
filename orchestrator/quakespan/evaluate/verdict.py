"""The verdict on the whole bridge, and what must be read with it."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from quakespan.analysis.history import RunSummary
from quakespan.analysis.structure import Structure
from quakespan.ec8.time_histories import MIN_MOTIONS
from quakespan.evaluate.catalogue.action import RECORD_LEVEL
from quakespan.evaluate.catalogue.piers import COLLAPSE
from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Check

Outcome = Literal["pass", "fail", "incomplete"]
NONLINEAR_ALONE = (
    "A pass is by the criteria of the nonlinear analysis alone. `quakespan verify` adds the linear verification."
)
MOST_MEMBERS = 6  # that a caveat names


@dataclass(frozen=True)
class Judgement:
    """`reason` is a sentence that names the governing check, or says why there is no verdict."""

    verdict: Outcome
    reason: str
    governing: Check | None


def judge(checks: Sequence[Check], runs: Sequence[RunSummary], independent: int) -> Judgement:
    """The verdict of a set of response histories."""
    if (motions := len({run.record for run in runs})) < MIN_MOTIONS:
        return Judgement("incomplete", f"EN 1998-2 needs {MIN_MOTIONS} motions, and the set has {motions}.", None)
    worst = _worst(checks)
    if worst and worst.rule == COLLAPSE:
        return Judgement("fail", f"{worst.member} collapses in {worst.demand:g} of {motions} motions.", worst)
    if unfinished := Counter(run.status for run in runs if run.status != "completed"):
        how = ", ".join(f"{count} {status}" for status, count in unfinished.items())
        return Judgement("incomplete", f"{unfinished.total()} of {len(runs)} runs did not finish ({how}).", None)
    if independent < MIN_MOTIONS and not (worst and worst.verdict == "fail"):
        reason = f"EN 1998-2 needs {MIN_MOTIONS} independent motions, and the set has {independent}."
        return Judgement("incomplete", reason, None)
    return judge_checks(checks)


def judge_checks(checks: Sequence[Check]) -> Judgement:
    """A failure stands whatever else is unknown."""
    worst, open_ = _worst(checks), next((check for check in checks if check.withholds_verdict), None)
    if open_ and not (worst and worst.verdict == "fail"):
        return Judgement("incomplete", f"{open_.member}, {open_.title}: {open_.note}", None)
    if worst is None:
        return Judgement("incomplete", "The file gives the data for no check.", None)
    unit = "" if worst.rule.unit in ("-", "") else f" {worst.rule.unit}"
    reason = (
        f"Governing: {worst.member}, {worst.title} ({worst.rule.citation}), utilisation {worst.utilisation:.2f}: "
        f"{_figure(worst.demand)} against {_figure(worst.capacity)}{unit}."
    )
    return Judgement("fail" if worst.verdict == "fail" else "pass", reason, worst)


def _worst(checks: Sequence[Check]) -> Check | None:
    def rank(check: Check) -> tuple[bool, bool, bool, float]:
        return check.verdict == "fail", check.rule == COLLAPSE, check.shows_margin, check.utilisation

    return max((check for check in checks if check.verdict != "not-checked"), key=rank, default=None)


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"


def caveat_of(checks: Sequence[Check], judgement: Judgement) -> str:
    """The caveats of the rules that were not checked, less any that is already the verdict's reason."""
    by_rule: dict[Rule, list[Check]] = defaultdict(list)
    told = (
        next((check for check in checks if check.withholds_verdict), None)
        if judgement.verdict == "incomplete"
        else None
    )
    for check in checks:
        if (
            check.qualifies_verdict
            and check is not told
            and (judgement.verdict == "pass" or check.rule != RECORD_LEVEL)
        ):
            by_rule[check.rule].append(check)
    return " ".join(_caveat(rule, rows) for rule, rows in by_rule.items())


def _caveat(rule: Rule, rows: Sequence[Check]) -> str:
    members = list(dict.fromkeys(row.member for row in rows))
    named = ", ".join(members) if len(members) <= MOST_MEMBERS else f"{members[0]} and {len(members) - 1} more"
    demands = (demand for row in rows for demand in (row.demand, *(case[1] for case in row.cases)))
    demand = max((demand for demand in demands if not math.isnan(demand)), default=None)
    size = "an unknown number of" if demand is None else f"up to {demand:.0f}"
    return rule.caveat.format(members=named, demand=size, note=rows[0].note)


def need_of_linear(structure: Structure, by_histories: bool) -> str:
    """What a pass by a nonlinear analysis leaves to the linear verification (4.2.4.1)."""
    along, across = structure.may_replace_linear(by_histories)
    if along and across:
        return (
            f"Since the bridge is {'isolated or ' if by_histories else ''}irregular, these results may replace "
            "those of the linear analysis. The rules that only `quakespan check` covers must hold too."
        )
    where = " across the deck" if along else " along the deck" if across else ""
    kind = "neither isolated nor irregular" if by_histories else "not irregular"
    return f"The linear verification must hold too, since the bridge is {kind}{where}: use `quakespan verify`."
