"""Everything that an assessment found, for the tables and the report."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from quakespan.analysis.demands import Demand, mean_demands, worse_demands
from quakespan.analysis.history.runs import RunSummary
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.bridge.devices.base import Bound
from quakespan.ec8.action.time_histories import design_statistic
from quakespan.engine.job import Status
from quakespan.evaluate.caveats import need_of_linear
from quakespan.evaluate.check import Check
from quakespan.evaluate.history.fidelity_error import LimitRatio, deciding_ratios, error_warnings
from quakespan.evaluate.verdict import Judgement
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling


class ConfirmedCheck(NamedTuple):
    """A check's ratio to its limit, before and after some records were run again at a finer fidelity."""

    member: str
    check: str
    fidelity: str
    records: str
    before: float
    after: float
    bound: str
    rule: str


class Confirmation(NamedTuple):
    """What finer runs made of a verdict that was within the error of the first ones."""

    text: str
    checks: tuple[ConfirmedCheck, ...]
    replaced: tuple[RunSummary, ...]  # the coarser runs


@dataclass(frozen=True, eq=False)
class AssessmentResults:
    """The results of `assess`: the runs, demands, checks and verdict of one bridge under one set of motions."""

    structure: Structure
    records: RecordSet
    scaling: Scaling
    fidelity: str  # of the first runs
    runs: tuple[RunSummary, ...]  # in the set's order, each motion at each bound
    demands: Mapping[str, tuple[Demand, ...]]  # by record, for the runs that completed or collapsed; the worse bound
    checks: tuple[Check, ...]
    judgement: Judgement
    caveat: str  # of the rules that were not checked, or nothing
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    sample: tuple[str, Response] | None  # the record that moved the deck most, with its whole response
    demands_by_bound: Mapping[Bound, Mapping[str, tuple[Demand, ...]]]
    ratios: tuple[LimitRatio, ...] = ()
    confirmation: Confirmation | None = None

    @property
    def deciding(self) -> tuple[LimitRatio, ...]:
        """The ratios whose error could change the verdict."""
        return deciding_ratios(self.ratios, self.checks)

    @property
    def full_warnings(self) -> tuple[str, ...]:
        """The warnings, after any on checks that are within the error."""
        return (*error_warnings(self.ratios, self.deciding), *self.warnings)

    @property
    def computed(self) -> int:
        """How many runs were not in the store, with those that finer ones replaced."""
        return sum(not run.reused for run in (*self.runs, *(self.confirmation.replaced if self.confirmation else ())))

    @property
    def full_caveat(self) -> str:
        """The caveat, and after a pass also what the linear verification must still show."""
        if self.judgement.verdict != "pass":
            return self.caveat
        return f"{self.caveat} {need_of_linear(self.structure, by_histories=True)}".strip()

    @property
    def design_demands(self) -> tuple[Demand, ...]:
        """The set's demands: the mean of seven motions or more, or else the worst. Empty if a run did not finish."""
        if any(run.status != "completed" for run in self.runs):
            return ()
        statistic = mean_demands if design_statistic(self.records.independent) == "mean" else worse_demands
        return worse_demands([statistic(list(by_record.values())) for by_record in self.demands_by_bound.values()])

    @property
    def statuses(self) -> dict[str, Status]:
        """Each record's worse status over the bounds. A collapse counts first, and then a run that did not finish."""
        ranked = sorted(self.runs, key=lambda run: (run.status == "collapsed", run.status != "completed"))
        worst = {run.record: run.status for run in ranked}
        return {run.record: worst[run.record] for run in self.runs}
