"""`check`: the verification of a bridge by linear analysis."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import get_args

import pandas as pd

from quakespan.analysis.linear.analysis import Method
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.ensemble.workers import warm_up
from quakespan.errors import require_one_of
from quakespan.evaluate.linear.verification import LinearResults, check_linear
from quakespan.evaluate.verdict import VerdictName
from quakespan.report.notebook import Card
from quakespan.report.pages import verification_report
from quakespan.results.check_summary import WORST, tally, worst_checks
from quakespan.results.display import Illustrated
from quakespan.results.figures import report_figures
from quakespan.results.tables import (
    REPORT,
    WORKING_COLUMNS,
    checks_table,
    path_of,
    results_folder,
    static_demands,
    working_rows,
    write_tables,
)

TABLES = ("demands", "checks", "working")


@dataclass(frozen=True, eq=False, repr=False)
class Verification(Illustrated):
    """A bridge's verdict by linear analysis.

    `verdict` is "pass", "fail" or "incomplete", and `reason` names the governing check or says why there is no
    verdict. `caveat`, if there is one, must be read with it. `behaviour_factors` are q along x and y. `working` has
    the figures on the way to the checks, and those that are given for information. The tables are those of the CSV
    files.
    """

    name: str
    verdict: VerdictName
    reason: str
    warnings: tuple[str, ...]
    folder: Path | None
    behaviour_factors: tuple[float, float]
    demands: pd.DataFrame = field(repr=False)
    checks: pd.DataFrame = field(repr=False)
    working: pd.DataFrame = field(repr=False)
    caveat: str = ""

    def _card(self) -> Card:
        factors = "Behaviour factors: {:.2f} along x, and {:.2f} along y.".format(*self.behaviour_factors)
        return Card("linear analysis", WORST, worst_checks(self.checks), [*tally(self.checks), factors])


def check(
    bridge: BridgeSource, out: str | PathLike[str] | None = None, *, method: Method = "multimode"
) -> Verification:
    """Check a bridge against EN 1998-2 by linear analysis, with a behaviour factor.

    `bridge` is a bridge file, a dictionary with its keys, or a `Bridge`. The tables and the report go into the folder
    `out`, if one is given. `method` is "multimode" for the response spectrum method, or "fundamental" for the
    fundamental mode method in each direction that meets its conditions.
    """
    require_one_of(method, get_args(Method), "--method")
    warm_up(1)
    checked = read_bridge(bridge)
    with results_folder(out, TABLES) as folder:
        results = check_linear(checked, method)
        result = verification(results, path_of(folder))
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES})
            folder.write(REPORT, verification_report(results))
    return result


def verification(results: LinearResults, folder: Path | None) -> Verification:
    return Verification(
        name=results.structure.bridge.name,
        verdict=results.judgement.verdict,
        reason=results.judgement.reason,
        warnings=results.warnings,
        folder=folder,
        behaviour_factors=results.behaviour_factors,
        demands=static_demands(results.demands),
        checks=checks_table(results.checks),
        working=pd.DataFrame(working_rows(results), columns=list(WORKING_COLUMNS)),
        caveat=results.caveat,
    )._with(report_figures("verification", results))
