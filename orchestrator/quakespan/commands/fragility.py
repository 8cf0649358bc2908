"""`fragility`: the probability of each limit state against intensity, and where the bridge first fails."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from quakespan.analysis.history.runs import Workers
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.bridge.reader import BridgeSource, read_bridge
from quakespan.designs.outcome import WHOLE_BRIDGE
from quakespan.ensemble.workers import warm_up
from quakespan.errors import InputError, require_one_of
from quakespan.evaluate.verdict import VerdictName
from quakespan.model.fidelity import Fidelity
from quakespan.report.notebook import Card
from quakespan.report.pages import fragility_report
from quakespan.results.display import Illustrated
from quakespan.results.figures import report_figures
from quakespan.results.tables import REPORT, RUN_COLUMNS, attributes, path_of, results_folder, run_store, write_tables
from quakespan.studies.fragility.bracket import LOWEST
from quakespan.studies.fragility.curves import FragilityAnalysis, FragilityCurve, Intensity, Method, fragility_of
from quakespan.studies.fragility.margin import HIGHEST

TABLES = ("fragility", "curves", "ratios", "runs", "trials")
STRIPES = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0)
MOST_STRIPES, STRONGEST = 50, 50.0
PARAMETERS = ("median", "beta", "median_low", "median_high", "beta_low", "beta_high", "cautious_median")


@dataclass(frozen=True, eq=False, repr=False)
class FragilityResult(Illustrated):
    """A bridge's fragility curves, and the multiple of the design earthquake at which it first fails `assess`.

    `failure_multiple` is that multiple, and `failing_check` the check. It is NaN if it is not known, and infinite if
    nothing failed; `reason` says which. `verdict` is that under the design earthquake. `fragility` has each curve's
    parameters with 90 % bounds, and `curves` its points. `ratios` has each run's demand over each limit, and `trials`
    the assessments that found the multiple.
    """

    name: str
    verdict: VerdictName
    reason: str
    warnings: tuple[str, ...]
    failure_multiple: float
    failing_check: str
    measure: str
    folder: Path | None
    fragility: pd.DataFrame = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    ratios: pd.DataFrame = field(repr=False)
    runs: pd.DataFrame = field(repr=False)
    trials: pd.DataFrame = field(repr=False)

    def _card(self) -> Card:
        columns = ["limit_state", "median", "median_low", "median_high", "beta", "unit", "unfinished", "note"]
        table = self.fragility[self.fragility["member"] == WHOLE_BRIDGE][columns]
        notes = ["The verdict is that under the design earthquake. The bounds are those of 90 % confidence."]
        return Card(
            "fragility", f"The whole bridge, by {self.measure}", table, notes, math.isnan(self.failure_multiple)
        )


def fragility(
    bridge: BridgeSource,
    records: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    method: Method | None = None,
    stripes: Sequence[float] | None = None,
    intensity: Intensity = "design",
    highest: float = HIGHEST,
    fidelity: Fidelity = "standard",
    jobs: int | None = None,
    timeout_s: float | None = None,
    scheduler: str | None = None,
    dt: float | None = None,
    units: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> FragilityResult:
    """Fit fragility curves to a bridge, and find the multiple of the design earthquake at which it first fails.

    The design earthquake is the set scaled to clause 3.2.3. `method` is "ida", which brackets each limit state for
    each record up to `highest` times that earthquake, or "stripes", which runs every record at the multiples
    `stripes`. It is "ida" unless there are `stripes`. The curves' `intensity` is "design", that multiple; "sa", the
    spectral acceleration at the first period; or "pga". The rest is as for `assess`.
    """
    require_one_of(intensity, get_args(Intensity), "--intensity")
    multiples = _stripes(method, stripes)
    _require_within([highest], 1.0, "--highest")
    warm_up(1)
    checked = read_bridge(bridge)
    with results_folder(out, TABLES) as folder, run_store(folder) as store:
        history_settings = ResponseHistorySettings(
            str(records), Workers(store, jobs, timeout_s, scheduler, progress), fidelity, dt, units
        )
        found = fragility_of(checked, history_settings, multiples, intensity, highest)
        result = _result(found, path_of(folder))
        if folder:
            write_tables(folder, {name: getattr(result, name) for name in TABLES})
            folder.write(REPORT, fragility_report(found))
    return result


def _stripes(method: Method | None, stripes: Sequence[float] | None) -> list[float]:
    if method is not None:
        require_one_of(method, get_args(Method), "--method")
    if stripes is None:
        return list(STRIPES) if method == "stripes" else []
    if method == "ida":
        raise InputError("an incremental analysis chooses its own", "Leave them out.", place="--stripes")
    _require_within(stripes, LOWEST, "--stripes")
    if not 2 <= len(found := sorted(set(map(float, stripes)))) <= MOST_STRIPES:
        raise InputError(f"there are {len(found)}", f"Give from 2 to {MOST_STRIPES}.", place="--stripes")
    return found


def _require_within(multiples: Sequence[float], least: float, place: str) -> None:
    for own in multiples:
        if not isinstance(own, Real) or not least <= own <= STRONGEST:
            remedy = f"Give multiples of the design earthquake, from {least:g} to {STRONGEST:g}."
            raise InputError(f"{own!r} is out of range", remedy, place=place)


def _parameters(curve: FragilityCurve) -> list[float]:
    fitted, cautious = curve.fitted, curve.cautious.median if curve.cautious else math.nan
    return [fitted.median, fitted.beta, *fitted.bounds, cautious] if fitted else [*[math.nan] * 6, cautious]


def _points(curve: FragilityCurve) -> Iterator[tuple[object, ...]]:
    if fitted := curve.fitted:
        intensities = fitted.median * np.exp(fitted.beta * np.linspace(-3, 3, 49))
        for point in zip(intensities, *fitted.probabilities(intensities), strict=True):
            yield curve.member or WHOLE_BRIDGE, curve.state, *point


def _result(found: FragilityAnalysis, folder: Path | None) -> FragilityResult:
    margin, check = found.margin, found.margin.check
    curves = [
        (
            own.member or WHOLE_BRIDGE,
            own.state,
            *_parameters(own),
            found.unit,
            len(found.at_design),
            own.reached,
            own.unfinished,
            own.note,
        )
        for own in found.curves
    ]
    where = {shot: (shot.multiple, found.intensity_of(shot)) for shot in found.shots}
    ratios = [
        (
            shot.record,
            *where[shot],
            *key,
            ratio,
            "collapsed" if shot.fallen else "unfinished" if shot.unfinished else "completed",
        )
        for shot in found.shots
        for key, ratio in sorted(shot.ratios.items())
    ]
    runs = [(*attributes(run, RUN_COLUMNS), *where[shot]) for shot in found.shots for run in shot.runs]
    trials = [
        (multiple, own.verdict, own.governing.utilisation if own.governing else math.nan, own.reason)
        for multiple, own in margin.trials.items()
    ]
    return FragilityResult(
        name=found.structure.bridge.name,
        verdict=margin.verdict,
        reason=margin.reason,
        warnings=tuple(found.warnings),
        failure_multiple=margin.multiple,
        failing_check=f"{check.member}, {check.title}" if check else "",
        measure=found.measure,
        folder=folder,
        fragility=pd.DataFrame(
            curves, columns=["member", "limit_state", *PARAMETERS, "unit", "records", "reached", "unfinished", "note"]
        ),
        curves=pd.DataFrame(
            [point for own in found.curves for point in _points(own)],
            columns=["member", "limit_state", "intensity", "probability", "low", "high"],
        ),
        ratios=pd.DataFrame(
            ratios, columns=["record", "multiple", "intensity", "member", "limit_state", "ratio", "status"]
        ),
        runs=pd.DataFrame(runs, columns=[*RUN_COLUMNS, "multiple", "intensity"]),
        trials=pd.DataFrame(trials, columns=["multiple", "verdict", "utilisation", "reason"]),
    )._with(report_figures("fragility", found))
