"""`check`: the verification of a bridge by linear analysis."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import get_args

import pandas as pd

from quakespan.analysis.linear.analysis import Method
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.commands.digest import WORST, tally, worst_checks
from quakespan.commands.display import Illustrated
from quakespan.commands.figures import report_figures
from quakespan.commands.tables import (
    REPORT,
    WORKING_COLUMNS,
    checks_table,
    path_of,
    results_folder,
    static_demands,
    working_rows,
    write_tables,
)
from quakespan.ensemble.workers import warm_up
from quakespan.errors import require_one_of
from quakespan.evaluate.linear.verification import LinearFindings, check_linear
from quakespan.evaluate.verdict import Outcome
from quakespan.report.notebook import Card
from quakespan.report.page import verification_report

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
    verdict: Outcome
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
        findings = check_linear(checked, method)
        result = verification(findings, path_of(folder))
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES})
            folder.write(REPORT, verification_report(findings))
    return result


def verification(findings: LinearFindings, folder: Path | None) -> Verification:
    return Verification(
        name=findings.structure.bridge.name,
        verdict=findings.judgement.verdict,
        reason=findings.judgement.reason,
        warnings=findings.warnings,
        folder=folder,
        behaviour_factors=findings.behaviour_factors,
        demands=static_demands(findings.demands),
        checks=checks_table(findings.checks),
        working=pd.DataFrame(working_rows(findings), columns=list(WORKING_COLUMNS)),
        caveat=findings.caveat,
    )._with(report_figures("verification", findings))
