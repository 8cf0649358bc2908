"""`assess`: from a bridge and a set of records to a verdict."""

from collections.abc import Callable
from os import PathLike
from typing import Literal

from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.ensemble.workers import warm_up
from quakespan.model.fidelity import Fidelity, check_fidelity
from quakespan.report.pages import assessment_report
from quakespan.results.assessment import Assessment, save
from quakespan.results.histories import histories_in, records_for
from quakespan.results.tables import REPORT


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
    """Shake a bridge with a set of records, and apply the response-history criteria of EN 1998-2.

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
    motions = records_for(checked, records, dt, units)
    structure = prepare_nonlinear(checked, vertical=any(motion.z for motion in motions.motions))
    workers = (jobs, timeout_s, scheduler, progress)
    with histories_in(out, (), structure, motions, scale, fidelity, workers) as (results, folder):
        folder.write(REPORT, assessment_report(results))
        return save(results, folder)
