"""How much a study has still to do, and about how long that will take, from a trial of its first open variant."""

import time
from dataclasses import replace
from typing import NamedTuple

from quakespan.analysis.history.runs import Workers, history_cases
from quakespan.ensemble.workers import run_job
from quakespan.errors import InputError
from quakespan.studies.parametric import static
from quakespan.studies.parametric.sweep import ParameterSweep, StudyEntry


class RemainingWork(NamedTuple):
    runs: int  # response histories, but for those within a design
    seconds: float


def estimate(sweep: ParameterSweep, scratch: Workers) -> RemainingWork:
    """The trial runs on `scratch`, so that it leaves nothing in the study's own store."""
    import joblib

    if sweep.pending and sweep.analysis.records:
        sweep.read_records()
    runs, each = 0, 0.0
    for entry in sweep.pending:
        try:
            runs, each = _trial(sweep, entry)
            break
        except InputError as error:
            entry.summary = static.refused(error)
    pending = sweep.pending
    seconds = each * len(pending)
    for method in {entry.method for entry in pending} - {""}:
        if undesigned := [entry for entry in pending if entry.method == method and not entry.design]:
            start = time.perf_counter()
            static.designed(undesigned[0].bridge, method, sweep.analysis, replace(scratch, jobs=1))
            seconds += (time.perf_counter() - start) * len(undesigned)
    return RemainingWork(runs * len(pending), seconds / (scratch.jobs or joblib.cpu_count()))


def _trial(sweep: ParameterSweep, entry: StudyEntry) -> RemainingWork:
    if sweep.analysis.command != "assess":
        start = time.perf_counter()
        if (found := static.analysed(entry.bridge, sweep.analysis)).verdict == "invalid":
            raise InputError(found.reason)
        return RemainingWork(0, time.perf_counter() - start)
    own = sweep.evaluation(entry)
    cases = sorted(
        history_cases(own.structure, own.records, own.scaling, sweep.analysis.fidelity), key=lambda case: case.cost
    )
    tried = cases[len(cases) // 4], cases[3 * len(cases) // 4]
    each = sum(run_job(case.job()).cpu_s for case in tried) / len(tried)
    return RemainingWork(len(cases), each * len(cases))
