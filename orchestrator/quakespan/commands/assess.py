"""`assess`: from a bridge and a set of records to a verdict."""

from collections.abc import Callable
from contextlib import closing
from itertools import chain
from os import PathLike
from typing import Literal

from quakespan.analysis.excitation import check_supports
from quakespan.analysis.history import history_cases, read_run, scale_records
from quakespan.analysis.structure import prepare
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.commands.results import FILES, Assessment, save
from quakespan.commands.tables import REPORT
from quakespan.ensemble.folder import OutputFolder
from quakespan.ensemble.runner import run_cases
from quakespan.ensemble.workers import warm_up
from quakespan.evaluate.assessment import evaluate_set
from quakespan.model.detail import Fidelity, check_fidelity
from quakespan.motions.sets import read_set
from quakespan.report.page import assessment_report, preload


def assess(
    bridge: BridgeSource,
    records: str | PathLike[str],
    out: str | PathLike[str],
    *,
    scale: float | Literal["ec8"] = "ec8",
    fidelity: Fidelity = "standard",
    jobs: int | None = None,
    timeout_s: float | None = None,
    scheduler: str | None = None,
    dt: float | None = None,
    units: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Assessment:
    """Shake a bridge with a set of records, and check it against EN 1998-2.

    `bridge` is a bridge file, a dictionary with its keys, or a `Bridge`. `records` is a folder, a zip, a set CSV or
    a built-in set such as "p695-far-field:1,2,7"; `dt` and `units` serve files that do not state their own. The
    tables, the report and the run store go into the folder `out`, and runs that it already holds are not repeated.

    `scale` is a factor on every record, or "ec8" for the least that meets clause 3.2.3. `jobs` analyses run at
    once, by default one a core, here or on the Dask cluster at `scheduler`; each may take `timeout_s` seconds.
    `progress(done, total)` is called as they finish.
    """
    check_fidelity(fidelity)
    warm_up(1)
    checked = read_bridge(bridge)
    motions = read_set(str(records), dt=dt, units=units, target=checked.site.horizontal(checked.national))
    check_supports(checked, motions)
    structure = prepare(checked, vertical=any(motion.z for motion in motions.motions))
    scaling = scale_records(structure, motions, scale)
    with OutputFolder(out, (*FILES, REPORT)) as folder:
        cases = history_cases(structure, motions, scaling, fidelity)
        runs = run_cases(cases, folder.store, jobs=jobs, timeout_s=timeout_s, scheduler=scheduler, progress=progress)
        # A command that is interrupted must not leave an earlier verdict to be taken for its own.
        for name in (*FILES, REPORT):
            folder.discard(name)
        with closing(runs):
            first = next(runs)
            preload()  # while the workers are busy
            results = (read_run(structure, motions, scaling, run) for run in chain([first], runs))
            findings = evaluate_set(structure, motions, scaling, fidelity, results)
        folder.write(REPORT, assessment_report(findings))
        return save(findings, folder)
