"""How much a study has still to do, and about how long that will take, from a trial of its first open variant."""

import time
from dataclasses import replace
from typing import NamedTuple

from quakespan.analysis.history import Workers, bounded_cases
from quakespan.ensemble.workers import run_job
from quakespan.errors import AnalysisError, InputError
from quakespan.studies.parametric import static
from quakespan.studies.parametric.sweep import Entry, Sweep

MOST_TRIED = 5


class Estimate(NamedTuple):
    runs: int  # response histories, but for those within a design
    seconds: float


def estimate(sweep: Sweep, scratch: Workers) -> Estimate:
    """The trial runs on `scratch`, so that it leaves nothing in the study's own store."""
    import joblib

    pending, cores = sweep.pending, scratch.jobs or joblib.cpu_count()
    seconds = 0.0
    if pending and sweep.analysis.records:
        sweep.read_records()
    for method in {entry.method for entry in pending} - {""}:
        if undesigned := [entry for entry in pending if entry.method == method and not entry.design]:
            start = time.perf_counter()
            static.designed(undesigned[0].bridge, method, sweep.analysis, replace(scratch, jobs=1))
            seconds += (time.perf_counter() - start) * len(undesigned)
    for entry in pending[:MOST_TRIED]:
        try:
            runs, each = _trial(sweep, entry)
        except (InputError, AnalysisError):
            continue
        return Estimate(runs * len(pending), (seconds + each * len(pending)) / cores)
    return Estimate(0, float("nan") if pending else 0.0)


def _trial(sweep: Sweep, entry: Entry) -> Estimate:
    if sweep.analysis.command != "assess":
        start = time.perf_counter()
        static.analysed(entry.bridge, sweep.analysis)
        return Estimate(0, time.perf_counter() - start)
    own = sweep.evaluation(entry)
    cases = sorted(
        bounded_cases(own.structure, own.records, own.scaling, sweep.analysis.fidelity), key=lambda case: case.cost
    )
    tried = cases[len(cases) // 4], cases[3 * len(cases) // 4]
    each = sum(run_job(case.job()).cpu_s for case in tried) / len(tried)
    return Estimate(len(cases), each * len(cases))
