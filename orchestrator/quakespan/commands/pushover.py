"""`pushover`: static nonlinear analysis in one direction."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from quakespan.analysis.history.runs import Workers
from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.analysis.pushover.curves import HingeEvent
from quakespan.analysis.pushover.histories import run_one_direction
from quakespan.analysis.pushover.methods import check_choices, refuse_unsuited
from quakespan.analysis.pushover.pushover_model import Idealisation, Method, Pattern, PushoverOptions
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.ensemble.workers import warm_up
from quakespan.errors import InputError
from quakespan.evaluate.pushover.comparison import compare_methods
from quakespan.evaluate.pushover.evaluation import PushoverEvaluation, evaluate_pushover
from quakespan.evaluate.verdict import VerdictName
from quakespan.model.fidelity import Fidelity, check_fidelity
from quakespan.motions.sets import read_set
from quakespan.report.notebook import Card
from quakespan.report.pages import pushover_report
from quakespan.results.check_summary import WORST, tally, worst_checks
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

TABLES = ("demands", "checks", "curves", "targets", "events", "comparison")
CURVE = ["bound", "case", "curve"]


@dataclass(frozen=True, eq=False, repr=False)
class PushoverResult(Illustrated):
    """A bridge's verdict by a pushover in one direction.

    `verdict` is "pass", "fail" or "incomplete", and `reason` names the governing check, or says how far a push got.
    `recommended` has the methods that suit this bridge. `curves` has the capacity curves, `targets` a row for each,
    and `events` the yield, spalling and ultimate rotation of each hinge along them. `comparison` is empty unless
    there were records.
    """

    name: str
    method: str
    direction: str
    verdict: VerdictName
    reason: str
    caveat: str
    warnings: tuple[str, ...]
    recommended: tuple[str, ...]
    folder: Path | None
    demands: pd.DataFrame = field(repr=False)
    checks: pd.DataFrame = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    targets: pd.DataFrame = field(repr=False)
    events: pd.DataFrame = field(repr=False)
    comparison: pd.DataFrame = field(repr=False)

    def _card(self) -> Card:
        notes = [*tally(self.checks), f"Recommended for this bridge: {', '.join(self.recommended)}."]
        return Card(f"pushover by {self.method} along {self.direction}", WORST, worst_checks(self.checks), notes)


def pushover(
    bridge: BridgeSource,
    method: Method,
    direction: Literal["x", "y"],
    out: str | PathLike[str] | None = None,
    *,
    pattern: Pattern | Sequence[Pattern] | None = None,
    reference: str | None = None,
    idealisation: Idealisation | None = None,
    fidelity: Fidelity = "standard",
    records: str | PathLike[str] | None = None,
    scale: float | None = None,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> PushoverResult:
    """Push a bridge in both senses of one direction, and check it at its target displacement.

    `method` is "annex-h", "n2", "mpa" or "irsa". The tables and the report go into the folder `out`, if one is given.

    For N2, `pattern` is one or more of "uniform", "first-mode" and "parabolic", by default the first two. For N2 and
    MPA, `reference` is "maximum" (the default), "centre" or a pier's name, and `idealisation` is "elasto-plastic" or
    "hardening", by default the latter if an abutment holds the deck.

    With `records`, every method is compared with the mean of response histories under their components in this
    direction. They are multiplied by `scale`, or else fitted to the spectrum, and run `jobs` at once.
    """
    check_fidelity(fidelity)
    if scale is not None and records is None:
        raise InputError("there are no records to scale", "Give --records too, or leave it out.", place="--scale")
    warm_up(1)
    checked, patterns = read_bridge(bridge), (pattern,) if isinstance(pattern, str) else pattern
    choices = PushoverOptions(tuple(dict.fromkeys(patterns)) if patterns else None, reference, idealisation, fidelity)
    check_choices(checked, method, direction, choices)
    motions = None if records is None else read_set(str(records), target=checked.spectrum)
    structure, axis = prepare_nonlinear(checked), "xy".index(direction)
    refuse_unsuited(structure, axis)
    with results_folder(out, TABLES) as folder:
        results = evaluate_pushover(structure, method, axis, choices)
        if motions:
            with run_store(folder) as store:
                histories = run_one_direction(structure, axis, motions, scale, Workers(store, jobs, progress=progress))
            done = {method: [case for own in results.cases.values() for case in own]}
            found = compare_methods(structure, axis, histories, done, choices)
            results = replace(
                results, comparison=found, warnings=(*results.warnings, *motions.warnings, *found.warnings)
            )
        result = _result(results, path_of(folder))
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES if motions or name != "comparison"})
            folder.write(REPORT, pushover_report(results))
    return result


def _result(results: PushoverEvaluation, folder: Path | None) -> PushoverResult:
    curves = [
        ((bound, case.name, c.name), c) for bound, own in results.cases.items() for case in own for c in case.curves
    ]
    points = [
        (*key, *point)
        for key, c in curves
        for point in zip(c.displacement, c.shear, c.spectral_displacement, c.spectral_acceleration, strict=True)
    ]
    targets = [
        (
            *key,
            c.reference,
            math.nan if c.target is None else c.target,
            c.gamma,
            c.idealised.period if c.idealised else math.nan,
            c.note,
        )
        for key, c in curves
    ]
    return PushoverResult(
        name=results.structure.bridge.name,
        method=results.method,
        direction="xy"[results.axis],
        verdict=results.judgement.verdict,
        reason=results.judgement.reason,
        caveat=results.whole_caveat,
        warnings=results.warnings,
        recommended=results.advice.methods,
        folder=folder,
        demands=static_demands(results.demands),
        checks=checks_table(results.checks),
        curves=pd.DataFrame(points, columns=[*CURVE, "displacement_m", "shear_kn", "sd_m", "sa_m_per_s2"]),
        targets=pd.DataFrame(targets, columns=[*CURVE, "reference", "target_m", "gamma", "period_s", "note"]),
        events=pd.DataFrame(
            [(*key, *event) for key, c in curves for event in c.events],
            columns=[*CURVE, *HingeEvent._fields[:3], "displacement_m", "shear_kn"],
        ),
        comparison=_comparison(results),
    )._with(report_figures("pushover", results))


def _comparison(results: PushoverEvaluation) -> pd.DataFrame:
    found, supports, rows = results.comparison, results.structure.bridge.supports, []
    for profile in found.profiles if found else ():
        assert found is not None
        mean = np.full(len(supports), math.nan) if found.histories.mean is None else found.histories.mean
        for support, own, theirs in zip(supports, profile.displacements.tolist(), mean.tolist(), strict=True):
            rows.append((profile.method, profile.pattern, support.name, own, theirs, *found.errors(profile)))
    return pd.DataFrame(
        rows, columns=["method", "pattern", "member", "deck_disp_m", "history_mean_m", "peak_error", "mean_error"]
    )
