"""`compare`: one bridge designed by several methods, side by side under the same records."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

import pandas as pd

from quakespan.analysis.history.runs import Workers
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.bridge.writer import bridge_text
from quakespan.commands.design import DesignResult, design_result, original_text, refuse_to_replace
from quakespan.designs.methods import METHODS, DesignMethod, method_named
from quakespan.ensemble.workers import warm_up
from quakespan.errors import InputError, require_one_of
from quakespan.evaluate.verdict import VerdictName
from quakespan.model.fidelity import Fidelity
from quakespan.report.notebook import Card
from quakespan.report.pages import comparison_report
from quakespan.results.display import Illustrated
from quakespan.results.figures import report_figures
from quakespan.results.tables import (
    CHECK_COLUMNS,
    REPORT,
    RUN_COLUMNS,
    attributes,
    check_row,
    path_of,
    results_folder,
    run_store,
    write_tables,
)
from quakespan.studies.comparison import EVALUATIONS, ComparisonRow, DesignComparison, Evaluations, compare_designs

TABLES = ("comparison", "verdicts", "runs", "checks")
BRIDGES = {name: f"bridge-{name}.toml" for name in METHODS}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Illustrated):
    """Several designs of one bridge under the same scaled records.

    `verdict` is the worst of the methods', and `verdicts` has a row for each. `comparison` is a tidy table of what
    each method designed for and of each evaluation's mean response. `designs` has each method's `DesignResult`.
    """

    name: str
    verdict: VerdictName
    reason: str
    caveat: str
    warnings: tuple[str, ...]
    folder: Path | None
    designs: Mapping[str, DesignResult] = field(repr=False)
    comparison: pd.DataFrame = field(repr=False)
    verdicts: pd.DataFrame = field(repr=False)
    runs: pd.DataFrame = field(repr=False)
    checks: pd.DataFrame = field(repr=False)

    def _card(self) -> Card:
        return Card(f"designs by {', '.join(self.designs)}", "Verdicts", self.verdicts)

    # A mapping proxy cannot be pickled.
    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"designs": dict(self.designs)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, designs=MappingProxyType(state["designs"]))


def compare(
    bridge: BridgeSource,
    methods: str | Sequence[DesignMethod],
    records: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    evaluation: Evaluations = "both",
    failure_multiple: bool = False,
    scale: float | Literal["ec8"] = "ec8",
    fidelity: Fidelity = "standard",
    jobs: int | None = None,
    timeout_s: float | None = None,
    scheduler: str | None = None,
    dt: float | None = None,
    units: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Comparison:
    """Design a bridge by several methods, and shake every design with the same scaled records.

    `methods` are those of `design`, as a list or as "fbd,modal-ddbd". `evaluation` is "as-designed", on Takeda hinges
    with the design's own assumptions; "as-built", on fibre sections; or "both". `failure_multiple` adds, for each
    design, the multiple of the design earthquake at which it first fails. The rest is as for `assess`.
    """
    names = _method_names(methods)
    require_one_of(evaluation, ("both", *EVALUATIONS), "--evaluation")
    warm_up(1)
    given, original = read_bridge(bridge), original_text(bridge)
    refuse_to_replace(given, out, *BRIDGES.values())
    with results_folder(out, TABLES, *BRIDGES.values()) as folder, run_store(folder) as store:
        history_settings = ResponseHistorySettings(
            str(records), Workers(store, jobs, timeout_s, scheduler, progress), fidelity, dt, units
        )
        wanted = tuple(own for own in EVALUATIONS if evaluation in ("both", own))
        compared = compare_designs(given, names, wanted, scale, history_settings, failure_multiple)
        result = _result(compared, path_of(folder))
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES})
            for name, designed in compared.designs.items():
                if designed.bridge:
                    folder.write(BRIDGES[name], bridge_text(designed.bridge, original))
            folder.write(REPORT, comparison_report(compared))
    return result


def _method_names(methods: str | Sequence[str]) -> list[str]:
    names = [name.strip() for name in methods.split(",")] if isinstance(methods, str) else list(methods)
    for name in names:
        method_named(name, "--methods")
    if not names or len(set(names)) < len(names):
        raise InputError("each method must be named once", f"Choose from: {', '.join(METHODS)}.", place="--methods")
    return names


def _result(compared: DesignComparison, folder: Path | None) -> Comparison:
    verdicts = [(name, "design", own.judgement.verdict, own.judgement.reason) for name, own in compared.designs.items()]
    verdicts += [(*key, own.judgement.verdict, own.judgement.reason) for key, own in compared.results.items()]
    verdicts += [(name, "failure multiple", own.verdict, own.reason) for name, own in compared.margins.items()]
    evaluated, labels = compared.results.items(), ["method", "evaluation"]
    runs = [(*key, *attributes(run, RUN_COLUMNS)) for key, results in evaluated for run in results.runs]
    checks = [(*key, *check_row(check)) for key, results in evaluated for check in results.checks]
    return Comparison(
        name=compared.given.name,
        verdict=compared.judgement.verdict,
        reason=compared.judgement.reason,
        caveat=compared.caveat,
        warnings=compared.warnings,
        folder=folder,
        designs=MappingProxyType({name: design_result(own, None) for name, own in compared.designs.items()}),
        comparison=pd.DataFrame(compared.rows(), columns=list(ComparisonRow._fields)),
        verdicts=pd.DataFrame(verdicts, columns=["method", "evaluation", "verdict", "reason"]),
        runs=pd.DataFrame(runs, columns=[*labels, *RUN_COLUMNS]),
        checks=pd.DataFrame(checks, columns=[*labels, *CHECK_COLUMNS]),
    )._with(report_figures("comparison", compared))
