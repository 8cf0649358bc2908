"""The error of each fidelity, and which checks are so near their limits that it could change the verdict."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Literal, NamedTuple

from quakespan.analysis.history.runs import RunSummary
from quakespan.evaluate.catalogue.piers import COLLAPSE
from quakespan.evaluate.catalogue.rule import ResponseKind, Rule
from quakespan.evaluate.check import Check, Key, Origin, Outcome
from quakespan.model.fidelity import Fidelity

# As shares of the utilisation. "one record" is the least error of anything that a single record decides.
ERRORS: dict[Fidelity, dict[ResponseKind | Literal["one record"], float]] = {
    "standard": {"pier": 0.03, "displacement": 0.05, "force": 0.10, "one record": 0.05},
    "fine": {"pier": 0.015, "displacement": 0.025, "force": 0.05, "one record": 0.025},
    "reference": {"pier": 0.0, "displacement": 0.0, "force": 0.0, "one record": 0.0},
}
UNCONFIRMED = "The verdict is within the error of the runs, and is not confirmed. `quakespan assess` confirms it."
REMEDY = "`--fidelity reference` gives the converged values."


@dataclass(frozen=True)
class LimitRatio:
    """A ratio whose limit is one, with the range in which its converged value lies.

    It is a check's utilisation, unless `threshold` names something else on which the check depends.
    """

    key: Key
    bound: str
    threshold: str
    value: float
    least: float
    greatest: float
    outcome: Outcome  # if it passes one
    records: tuple[str, ...]  # whose runs could move it across the limit

    @property
    def within_error(self) -> bool:
        return self.least <= 1 < self.greatest

    @property
    def identity(self) -> tuple[Key, str, str]:
        return self.key, self.bound, self.threshold

    @property
    def rule(self) -> Rule:
        return self.key[0]

    @property
    def member(self) -> str:
        return self.key[1]

    @property
    def title(self) -> str:
        return Check(*self.key).title + (f" ({self.threshold})" if self.threshold else "")


class RunRatio(NamedTuple):
    """One run's ratio to a limit, with any larger responses whose error it inherits."""

    value: float
    capacity: float = 1.0
    origins: tuple[Origin, ...] = ()


def limit_ratio(
    key: Key,
    by_record: Mapping[str, RunRatio],
    runs: Sequence[RunSummary],
    statistic: str,
    kind: ResponseKind | None,
    outcome: Outcome,
    threshold: str = "",
) -> LimitRatio:
    """The mean or the maximum of the records' ratios at one bound. `kind` is the response that sets their error."""
    combined = fmean if statistic == "mean" else max
    ratios = [by_record.get(run.record, RunRatio(0.0)) for run in runs]
    ranges = (_range(ratio, kind, run.fidelity, statistic) for ratio, run in zip(ratios, runs, strict=True))
    lows, highs = zip(*ranges, strict=True)
    records = (run.record for run, high in zip(runs, highs, strict=True) if statistic == "mean" or high > 1)
    numbers = combined([ratio.value for ratio in ratios]), combined(lows), combined(highs)
    return LimitRatio(key, runs[0].bound, threshold, *numbers, outcome, tuple(records))


def _range(ratio: RunRatio, kind: ResponseKind | None, fidelity: Fidelity, statistic: str) -> tuple[float, float]:
    """The least and the greatest that one run's ratio could be, by its own error or by one that it inherits."""
    error = _error(kind, fidelity, statistic)
    ends = [ratio.value * (1 - error), ratio.value * (1 + error)]
    for origin in ratio.origins:
        demands = origin.demand_range(ratio.value * ratio.capacity, _error(origin.kind, fidelity, statistic))
        if demands[0] < demands[1]:
            ends += [demand / ratio.capacity for demand in demands]
    return min(ends), max(ends)


def _error(kind: ResponseKind | None, fidelity: Fidelity, statistic: str) -> float:
    """The error in a kind of response, for a check that takes the mean or the maximum of the records."""
    if kind is None:
        return 0.0
    return max(ERRORS[fidelity][kind], 0.0 if statistic == "mean" else ERRORS[fidelity]["one record"])


def collapse_ratios(runs: Sequence[RunSummary]) -> Iterator[LimitRatio]:
    """How near each run came to collapse, or how far past it the engine followed it."""
    for run in runs:
        if run.status in ("completed", "collapsed"):
            ratio = {run.record: RunRatio(run.collapse_ratio)}
            yield limit_ratio((COLLAPSE, "bridge", run.record), ratio, [run], "maximum", "displacement", "fail")


def flagged(checks: Iterable[Check], ratios: Sequence[LimitRatio], runs: Sequence[RunSummary]) -> Iterator[Check]:
    """The checks, with a flag and a note on each that is within the error."""
    near = {ratio.identity: ratio for ratio in ratios if ratio.within_error}
    by_check = {(key, bound): ratio for (key, bound, _), ratio in near.items()}
    for check in checks:
        if check.rule == COLLAPSE:
            collapsed = (run for run in runs if run.collapse and run.collapse.member == check.member)
            found = [by_check.get(((COLLAPSE, "bridge", run.record), run.bound)) for run in collapsed]
            ratio = found[0] if all(found) else None
        else:
            ratio = by_check.get((check.key, check.bound))
        if ratio:
            what = f"It depends on {ratio.threshold}, which is" if ratio.threshold else "It is"
            note = f"{what} within the error of the runs: {ratio.least:.2f} to {ratio.greatest:.2f} of the limit."
            check = replace(check, within_error=True, note=f"{check.note} {note}".strip())
        yield check


def deciding_ratios(ratios: Iterable[LimitRatio], checks: Sequence[Check]) -> tuple[LimitRatio, ...]:
    """The ratios whose error could change the verdict of these checks, or give it another caveat."""
    certain = [check for check in checks if not check.within_error]
    if any(check.verdict == "fail" for check in certain):
        return ()
    outcomes = ("fail",) if any(check.withholds_verdict for check in certain) else ("fail", "withhold", "caveat")
    with_caveat = {check.rule for check in certain if check.qualifies_verdict}
    return tuple(
        ratio
        for ratio in ratios
        if ratio.within_error
        and ratio.outcome in outcomes
        and not (ratio.outcome == "caveat" and ratio.rule in with_caveat)
    )


def precedence(ratio: LimitRatio) -> tuple[bool, bool, float]:
    """A sort key, by which the greatest ratio that can fail the bridge and restates no other is named first."""
    return ratio.outcome == "fail", not ratio.rule.restates, ratio.value


def error_warnings(ratios: Iterable[LimitRatio], deciding: Sequence[LimitRatio]) -> tuple[str, ...]:
    """A warning if any ratio is within the error, which says whether the verdict depends on it."""
    if not (near := deciding or [ratio for ratio in ratios if ratio.within_error and not ratio.rule.restates]):
        return ()
    first, more = max(near, key=precedence), len({ratio.key for ratio in near}) - 1
    others = f", and so {'is 1 more check' if more == 1 else f'are {more} more checks'}" if more else ""
    effect = (
        "The verdict depends on that, and is not confirmed." if deciding else "The verdict does not depend on that."
    )
    return (
        f"{first.member}, {first.title}, at {first.value:.3f}, is within the error of the runs{others}. "
        f"{effect} {REMEDY}",
    )
