"""`design`: new reinforcement for a bridge's piers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import pandas as pd

from quakespan.analysis.history.runs import Workers
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.bridge.writer import bridge_text
from quakespan.designs.methods import DEFAULT_RECORDS, DesignMethod, method_named
from quakespan.designs.outcome import DesignOutcome, IterationValue
from quakespan.designs.quantities import PierSteel, steel_quantities
from quakespan.ensemble.workers import warm_up
from quakespan.errors import InputError
from quakespan.evaluate.verdict import VerdictName
from quakespan.report.notebook import Card
from quakespan.report.pages import design_report
from quakespan.results.check_summary import tally
from quakespan.results.display import Illustrated
from quakespan.results.figures import report_figures
from quakespan.results.tables import (
    REPORT,
    checks_table,
    path_of,
    results_folder,
    run_store,
    static_demands,
    write_tables,
)
from quakespan.textfile import read_text

BRIDGE = "bridge.toml"
TABLES = ("reinforcement", "iterations", "demands", "checks")


@dataclass(frozen=True, eq=False, repr=False)
class DesignResult(Illustrated):
    """A design, or the reason why there is none.

    `bridge` is the designed bridge, and None if no reinforcement works or the method does not converge. `verdict`
    and `reason` are those of the design's own checks, which can fail in a part that no reinforcement affects, such as
    a bearing. `caveat` must be read with them.
    `reinforcement` has a row for each concrete pier, and `iterations` the figures of each round.
    """

    name: str
    method: str
    verdict: VerdictName
    reason: str
    caveat: str
    warnings: tuple[str, ...]
    folder: Path | None
    bridge: Bridge | None = field(repr=False)
    reinforcement: pd.DataFrame = field(repr=False)
    iterations: pd.DataFrame = field(repr=False)
    demands: pd.DataFrame = field(repr=False)
    checks: pd.DataFrame = field(repr=False)

    def _card(self) -> Card:
        table = self.reinforcement[["pier", "reinforcement", "rho_l", "rho_w", "total_kg", "governed_by"]]
        return Card(f"design by {self.method}", "Bars and hoops", table, tally(self.checks))


def design(
    bridge: BridgeSource,
    method: DesignMethod,
    out: str | PathLike[str] | None = None,
    *,
    records: str | PathLike[str] | None = None,
    jobs: int | None = None,
    dt: float | None = None,
    units: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> DesignResult:
    """Choose the bars and hoops of a bridge's concrete piers.

    `bridge` is a bridge file, a dictionary with its keys, or a `Bridge`. `method` is "fbd", the force-based design of
    EN 1998-2; "ddbd" or "modal-ddbd", direct displacement-based design; or "deformation". The new `bridge.toml`, the
    tables and the report go into the folder `out`, if one is given.

    Only "deformation" runs response histories: under `records`, by default "artificial:7". The other keywords are as
    for `assess`.
    """
    chosen = method_named(method)
    if records is not None and method != "deformation":
        raise InputError(f"{method} uses no records", "Leave them out, or use `compare`.", place="--records")
    warm_up(1)
    given = read_bridge(bridge)
    original = original_text(bridge)
    refuse_to_replace(given, out, BRIDGE)
    with results_folder(out, TABLES, BRIDGE) as folder, run_store(folder) as store:
        workers = Workers(store, jobs, progress=progress)
        designed = chosen(
            given,
            ResponseHistorySettings(str(DEFAULT_RECORDS if records is None else records), workers, dt=dt, units=units),
        )
        result = design_result(designed, path_of(folder))
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES})
            folder.write(REPORT, design_report(designed))
            if designed.bridge:
                folder.write(BRIDGE, bridge_text(designed.bridge, original))
    return result


def refuse_to_replace(given: Bridge, out: str | PathLike[str] | None, *names: str) -> None:
    if out and given.source and Path(given.source).resolve() in (Path(out, name).resolve() for name in names):
        raise InputError("the design would replace this file", "Give another output folder.", file=given.source)


def original_text(bridge: BridgeSource) -> str | None:
    """That of a bridge file, whose comments a design keeps."""
    return read_text(Path(bridge)) if isinstance(bridge, str | PathLike) else None


def design_result(designed: DesignOutcome, folder: Path | None) -> DesignResult:
    steel = pd.DataFrame(steel_quantities(designed.bridge) if designed.bridge else [], columns=list(PierSteel._fields))
    return DesignResult(
        name=designed.given.name,
        method=designed.method,
        verdict=designed.judgement.verdict,
        reason=designed.judgement.reason,
        caveat=designed.whole_caveat,
        warnings=designed.warnings,
        folder=folder,
        bridge=designed.bridge,
        reinforcement=steel.assign(governed_by=[designed.governed_by[pier] for pier in steel["pier"]]),
        iterations=pd.DataFrame(designed.history, columns=list(IterationValue._fields)),
        demands=static_demands(designed.demands),
        checks=checks_table(designed.checks),
    )._with(report_figures("design", designed))
