"""Evaluates the runs of a set as they arrive, keeping only what the results need."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from quakespan.analysis.demands import Demand, peak_demands, worse_demands
from quakespan.analysis.excitation import differs_by_support
from quakespan.analysis.history import RunSummary
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.base import Bound
from quakespan.evaluate.assumptions import assumptions
from quakespan.evaluate.bearings import HELD_DOWN, LIFTED
from quakespan.evaluate.bounds import governing
from quakespan.evaluate.check import Check, Measure
from quakespan.evaluate.combine import Tally, measures
from quakespan.evaluate.devices.gauge import PAST_TRAVEL
from quakespan.evaluate.envelope import in_order
from quakespan.evaluate.findings import Findings
from quakespan.evaluate.gaps import STRUCK
from quakespan.evaluate.steel import PAST_ULTIMATE
from quakespan.evaluate.takeda import TakedaLimits, given_strength_warnings, model_assumptions
from quakespan.evaluate.verdict import action_left_out, checks_left_out, collapse_checks, judge, shortfall
from quakespan.evaluate.warnings import model_warnings
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling

# Where the response goes past what the model represents, which bears on every other result too.
BEYOND_THE_MODEL = (PAST_ULTIMATE, HELD_DOWN, LIFTED, PAST_TRAVEL, STRUCK)


def set_checks(tallies: Mapping[Bound, Tally], runs: Sequence[RunSummary], independent: int) -> list[Check]:
    """Collapse, and each other check at its worse bound."""
    by_bound = {
        bound: list(tally.checks([run for run in runs if run.bound == bound], independent))
        for bound, tally in tallies.items()
    }
    return [*collapse_checks(runs), *governing(by_bound)]


class SetEvaluation:
    """Of one bridge under one set. Without `keep_sample` it holds no response, so that many can be open at once."""

    def __init__(
        self, structure: Structure, records: RecordSet, scaling: Scaling, fidelity: str, keep_sample: bool = True
    ):
        self.structure, self.records, self.scaling = structure, records, scaling
        self._fidelity, self._keep_sample = fidelity, keep_sample
        self._summaries: dict[tuple[str, Bound], RunSummary] = {}
        self._tallies = {own.bound: Tally() for own in structure.variants}
        self._demands: dict[Bound, dict[str, tuple[Demand, ...]]] = {bound: {} for bound in self._tallies}
        self._sample: tuple[str, Response] | None = None
        self._largest = (-math.inf, "", "")
        self._beyond: dict[tuple[str, str], Measure] = {}
        self._lumped = TakedaLimits()

    @property
    def whole(self) -> bool:
        return len(self._summaries) == len(self._tallies) * len(self.records.motions)

    def add(self, summary: RunSummary, response: Response | None) -> None:
        self._summaries[summary.record, summary.bound] = summary
        if response is None:
            return
        self._demands[summary.bound][summary.record] = peaks = tuple(peak_demands(response, summary.at_rest))
        self._tallies[summary.bound].add(summary.record, found := measures(response))
        self._beyond |= {(own.member, own.note): own for own in found if own.note}
        self._lumped.add(response)
        moved = (max(row.value for row in peaks if row.quantity.startswith("deck_disp")), summary.record, summary.bound)
        if self._keep_sample and moved > self._largest:
            self._sample, self._largest = (summary.record, response), moved

    def findings(self) -> Findings:
        structure, records, scaling, demands = self.structure, self.records, self.scaling, self._demands
        names, independent = [motion.name for motion in records.motions], records.independent
        runs = tuple(self._summaries[name, bound] for name in names for bound in self._tallies)
        members = in_order(set_checks(self._tallies, runs, independent), structure.bridge)
        checks = (*members, *action_left_out(structure, records, scaling), *checks_left_out(structure))
        judgement, uniform = judge(checks, runs, independent), not differs_by_support(structure.bridge, records)
        whole = (name for name in names if all(name in own for own in demands.values()))
        return Findings(
            structure=structure,
            records=records,
            scaling=scaling,
            fidelity=self._fidelity,
            runs=runs,
            demands={name: worse_demands([own[name] for own in demands.values()]) for name in whole},
            checks=checks,
            judgement=judgement,
            caveat=shortfall(scaling) if judgement.verdict == "pass" else "",
            warnings=(
                *records.warnings,
                *scaling.warnings,
                *model_warnings(structure, scaling),
                *limits_reached(self._beyond.values(), structure.bridge),
                *self._lumped.warnings(),
                *given_strength_warnings(structure),
            ),
            assumptions=(*assumptions(structure, uniform), *model_assumptions(structure)),
            sample=self._sample,
            demands_by_bound=demands,
        )


def evaluate_set(
    structure: Structure,
    records: RecordSet,
    scaling: Scaling,
    fidelity: str,
    results: Iterable[tuple[RunSummary, Response | None]],
) -> Findings:
    evaluation = SetEvaluation(structure, records, scaling, fidelity)
    for result in results:
        evaluation.add(*result)
    return evaluation.findings()


def limits_reached(found: Iterable[Measure], bridge: Bridge) -> Iterator[str]:
    """Each of `BEYOND_THE_MODEL` with the members that it applies to."""
    beyond = {(note, measure.member) for measure in found for note in BEYOND_THE_MODEL if note in measure.note}
    for note in BEYOND_THE_MODEL:
        if members := [support.name for support in bridge.supports if (note, support.name) in beyond]:
            yield f"{', '.join(members)}: {note}"
