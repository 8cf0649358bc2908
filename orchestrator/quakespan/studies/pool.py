"""Assesses several bridges on one pool of workers."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from quakespan.analysis.history import bounded_cases, read_bounded_run
from quakespan.analysis.shaker import Shaker
from quakespan.evaluate.assessment import SetEvaluation
from quakespan.evaluate.findings import Findings


def assess_together(evaluations: Sequence[SetEvaluation], shaker: Shaker) -> Iterator[tuple[int, Findings]]:
    """Each one's place and its findings, as soon as its last run is in."""
    cases, owners = [], []
    for place, own in enumerate(evaluations):
        found = bounded_cases(own.structure, own.records, own.scaling, shaker.fidelity)
        cases += found
        owners += [(place, index) for index in range(len(found))]
    with closing(shaker.workers.run(cases)) as runs:
        for run in runs:
            place, index = owners[run.index]
            own = evaluations[place]
            own.add(*read_bounded_run(own.structure, own.records, own.scaling, replace(run, index=index)))
            if own.whole:
                yield place, own.findings()
