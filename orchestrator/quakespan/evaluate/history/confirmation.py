"""Confirms a verdict that is within the error of its runs, by running the records that decide it more finely."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from quakespan.analysis.history.runs import RunSummary, Workers, history_cases, read_run
from quakespan.analysis.response import Response
from quakespan.ensemble.runner import Run
from quakespan.errors import AnalysisError
from quakespan.evaluate.history.assessment import evaluate_set
from quakespan.evaluate.history.fidelity_error import ERRORS, LimitRatio, precedence
from quakespan.evaluate.history.results import AssessmentResults, Confirmation, ConfirmedCheck
from quakespan.evaluate.verdict import VerdictName
from quakespan.model.fidelity import Fidelity

if TYPE_CHECKING:
    from quakespan.evaluate.both_analyses import CombinedResults

FINER: dict[Fidelity, Fidelity] = dict(pairwise(ERRORS))
MOST_NAMED_RECORDS = 6
VERDICT_WORDS = {"pass": "a pass", "fail": "a failure", "incomplete": "no verdict"}

Judge = Callable[[AssessmentResults], "AssessmentResults | CombinedResults"]


def confirmed(first: AssessmentResults, workers: Workers, judge: Judge | None = None) -> AssessmentResults:
    """The results, with finer runs in place of the first ones wherever the verdict could depend on them.

    `judge` gives the results whose verdict counts, if that is not the histories' own.
    """
    judge = judge or (lambda results: results)
    results, judged = first, judge(first)
    verdict, deciding = judged.judgement.verdict, judged.deciding
    rows: list[ConfirmedCheck] = []
    replaced: list[RunSummary] = []
    in_question = deciding
    while coarse := _runs_to_refine(results, in_question):
        finer = _refined(results, coarse, _counting_on(workers, len(first.runs) + len(replaced)))
        rows += _moves(in_question, coarse, finer)
        replaced += coarse
        results, judged = finer, judge(finer)
        # A run that did not converge settles nothing, so its question goes on to the next fidelity.
        unsettled = judged.judgement.verdict != "fail" and any(
            run.status == "not-converged" and run.fidelity != first.fidelity for run in results.runs
        )
        in_question = judged.deciding or (in_question if unsettled else ())
    if not replaced:
        return first
    text = _describe(first, results, max(deciding, key=precedence), verdict, judged.judgement.verdict)
    return replace(results, confirmation=Confirmation(text, tuple(rows), tuple(replaced)))


def _runs_to_refine(results: AssessmentResults, ratios: Sequence[LimitRatio]) -> list[RunSummary]:
    """The coarsest of the runs that bear on these ratios. While a finer run is unfinished, only that one matters."""
    wanted = {(record, ratio.bound) for ratio in ratios for record in ratio.records}
    runs = [run for run in results.runs if (run.record, run.bound) in wanted]
    if unfinished := [run for run in runs if run.status not in ("completed", "collapsed")]:
        runs = unfinished if all(run.status == "not-converged" for run in unfinished) else []
    return next((found for fidelity in FINER if (found := [run for run in runs if run.fidelity == fidelity])), [])


def _counting_on(workers: Workers, made: int) -> Workers:
    """The workers, with a progress that counts on from the runs that were made."""
    if (progress := workers.progress) is None:
        return workers
    return replace(workers, progress=lambda done, total: progress(made + done, made + total))


def _refined(results: AssessmentResults, coarse: Sequence[RunSummary], workers: Workers) -> AssessmentResults:
    """The set evaluated again, with these runs at the next fidelity and the others as the store has them."""
    given, fidelity = (results.structure, results.records, results.scaling), FINER[coarse[0].fidelity]
    cases = history_cases(*given, fidelity, to_rest=False)
    names = [
        (motion.name, variant.bound) for variant in results.structure.variants for motion in results.records.motions
    ]
    index = {name: i for i, name in enumerate(names)}

    def responses() -> Iterator[tuple[RunSummary, Response | None]]:
        places = [index[run.record, run.bound] for run in coarse]
        with closing(workers.run([cases[i] for i in places])) as runs:
            for run in runs:
                summary, response = read_run(*given, replace(run, index=places[run.index]), fidelity)
                yield replace(summary, cpu_s=summary.cpu_s + coarse[run.index].cpu_s), response
        for kept in (run for run in results.runs if run not in coarse):
            if (outcome := workers.store.get(kept.key)) is None:
                path = workers.store.path(kept.key)
                raise AnalysisError(f"{path}: this run was removed or damaged while in use. Run the command again.")
            yield kept, read_run(*given, Run(index[kept.record, kept.bound], kept.key, outcome, kept.reused))[1]

    return evaluate_set(*given, results.fidelity, responses())


def _value_in(results: AssessmentResults, ratio: LimitRatio) -> float:
    return next((other.value for other in results.ratios if other.identity == ratio.identity), math.nan)


def _moves(
    ratios: Sequence[LimitRatio], coarse: Sequence[RunSummary], after: AssessmentResults
) -> Iterator[ConfirmedCheck]:
    """What the finer runs made of each ratio that they bear on."""
    for ratio in sorted(ratios, key=precedence, reverse=True):
        if records := [run.record for run in coarse if run.bound == ratio.bound and run.record in ratio.records]:
            numbers = ratio.value, _value_in(after, ratio)
            fidelity = FINER[coarse[0].fidelity]
            yield ConfirmedCheck(
                ratio.member, ratio.title, fidelity, ", ".join(records), *numbers, ratio.bound, ratio.rule.id
            )


def _describe(
    first: AssessmentResults, last: AssessmentResults, ratio: LimitRatio, before: VerdictName, after: VerdictName
) -> str:
    parts = []
    for fidelity in FINER.values():
        if labels := [run.label for run in last.runs if run.fidelity == fidelity != first.fidelity]:
            names = ", ".join(labels) if len(labels) <= MOST_NAMED_RECORDS else f"{len(labels)} runs"
            parts.append(f"{names} at the {fidelity} fidelity")
    sentences = [
        f"At the {first.fidelity} fidelity {ratio.member}, {ratio.title}, was within the error of its limit, "
        f"at {ratio.value:.3f}. To confirm the verdict, finer runs were made: {'; '.join(parts)}."
    ]
    if not math.isnan(value := _value_in(last, ratio)):
        sentences.append(f"They give {value:.3f}.")
    if any(run.status not in ("completed", "collapsed") for run in last.runs) and after != "fail":
        sentences.append("Not every run finished, so no verdict is confirmed.")
    elif before == after:
        sentences.append("There is still no verdict." if after == "incomplete" else "The verdict is confirmed.")
    else:
        sentences.append(f"So the result is {VERDICT_WORDS[after]}, where the first runs gave {VERDICT_WORDS[before]}.")
    return " ".join(sentences)
