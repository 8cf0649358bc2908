"""Runs the histories of several bridges, or of several intensities, on one pool of workers."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import count
from typing import NamedTuple, TypeVar

from quakespan.analysis.history import RunSummary, history_cases, read_run
from quakespan.analysis.response import Response
from quakespan.analysis.shaker import Shaker
from quakespan.analysis.structure import Structure
from quakespan.ensemble.runner import Case
from quakespan.evaluate.assessment import SetEvaluation
from quakespan.evaluate.findings import Findings
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Factors

Key = TypeVar("Key")


class Shaking(NamedTuple):
    structure: Structure
    records: RecordSet
    factors: Factors


def shake_together(
    shakings: Iterable[tuple[Key, Shaking]], shaker: Shaker, stream: bool = False
) -> Iterator[tuple[Key, RunSummary, Response | None]]:
    """Each run as it finishes. A `stream` is read only as the workers need more."""
    owners: dict[int, tuple[Key, Shaking, int]] = {}
    numbers = count()

    def cases() -> Iterator[Case]:
        for key, shaking in shakings:
            for index, case in sorted(
                enumerate(history_cases(*shaking, shaker.fidelity)), key=lambda own: -own[1].cost
            ):
                owners[next(numbers)] = key, shaking, index
                yield case

    with closing(shaker.workers.run(cases(), stream)) as runs:
        for run in runs:
            key, shaking, index = owners.pop(run.index)
            yield key, *read_run(*shaking, replace(run, index=index))


def assess_together(
    evaluations: Iterable[tuple[Key, SetEvaluation]], shaker: Shaker, stream: bool = False
) -> Iterator[tuple[Key, Findings]]:
    """Each one's findings, as soon as its last run is in."""
    shakings = (((key, own), Shaking(own.structure, own.records, own.scaling)) for key, own in evaluations)
    for (key, own), summary, response in shake_together(shakings, shaker, stream):
        own.add(summary, response)
        if own.whole:
            yield key, own.findings()
