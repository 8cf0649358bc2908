"""`study`: many variants of a bridge, designed and analysed on one pool of workers."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
import pandas as pd

from quakespan.analysis.history.runs import Workers
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.toml_file import TomlContents
from quakespan.designs.methods import DesignMethod
from quakespan.designs.outcome import WHOLE_BRIDGE
from quakespan.ensemble.folder import STORE_NAME
from quakespan.ensemble.store import RunStore
from quakespan.errors import InputError
from quakespan.evaluate.verdict import VerdictName
from quakespan.report.notebook import Card
from quakespan.report.pages import study_report
from quakespan.results.display import Displayed, Illustrated
from quakespan.results.figures import report_figures
from quakespan.results.tables import REPORT, path_of, results_folder, run_store, write_tables
from quakespan.studies.parametric.estimate import estimate
from quakespan.studies.parametric.outcome import StudyOutcome, VariantResult
from quakespan.studies.parametric.study_file import FORMAT, StudyPlan
from quakespan.studies.parametric.summary import RUN_FIELDS
from quakespan.studies.parametric.sweep import ParameterSweep, entries_of
from quakespan.studies.parametric.variants import Bridges, Study, read_study, variants_of

TABLES = ("study", "variants", "changes", "runs")

StudySource = Mapping[str, Any] | str | PathLike[str] | Bridges


@dataclass(frozen=True, eq=False, repr=False)
class StudyResult(Illustrated):
    """A parametric study.

    `verdict` is "pass" if every variant passes, "fail" if any fails, and else "incomplete". `study` is a tidy table
    with a row for each variant, member and quantity. `variants` has each one's verdict, which may be "invalid", and
    `changes` the neighbours whose verdicts differ. `computed` counts the response histories that this call had to run.
    """

    name: str
    verdict: VerdictName
    reason: str
    caveat: str
    warnings: tuple[str, ...]
    folder: Path | None
    computed: int
    study: pd.DataFrame = field(repr=False)
    variants: pd.DataFrame = field(repr=False)
    changes: pd.DataFrame = field(repr=False)
    runs: pd.DataFrame = field(repr=False)

    def _card(self) -> Card:
        table = self.variants.drop(columns=["reason", "caveat", "warnings"])
        table = table if any(table["design"]) else table.drop(columns="design")
        ranked = table.sort_values("utilisation", ascending=False, kind="stable")
        return Card("parametric study", "Variants, from the highest utilisation", ranked)


@dataclass(frozen=True, repr=False)
class StudyEstimate(Displayed):
    """What a study has still to do.

    Of its `variants`, some are `invalid` and some `done` already. The rest need `runs` response histories, and about
    `seconds` with the workers given. Both are scaled from a trial of one variant. `reasons` are those of the first
    few that are invalid.
    """

    name: str
    variants: int
    invalid: int
    done: int
    runs: int
    seconds: float
    reasons: tuple[str, ...]

    def _card(self) -> Card:
        counts = {name: getattr(self, name) for name in ("variants", "invalid", "done", "runs")}
        table = pd.DataFrame([counts | {"seconds": math.ceil(self.seconds)}])
        return Card("dry run", "The runs and the time that remain are estimates", table, self.reasons)


@overload
def study(
    source: StudySource, out: str | PathLike[str] | None = None, *, dry_run: Literal[False] = False, **options: Any
) -> StudyResult: ...
@overload
def study(
    source: StudySource, out: str | PathLike[str] | None = None, *, dry_run: Literal[True], **options: Any
) -> StudyEstimate: ...
def study(  # type: ignore[misc]
    source: StudySource,
    out: str | PathLike[str] | None = None,
    *,
    design: DesignMethod | Sequence[DesignMethod] | None = None,
    analysis: Mapping[str, Any] | None = None,
    dry_run: bool = False,
    jobs: int | None = None,
    timeout_s: float | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> StudyResult | StudyEstimate:
    """Design and analyse many variants of a bridge.

    `source` is a study file, a dictionary with its keys, or any iterable of bridges. Each of those may be a pair of its
    parameters and the bridge, as `({"height": 8.0}, bridge)`. `design` and `analysis` are as in a study file, whose
    own they replace: for example `analysis={"records": "artificial:7"}`. What `out` holds already is reused.

    `dry_run` writes nothing, and gives a `StudyEstimate`. The rest is as for `assess`, but `progress` counts variants.
    """
    found = _study(source, design, analysis)
    entries = entries_of(found)  # before an earlier study's tables are cleared
    if dry_run:
        with run_store(None) as scratch:
            sweep = ParameterSweep(
                entries, found.plan.analysis, Workers(scratch if out is None else RunStore(Path(out, STORE_NAME)))
            )
            return _estimate(found.name, sweep, Workers(scratch, jobs))
    with results_folder(out, TABLES) as folder, run_store(folder) as store:
        sweep = ParameterSweep(entries, found.plan.analysis, Workers(store, jobs, timeout_s, scheduler, progress))
        sweep.run()
        done = [
            VariantResult(own.number, own.parameters, own.method, own.summary) for own in sweep.entries if own.summary
        ]
        outcome = StudyOutcome(found.name, found.plan, done)
        result = _result(outcome, path_of(folder), sweep.computed)
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES})
            folder.write(REPORT, study_report(outcome))
    return result


def _study(source: StudySource, design: object, analysis: Mapping[str, Any] | None) -> Study:
    if isinstance(source, Mapping | str | PathLike):
        found = read_study(source)
    elif isinstance(source, Iterable) and not isinstance(source, Bridge):
        found = Study("Study", StudyPlan(), variants_of(source))
    else:
        raise InputError("this is not a study", "Give a study file, a dictionary with its keys, or a list of bridges.")
    keys = found.plan.model_dump(exclude_none=True)
    if design is not None:
        keys["design"] = design
    if analysis is not None:
        keys["analysis"] = {key: str(own) if isinstance(own, PathLike) else own for key, own in analysis.items()}
    return replace(found, plan=TomlContents(keys).validated(StudyPlan, FORMAT))


def _estimate(name: str, sweep: ParameterSweep, scratch: Workers) -> StudyEstimate:
    runs, seconds = estimate(sweep, scratch)  # which may find more that are invalid
    invalid = [own for own in sweep.entries if own.summary and own.summary.verdict == "invalid"]
    reasons = tuple(f"Variant {own.number}: {own.summary.reason}" for own in invalid[:5] if own.summary)
    done = len(sweep.entries) - len(sweep.pending) - len(invalid)
    return StudyEstimate(name, len(sweep.entries), len(invalid), done, runs, seconds, reasons)


def _result(outcome: StudyOutcome, folder: Path | None, computed: int) -> StudyResult:
    names, studied = outcome.parameters, outcome.variants
    heads = pd.DataFrame(
        [
            (own.number, *(own.parameters.get(name, math.nan) for name in names), own.method, own.summary.verdict)
            for own in studied
        ],
        columns=["variant", *names, "design", "verdict"],
    )
    texts = ("utilisation", "governing", "reason", "caveat")
    variants = heads.assign(
        **{name: [getattr(own.summary, name) for own in studied] for name in texts},
        warnings=[" ".join(own.summary.warnings) for own in studied],
    )
    changes = [
        (
            name,
            own.parameters[name],
            other.parameters[name],
            own.summary.verdict,
            other.summary.verdict,
            own.number,
            other.number,
            (other if own.summary.verdict == "pass" else own).summary.reason,
        )
        for name, own, other in outcome.changes
    ]
    columns = ["parameter", "from", "to", "from_verdict", "to_verdict", "from_variant", "to_variant", "reason"]
    return StudyResult(
        name=outcome.name,
        verdict=outcome.judgement.verdict,
        reason=outcome.judgement.reason,
        caveat=outcome.caveat,
        warnings=outcome.warnings,
        folder=folder,
        computed=computed,
        study=_tidy(heads, studied),
        variants=variants,
        changes=pd.DataFrame(changes, columns=columns),
        runs=pd.DataFrame(
            [(own.number, *run) for own in studied for run in own.summary.runs], columns=["variant", *RUN_FIELDS]
        ),
    )._with(report_figures("study", outcome))


def _tidy(heads: pd.DataFrame, studied: Sequence[VariantResult]) -> pd.DataFrame:
    """Each variant starts with the bridge's greatest utilisation, which has the reason for its verdict."""
    rows = [
        row
        for *_, own in studied
        for row in (
            (WHOLE_BRIDGE, "utilisation", own.utilisation, "-", f"{own.reason} {own.caveat}".strip()),
            *(
                (member, name, value, unit, "")
                for (member, name, unit), value in zip(own.quantities, own.values, strict=True)
            ),
        )
    ]
    repeated = heads.iloc[np.repeat(np.arange(len(studied)), [1 + len(own.summary.values) for own in studied])]
    return repeated.reset_index(drop=True).join(
        pd.DataFrame(rows, columns=["member", "quantity", "value", "unit", "reason"])
    )
