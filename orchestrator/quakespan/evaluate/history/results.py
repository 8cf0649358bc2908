"""Everything that an assessment found, for the tables and the report."""

from collections.abc import Mapping
from dataclasses import dataclass

from quakespan.analysis.demands import Demand, mean_demands, worse_demands
from quakespan.analysis.history.runs import RunSummary
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.bridge.devices.base import Bound
from quakespan.ec8.action.time_histories import design_statistic
from quakespan.engine.job import Status
from quakespan.evaluate.caveats import need_of_linear
from quakespan.evaluate.check import Check
from quakespan.evaluate.verdict import Judgement
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling


@dataclass(frozen=True, eq=False)
class AssessmentResults:
    structure: Structure
    records: RecordSet
    scaling: Scaling
    fidelity: str
    runs: tuple[RunSummary, ...]  # in the set's order, each motion at each bound
    demands: Mapping[str, tuple[Demand, ...]]  # by record, for the runs that completed or collapsed; the worse bound
    checks: tuple[Check, ...]
    judgement: Judgement
    caveat: str  # of the rules that were not checked, or nothing
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    sample: tuple[str, Response] | None  # the record that moved the deck most, with its whole response
    demands_by_bound: Mapping[Bound, Mapping[str, tuple[Demand, ...]]]

    @property
    def whole_caveat(self) -> str:
        """With what a pass leaves to the linear verification."""
        return (
            f"{self.caveat} {need_of_linear(self.structure, by_histories=True)}".strip()
            if self.judgement.verdict == "pass"
            else self.caveat
        )

    @property
    def design_demands(self) -> tuple[Demand, ...]:
        """The mean of seven motions or more, and else the worst. Nothing unless every run reached its end."""
        if any(run.status != "completed" for run in self.runs):
            return ()
        by_mean = design_statistic(self.records.independent) == "mean"
        return worse_demands(
            [(mean_demands if by_mean else worse_demands)(list(own.values())) for own in self.demands_by_bound.values()]
        )

    @property
    def statuses(self) -> dict[str, Status]:
        """By record. A collapse at either bound counts first, and then a run that did not finish."""
        ranked = sorted(self.runs, key=lambda run: (run.status == "collapsed", run.status != "completed"))
        worst = {run.record: run.status for run in ranked}
        return {run.record: worst[run.record] for run in self.runs}
