"""The result of an assessment, and its files in the output folder."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from quakespan.bridge.devices.base import Bound
from quakespan.ensemble.folder import STORE_NAME, OutputFolder
from quakespan.ensemble.store import RunStore
from quakespan.errors import InputError
from quakespan.evaluate.both_analyses import CombinedResults
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.evaluate.verdict import Judgement, VerdictName
from quakespan.report.notebook import Card
from quakespan.report.text import counted
from quakespan.results.check_summary import WORST, tally, worst_checks
from quakespan.results.display import Illustrated
from quakespan.results.figures import Figures, report_figures
from quakespan.results.migration import with_rule_ids
from quakespan.results.tables import (
    CHECK_COLUMNS,
    REPORT,
    RUN_COLUMNS,
    SUMMARY,
    WORKING_COLUMNS,
    attributes,
    check_row,
    working_rows,
    write_tables,
)

FORMAT = 1
COLUMNS = {
    "runs": RUN_COLUMNS,
    "demands": ("record", "member", "quantity", "value", "unit", "status", "bound"),
    "checks": CHECK_COLUMNS,
}
UTILISATIONS = ("linear_utilisation", "history_utilisation")
NUMBERS = ("scale", "cpu_s", "scale_z", "value", "demand", "capacity", "utilisation", *UTILISATIONS)
FILES = (SUMMARY, REPORT, *(f"{name}.csv" for name in COLUMNS))
WORKING = "working.csv"
NOT_STORED = "`load` gives no figures. Call `assess` or `verify` again with this folder: it reuses the stored runs."


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Illustrated):
    """A bridge's verdict under a set of motions.

    `verdict` is "pass", "fail" or "incomplete", and `reason` names the governing check or says why there is no
    verdict. `caveat`, if there is one, limits what a pass means. The tables are those of the CSV files.
    `computed` counts the runs that this call had to analyse; the others came from the run store.
    """

    name: str
    verdict: VerdictName
    reason: str
    caveat: str
    warnings: tuple[str, ...]
    folder: Path
    computed: int
    runs: pd.DataFrame = field(repr=False)
    demands: pd.DataFrame = field(repr=False)
    checks: pd.DataFrame = field(repr=False)

    def history(self, record: str, bound: Bound | None = None) -> pd.DataFrame:
        """One run's stored response: a row for each time in s, and a column for each `member/quantity`.

        Values include gravity, which is the first row. A collapsed run may go on a little past its collapse.
        `bound` is "lower" or "upper", and is needed if the bridge was run at both.
        """
        bounds = list(self.runs["bound"]) if "bound" in self.runs else ["nominal"] * len(self.runs)
        known = list(dict.fromkeys(bounds))
        wanted = bound or (known[0] if len(known) == 1 else None)
        if wanted not in known:
            problem = f"there are no runs at the bound {bound!r}" if bound else "each record was run at two bounds"
            raise InputError(problem, f"Give bound={' or '.join(map(repr, known))}.", file=self.folder)
        runs = zip(self.runs["record"], self.runs["key"], bounds, strict=True)
        keys = {name: key for name, key, own in runs if own == wanted}
        if record not in keys:
            raise InputError(f"no record is named {record!r}", f"Choose from: {', '.join(keys)}.", file=self.folder)
        outcome = RunStore(self.folder / STORE_NAME).get(keys[record])
        if outcome is None or "values" not in outcome.arrays:
            raise InputError(f"the store has no history of {record!r}", "Run the assessment again.", file=self.folder)
        time = pd.Index(outcome.arrays["time"], name="time_s")
        return pd.DataFrame(outcome.arrays["values"].astype(float), index=time, columns=outcome.info["channels"])

    def _card(self) -> Card:
        subject = f"response histories under {counted(self.runs['record'].nunique(), 'record')}"
        return Card(subject, WORST, worst_checks(self.checks), tally(self.checks))


@dataclass(frozen=True, eq=False, repr=False)
class VerifyResult(Assessment):
    """A bridge's verdict by the linear verification and the response histories together.

    `combination` says how the two were combined. `checks` has each check once, from the `analysis` that governs it,
    with the utilisation by each beside it. In `demands`, those of the linear analysis have no record.
    `behaviour_factors` and `working` are as from `check`, and the rest is as from `assess`.
    """

    combination: str
    behaviour_factors: tuple[float, float]
    working: pd.DataFrame = field(repr=False)

    def _card(self) -> Card:
        subject = f"linear analysis and response histories under {counted(self.runs['record'].nunique(), 'record')}"
        return Card(subject, WORST, worst_checks(self.checks), [*tally(self.checks), self.combination])


def save(results: AssessmentResults, folder: OutputFolder) -> Assessment:
    summary = _summary(results, results.judgement, results.whole_caveat, results.warnings)
    summary["checks"] = _table(CHECK_COLUMNS, map(check_row, results.checks))
    return _write(summary, results, folder)._with(report_figures("assessment", results))


def save_combined(results: CombinedResults, folder: OutputFolder) -> VerifyResult:
    linear, histories = results.linear, results.histories
    summary = _summary(histories, results.judgement, results.caveat, results.warnings)
    summary["demands"]["rows"] += [["", *map(_to_json, row[:4]), "", row.bound] for row in linear.demands]
    alone = [{check.key: check.utilisation for check in each.checks} for each in (linear, histories)]
    checks = (
        [*check_row(check), str(check.analysis or ""), *(ratios.get(check.key, math.nan) for ratios in alone)]
        for check in results.checks
    )
    summary |= {
        "checks": _table((*CHECK_COLUMNS, "analysis", *UTILISATIONS), checks),
        "working": _table(WORKING_COLUMNS, working_rows(linear)),
        "combination": results.combination,
        "behaviour_factors": linear.behaviour_factors,
    }
    result = _write(summary, histories, folder)
    assert isinstance(result, VerifyResult)
    return result._with(report_figures("both_analyses", results))


def _summary(results: AssessmentResults, judgement: Judgement, caveat: str, warnings: Sequence[str]) -> dict[str, Any]:
    status = results.statuses
    demands = ([name, *row[:4], status[name], row.bound] for name, rows in results.demands.items() for row in rows)
    return {
        "format": FORMAT,
        "name": results.structure.bridge.name,
        "verdict": judgement.verdict,
        "reason": judgement.reason,
        "caveat": caveat,
        "warnings": warnings,
        "runs": _table(RUN_COLUMNS, (attributes(run, RUN_COLUMNS) for run in results.runs)),
        "demands": _table(COLUMNS["demands"], demands),
    }


def _table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> dict[str, Any]:
    return {"columns": columns, "rows": [list(map(_to_json, row)) for row in rows]}


def _write(summary: Mapping[str, Any], results: AssessmentResults, folder: OutputFolder) -> Assessment:
    """The summary is written last, so that a folder that has it is whole."""
    result = _assessment(summary, folder.path.absolute(), computed=sum(not run.reused for run in results.runs))
    write_tables(folder, {name: getattr(result, name) for name in (*COLUMNS, "working") if name in summary})
    folder.write(SUMMARY, json.dumps(summary, allow_nan=False))
    return result


def load(folder: str | PathLike[str]) -> Assessment:
    """The last result of `assess` or `verify` in `folder`, without analysing anything. It has no figures."""
    file = Path(folder, SUMMARY)
    try:
        summary = json.loads(file.read_bytes())
        if (version := summary["format"]) <= FORMAT:
            return _assessment(summary, Path(folder).absolute(), computed=0)._with(Figures(why_none=NOT_STORED))
    except OSError:
        raise InputError("this folder holds no finished assessment", "Run `assess` on it first.", file=folder) from None
    except (ValueError, KeyError, TypeError):
        raise InputError(
            "this file is damaged", "Delete it and assess again: stored runs are reused.", file=file
        ) from None
    raise InputError(f"it has format {version}, and this Quakespan reads {FORMAT}", "Upgrade Quakespan.", file=file)


def _assessment(summary: Mapping[str, Any], folder: Path, computed: int) -> Assessment:
    tables: dict[str, Any] = {}
    for name in (*COLUMNS, "working") if "working" in summary else COLUMNS:
        table = pd.DataFrame(summary[name]["rows"], columns=list(summary[name]["columns"]))
        tables[name] = table.astype({column: float for column in NUMBERS if column in table})
    if "rule" not in tables["checks"]:
        tables["checks"] = with_rule_ids(tables["checks"])
    fields = {key: summary[key] for key in ("name", "verdict", "reason", "caveat")}
    fields |= {"warnings": tuple(summary["warnings"]), "folder": folder, "computed": computed, **tables}
    if "working" not in summary:
        return Assessment(**fields)
    return VerifyResult(
        **fields, combination=summary["combination"], behaviour_factors=tuple(summary["behaviour_factors"])
    )


def _to_json(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
