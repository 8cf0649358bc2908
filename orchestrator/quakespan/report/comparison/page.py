"""Gathers the tables and the figures of a comparison's page."""

from functools import partial

from quakespan.analysis.history.runs import RunSummary
from quakespan.designs.quantities import steel_quantities
from quakespan.ec8.action.time_histories import design_statistic
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.report.calculation import Part
from quakespan.report.comparison.tables import ComparisonTables, spelt
from quakespan.report.description import chosen_names
from quakespan.report.design.method_titles import BY_HISTORIES, method_title
from quakespan.report.design.profiles import DIRECTIONS
from quakespan.report.figures import PageFigures, Plots, slugs
from quakespan.report.plots.deck_lines import deck_lines_plot
from quakespan.report.plots.spectra import spectra_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.tables.schedules import Schedule, ScheduleColumn, schedule
from quakespan.studies.comparison import DesignComparison
from quakespan.units import Array

MOST_RUNS = 40  # of those that fell short; about a page

PARTS = {
    "verdicts": "Verdicts",
    "steel": "Reinforcement",
    "profiles": "Displacements of the deck",
    "ductility": "Ductility",
    "utilisations": "Utilisations and bearings",
    "motions": "Ground motions",
}


def figures(compared: DesignComparison, abreast: ComparisonTables | None = None) -> Plots:
    """`abreast` has its numbers, if they are arranged already."""
    if not (shared := _shared(compared)):
        return {}
    abreast, statistic = abreast or ComparisonTables(compared), design_statistic(shared.records.independent)
    lines = {method: _lines(abreast, method, statistic) for method in abreast.methods}
    peaks = (float(line.max()) for panels in lines.values() for own in panels.values() for line in own.values())
    top = max(peaks, default=0.0)
    found: Plots = {
        f"profiles_{slug}": partial(deck_lines_plot, compared.given, lines[method], top)
        for method, slug in slugs(lines).items()
        if lines[method]
    }
    return found | {"spectra": partial(spectra_plot, shared.scaling, None)}


@styled()  # once for all the figures
def comparison_page(compared: DesignComparison) -> str:
    abreast, shared = ComparisonTables(compared), _shared(compared)
    short = _short_runs(compared)
    return render(
        "compared.html",
        [*chosen_names(compared.given), *(shared.statuses if shared else ())],
        bridge=compared.given,
        compared=compared,
        judgement=compared.judgement,
        warnings=compared.warnings,
        checks=(),
        groups=(),
        plots=PageFigures(figures(compared, abreast)),
        parts=[
            Part(name, title, [f"compared_{name}.html"])
            for name, title in PARTS.items()
            if shared or name == "verdicts"
        ],
        abreast=abreast,
        spelt=spelt,
        titles={method: method_title(method) for method in compared.designs},
        slugs=slugs(abreast.methods),
        by_histories=[method for method in abreast.methods if method in BY_HISTORIES],
        directions=DIRECTIONS,
        bars=_bars(compared),
        shared=shared,
        statistic=design_statistic(shared.records.independent) if shared else "",
        short_runs=short[:MOST_RUNS],
        short=len(short),
    )


def _shared(compared: DesignComparison) -> AssessmentResults | None:
    """Any evaluation, for the records and the scaling that all have. None if no method gave a design."""
    return next(iter(compared.results.values()), None)


def _lines(abreast: ComparisonTables, method: str, statistic: str) -> dict[str, dict[str, Array]]:
    """By panel and label."""
    found = {
        f"{words}, {method}": abreast.designed(method, axis)
        | {f"{statistic} of the histories, {spelt(stage)}": own for stage, own in abreast.shaken(method, axis).items()}
        for axis, words in DIRECTIONS.items()
    }
    return {title: own for title, own in found.items() if own}


def _bars(compared: DesignComparison) -> Schedule:
    cells = {
        method: {
            row.pier: row.reinforcement.replace("; ", "\n").replace(", ", "\n")
            + (f"\nbars set by {governs}" if (governs := own.governed_by.get(row.pier)) else "")
            for row in steel_quantities(own.bridge)
        }
        for method, own in compared.designs.items()
        if own.bridge
    }
    piers = list(dict.fromkeys(pier for own in cells.values() for pier in own))
    fields = [ScheduleColumn(method, None, [own.get(pier, "") for pier in piers]) for method, own in cells.items()]
    return schedule("Bars and hoops", [ScheduleColumn("Pier", None, piers), *fields], "Sizes are in mm.")


def _short_runs(compared: DesignComparison) -> list[tuple[str, str, RunSummary]]:
    """Those that did not reach their end, with their method and evaluation."""
    return [(*key, run) for key, own in compared.results.items() for run in own.runs if run.status != "completed"]
