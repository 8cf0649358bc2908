"""Runs a study of 1,000 analyses for its overhead and memory, and resumes one of 10,000.

python benchmarks/studies.py [thousand] [resume]        (needs the extra `p695`)
"""

import sys
import time
from collections import Counter

import numpy as np
import psutil

import quakespan
from common import MODELS, SEVEN, VIADUCT, run_parts
from quakespan.analysis import structure
from quakespan.evaluate.history.assessment import SetEvaluation
from quakespan.studies import shared_runs
from quakespan.studies.parametric.sweep import ParameterSweep

JOBS = 2


def timed(owner, name, totals, label, cores=1):
    """Adds the processor time of each call to `totals`, for as many cores as it holds up."""
    function = getattr(owner, name)

    def counted(*arguments):
        start = time.thread_time()
        try:
            return function(*arguments)
        finally:
            totals[label] += cores * (time.thread_time() - start)

    setattr(owner, name, counted)


def thousand(folder):
    study = {
        "format": 1,
        "bridge": str(VIADUCT),
        "sampling": "latin-hypercube",
        "samples": 143,
        "parameters": [
            {"key": "supports[P1].height_m", "range": [7.0, 13.0]},
            {"key": "deck.mass_t_per_m", "range": [17.0, 25.0]},
            {"key": "site.agr_g", "range": [0.1, 0.4]},
        ],
        "analysis": {"records": SEVEN},
    }
    estimate = quakespan.study(study, dry_run=True, jobs=JOBS)
    totals, memory, me = Counter(), [], psutil.Process()
    timed(ParameterSweep, "evaluation", totals, "models, modes and scaling")
    timed(shared_runs, "history_cases", totals, "models, modes and scaling")
    timed(sys.modules["quakespan.commands.study"], "study_report", totals, "the report", JOBS)
    solve = structure.run_job

    def linear(job):
        totals["models, modes and scaling"] += (outcome := solve(job)).cpu_s
        return outcome

    structure.run_job = linear
    for owner, name in ((shared_runs, "read_run"), (SetEvaluation, "add"), (SetEvaluation, "results")):
        timed(owner, name, totals, "checks")

    def progress(*_):
        memory.append([process.memory_info().rss / 1e6 for process in (me, *me.children(recursive=True))])

    start, before = time.perf_counter(), psutil.cpu_times()
    result = quakespan.study(study, folder / "thousand", jobs=JOBS, progress=progress)
    wall, runs = time.perf_counter() - start, result.runs["cpu_s"].sum()
    print(f"{result.reason} {dict(Counter(result.runs['status']))}")
    print(f"{wall:.0f} s on {JOBS} cores, estimated at {estimate.seconds:.0f} s; {runs:.0f} s in the runs")
    totals["orchestration: start, queue, pipes, store, tables and idle cores"] = JOBS * wall - runs - totals.total()
    for label, seconds in totals.items():
        print(f"  {label}: {100 * seconds / runs:.1f} % of the runs' time")
    after = psutil.cpu_times()
    for state in ("idle", "iowait", "steal"):  # the last is time that a virtual machine's host withheld
        print(f"    of which {state}: {100 * (getattr(after, state) - getattr(before, state)) / runs:.1f} %")
    for done in (14, 71, 143):
        print(f"  after {7 * done} runs: {memory[done][0]:.0f} MB, and at most {max(memory[done][1:]):.0f} MB a worker")


def resume(folder):
    """The runs are real, but of a small bridge under records of a second."""
    random, rows = np.random.default_rng(0), ["name,x,y,dt_s,units"]
    for i in range(7):
        for axis in "xy":
            np.savetxt(folder / f"{i}{axis}.txt", 0.1 * random.normal(size=100) * np.hanning(100))
        rows.append(f"r{i},{i}x.txt,{i}y.txt,0.01,g")
    (folder / "set.csv").write_text("\n".join(rows))
    study = {
        "format": 1,
        "bridge": str(MODELS / "single-pier.toml"),
        "parameters": [{"key": "supports[P].height_m", "range": [6.0, 12.0], "steps": 1429}],
        "analysis": {"records": str(folder / "set.csv"), "scale": 1.0},
    }
    for name in ("first", "again"):
        start = time.perf_counter()
        result = quakespan.study(study, folder / "resume", jobs=JOBS)
        print(f"{name}: {result.computed} of {len(result.runs)} runs computed in {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    run_parts(thousand, resume)
