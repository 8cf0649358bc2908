"""`verify`: the linear verification and the response histories, with one verdict."""

from collections.abc import Callable
from os import PathLike
from typing import Literal

from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.ensemble.workers import warm_up
from quakespan.evaluate.both_analyses import combine_analyses
from quakespan.evaluate.linear.verification import check_linear
from quakespan.model.fidelity import Fidelity, check_fidelity
from quakespan.report.pages import both_analyses_report
from quakespan.results.assessment import WORKING, VerifyResult, save_combined
from quakespan.results.histories import histories_in, records_for
from quakespan.results.tables import REPORT


def verify(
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
) -> VerifyResult:
    """Verify a bridge to EN 1998-2: `check` and `assess` together, combined as the standard combines them.

    Both analyses must hold, but where the bridge is isolated or irregular the response histories take the place of
    the linear analysis. There is no pass under records that fall short of clause 3.2.3, nor without a part of the
    seismic action that the standard requires. The arguments are those of `assess`.
    """
    check_fidelity(fidelity)
    warm_up(1)
    checked = read_bridge(bridge)
    motions = records_for(checked, records, dt, units)
    linear = check_linear(checked)
    effects = [analysis.effects for analysis in linear.analyses.values()]
    structure = prepare_nonlinear(checked, any(motion.z for motion in motions.motions), effects)
    workers = (jobs, timeout_s, scheduler, progress)
    with histories_in(out, [WORKING], structure, motions, scale, fidelity, workers) as (histories, folder):
        results = combine_analyses(linear, histories)
        folder.write(REPORT, both_analyses_report(results))
        return save_combined(results, folder)
