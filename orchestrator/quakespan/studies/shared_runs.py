"""Runs the histories of several bridges, or of several intensities, on one pool of workers."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import count
from typing import NamedTuple, TypeVar

from quakespan.analysis.history.runs import RunSummary, history_cases, read_run
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.ensemble.runner import Case
from quakespan.evaluate.history.assessment import SetEvaluation
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import ScaleFactors

Key = TypeVar("Key")


class HistoryRequest(NamedTuple):
    """The response histories wanted of one structure: its records and their scale factors."""

    structure: Structure
    records: RecordSet
    factors: ScaleFactors


def run_histories_together(
    requests: Iterable[tuple[Key, HistoryRequest]], history_settings: ResponseHistorySettings, stream: bool = False
) -> Iterator[tuple[Key, RunSummary, Response | None]]:
    """Yields each run with its request's key, as it finishes.

    With `stream`, the requests are read only as the workers need more.
    """
    owners: dict[int, tuple[Key, HistoryRequest, int]] = {}
    numbers = count()

    def cases() -> Iterator[Case]:
        for key, request in requests:
            numbered = enumerate(history_cases(*request, history_settings.fidelity))
            for index, case in sorted(numbered, key=lambda pair: -pair[1].cost):
                owners[next(numbers)] = key, request, index
                yield case

    with closing(history_settings.workers.run(cases(), stream)) as runs:
        for run in runs:
            key, request, index = owners.pop(run.index)
            yield key, *read_run(*request, replace(run, index=index), history_settings.fidelity)


def assess_together(
    evaluations: Iterable[tuple[Key, SetEvaluation]], history_settings: ResponseHistorySettings, stream: bool = False
) -> Iterator[tuple[Key, AssessmentResults]]:
    """Yields each evaluation's key and results, as soon as its last run is in."""
    requests = (
        ((key, evaluation), HistoryRequest(evaluation.structure, evaluation.records, evaluation.scaling))
        for key, evaluation in evaluations
    )
    for (key, evaluation), summary, response in run_histories_together(requests, history_settings, stream):
        evaluation.add(summary, response)
        if evaluation.whole:
            yield key, evaluation.results()
