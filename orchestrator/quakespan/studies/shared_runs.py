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
    structure: Structure
    records: RecordSet
    factors: ScaleFactors


def run_histories_together(
    shakings: Iterable[tuple[Key, HistoryRequest]], history_settings: ResponseHistorySettings, stream: bool = False
) -> Iterator[tuple[Key, RunSummary, Response | None]]:
    """Each run as it finishes. A `stream` is read only as the workers need more."""
    owners: dict[int, tuple[Key, HistoryRequest, int]] = {}
    numbers = count()

    def cases() -> Iterator[Case]:
        for key, shaking in shakings:
            for index, case in sorted(
                enumerate(history_cases(*shaking, history_settings.fidelity)), key=lambda own: -own[1].cost
            ):
                owners[next(numbers)] = key, shaking, index
                yield case

    with closing(history_settings.workers.run(cases(), stream)) as runs:
        for run in runs:
            key, shaking, index = owners.pop(run.index)
            yield key, *read_run(*shaking, replace(run, index=index))


def assess_together(
    evaluations: Iterable[tuple[Key, SetEvaluation]], history_settings: ResponseHistorySettings, stream: bool = False
) -> Iterator[tuple[Key, AssessmentResults]]:
    """Each one's findings, as soon as its last run is in."""
    shakings = (((key, own), HistoryRequest(own.structure, own.records, own.scaling)) for key, own in evaluations)
    for (key, own), summary, response in run_histories_together(shakings, history_settings, stream):
        own.add(summary, response)
        if own.whole:
            yield key, own.results()
