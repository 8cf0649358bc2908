"""Combines each motion's measures into the checks of the whole set (EN 1998-2 4.2.4.3)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from quakespan.analysis.history.runs import RunSummary
from quakespan.ec8.action.time_histories import MIN_MOTIONS, design_statistic
from quakespan.evaluate.catalogue.piers import COLLAPSE
from quakespan.evaluate.check import Check, Key, Measure, Threshold, as_check, withheld
from quakespan.evaluate.history.fidelity_error import LimitRatio, RunRatio, limit_ratio


class SetMeasures:
    """Gathers measures run by run. It keeps a few numbers of each and the worst whole, so large sets stay small."""

    def __init__(self) -> None:
        self._numbers: dict[Key, dict[str, tuple[float, float]]] = defaultdict(dict)
        self._ratios: dict[Key, dict[str, RunRatio]] = defaultdict(dict)
        self._worst: dict[Key, tuple[tuple[float, float, str], Measure]] = {}
        self._out_of_scope: dict[Key, tuple[str, str]] = {}
        self._required: set[Key] = set()
        self._thresholds: dict[Key, dict[str, Threshold]] = defaultdict(dict)

    def add(self, record: str, measures: Sequence[Measure]) -> None:
        for measure in measures:
            key, ratio = measure.key, measure.utilisation
            self._numbers[key][record] = (measure.demand, math.nan if ratio is None else ratio)
            if ratio is not None:
                self._ratios[key][record] = RunRatio(ratio, measure.capacity or 1.0, measure.origins)
            # Ties are broken by name, so that the order in which runs finish changes nothing.
            rank = (ratio or 0.0, measure.demand, record)
            if key not in self._worst or rank > self._worst[key][0]:
                self._worst[key] = (rank, measure)
            if measure.threshold:
                self._thresholds[key][record] = measure.threshold
            if measure.required:
                self._required.add(key)
            if not measure.in_scope:
                self._out_of_scope[key] = max(self._out_of_scope.get(key, ("", "")), (record, measure.note))

    def checks(self, runs: Sequence[RunSummary], independent: int) -> Iterator[Check]:
        for key, ((_, _, record), worst) in self._worst.items():
            if key not in self._required:
                continue
            check = _set_check(worst, record, self._numbers[key], runs, independent)
            if key in self._out_of_scope and (check.verdict == "pass" or worst.capacity is None):
                check = withheld(check, self._out_of_scope[key][1])
            yield check

    def ratios(self, runs: Sequence[RunSummary], independent: int) -> Iterator[LimitRatio]:
        """Each check's utilisation with its error, and likewise any threshold that bears on the check's verdict."""
        for key, (_, worst) in self._worst.items():
            may_fail = False
            if worst.capacity is not None:
                statistic, kind = _statistic(worst, independent), worst.rule.response_kind
                ratio = limit_ratio(key, self._ratios[key], runs, statistic, kind, worst.excess.outcome)
                may_fail = ratio.greatest > 1
                if key in self._required:
                    yield ratio
            if thresholds := self._thresholds.get(key):
                name, _, outcome, kind = next(iter(thresholds.values()))
                if may_fail or outcome != "fail":
                    by_record = {record: RunRatio(threshold.ratio) for record, threshold in thresholds.items()}
                    yield limit_ratio(key, by_record, runs, "maximum", kind, outcome, name)


def _statistic(measure: Measure, independent: int) -> str:
    return "maximum" if measure.rule.brittle else design_statistic(independent)


def _set_check(
    worst: Measure,
    record: str,
    numbers: Mapping[str, tuple[float, float]],
    runs: Sequence[RunSummary],
    independent: int,
) -> Check:
    cases = tuple((run.record, *numbers.get(run.record, (math.nan, math.nan))) for run in runs)
    statistic = _statistic(worst, independent)
    # A run with no result counts as nothing and a collapsed one as far as it got, which makes a lower bound.
    known = np.array([numbers.get(run.record, (0.0, 0.0)) for run in runs])
    demand, utilisation = (known.mean(axis=0) if statistic == "mean" else known.max(axis=0)).tolist()
    if worst.capacity is None:
        capacity = utilisation = math.nan
    else:
        # A capacity that varies with direction and axial load is stated as the one that gives this utilisation.
        capacity = demand / utilisation if 0 < utilisation < math.inf else worst.capacity

    check = replace(
        as_check(replace(worst, demand=demand, capacity=capacity, utilisation=utilisation)),
        basis=f"{statistic} of {len(runs)} {'motion' if len(runs) == 1 else 'motions'}",
        governing=record if worst.time is None else f"{record} at {worst.time:.2f} s",
        by_motions=True,
        cases=cases,
    )
    return _limited_by_set(check, sum(run.status != "completed" for run in runs), len(runs), independent)


def _limited_by_set(check: Check, unfinished: int, count: int, independent: int) -> Check:
    """The check, without any verdict that too few motions or `unfinished` runs cannot support."""
    if unfinished:
        note = f"{unfinished} of {count} runs did not reach their end, so the demand is at least {check.demand:.4g}."
        check = replace(check, note=f"{note} {check.note}".strip())
        if check.verdict != "fail":
            check = replace(check, verdict="not-checked", demand=math.nan, utilisation=math.nan)
    # Copies of one motion can show a failure, but cannot show that there is none.
    if count < MIN_MOTIONS or (independent < MIN_MOTIONS and check.verdict == "pass"):
        note = f"A verdict needs {MIN_MOTIONS} independent motions. {check.note}".strip()
        check = replace(check, verdict="not-checked", note=note)
    return check


def collapse_check(member: str, count: int, unit: str) -> Check:
    """The failed check of a member that collapsed in `count` runs or pushes, as `unit` says."""
    return Check(replace(COLLAPSE, unit=unit), member, "", count, 0, math.inf, "fail")


def collapse_checks(runs: Sequence[RunSummary]) -> Iterator[Check]:
    """A failed check for each member that collapsed in any run."""
    motions = len({run.record for run in runs})
    for member in dict.fromkeys(run.collapse.member for run in runs if run.collapse):
        collapses = [(run, run.collapse) for run in runs if run.collapse and run.collapse.member == member]
        yield replace(
            collapse_check(member, len({run.record for run, _ in collapses}), "runs"),
            verdict="fail" if motions >= MIN_MOTIONS else "not-checked",
            basis=f"any of {motions} motions",
            by_motions=True,
            governing=collapses[0][0].record,
            note="; ".join(f"{run.label}: {collapse.cause} at {collapse.time:.2f} s" for run, collapse in collapses)
            + ".",
            bound=collapses[0][0].bound,
        )
