"""Gathers the tables and the figures of a comparison's page."""

from functools import partial

from quakespan.analysis.history.runs import RunSummary
from quakespan.designs.quantities import steel_quantities
from quakespan.ec8.action.time_histories import design_statistic
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.report.calculation import template_part
from quakespan.report.comparison.tables import ComparisonTables, stage_label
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

VERDICTS = template_part("comparison/verdicts.html", "Verdicts")
EVALUATION_PARTS = (
    template_part("comparison/steel.html", "Reinforcement"),
    template_part("comparison/profiles.html", "Displacements of the deck"),
    template_part("comparison/ductility.html", "Ductility"),
    template_part("comparison/utilisations.html", "Utilisations and bearings"),
    template_part("comparison/motions.html", "Ground motions"),
)


def figures(comparison: DesignComparison, tables: ComparisonTables | None = None) -> Plots:
    """The page's figures by name. `tables` are the comparison's, if they are made already."""
    if not (shared_results := _shared_results(comparison)):
        return {}
    tables, statistic = tables or ComparisonTables(comparison), design_statistic(shared_results.records.independent)
    lines = {method: _profile_lines(tables, method) for method in tables.methods}
    labels: dict[str, str] = {
        stage: f"{statistic} of the histories, {stage_label(stage)}" for stage in comparison.evaluations
    }
    peaks = (float(line.max()) for panels in lines.values() for panel in panels.values() for line in panel.values())
    top = max(peaks, default=0.0)
    plots: Plots = {
        f"profiles_{slug}": partial(deck_lines_plot, comparison.given, lines[method], labels, top)
        for method, slug in slugs(lines).items()
        if lines[method]
    }
    return plots | {"spectra": partial(spectra_plot, shared_results.scaling, None)}


@styled()  # once for all the figures
def comparison_page(comparison: DesignComparison) -> str:
    tables, shared_results = ComparisonTables(comparison), _shared_results(comparison)
    incomplete = _incomplete_runs(comparison)
    return render(
        "comparison/page.html",
        [*chosen_names(comparison.given), *(shared_results.statuses if shared_results else ())],
        bridge=comparison.given,
        comparison=comparison,
        judgement=comparison.judgement,
        warnings=comparison.warnings,
        plots=PageFigures(figures(comparison, tables)),
        parts=[VERDICTS, *EVALUATION_PARTS] if shared_results else [VERDICTS],
        tables=tables,
        stage_label=stage_label,
        titles={method: method_title(method) for method in comparison.designs},
        slugs=slugs(tables.methods),
        by_histories=[method for method in tables.methods if method in BY_HISTORIES],
        directions=DIRECTIONS,
        bars=_bar_schedule(comparison),
        shared_results=shared_results,
        statistic=design_statistic(shared_results.records.independent) if shared_results else "",
        incomplete_runs=incomplete[:MOST_RUNS],
        incomplete_count=len(incomplete),
    )


def _shared_results(comparison: DesignComparison) -> AssessmentResults | None:
    """Any one evaluation, for the records and the scaling that all share. None if no method gave a design."""
    return next(iter(comparison.results.values()), None)


def _profile_lines(tables: ComparisonTables, method: str) -> dict[str, dict[str, Array]]:
    """The deck's displacement profiles of one method, by the panel's title and the kind of line."""
    panels = {}
    for axis, direction in DIRECTIONS.items():
        histories = tables.history_profiles(method, axis)
        panels[f"{direction}, {method}"] = tables.design_profiles(method, axis) | histories
    return {title: lines for title, lines in panels.items() if lines}


def _bar_schedule(comparison: DesignComparison) -> Schedule:
    cells = {
        method: {
            row.pier: row.reinforcement.replace("; ", "\n").replace(", ", "\n")
            + (f"\nbars set by {governs}" if (governs := outcome.governed_by.get(row.pier)) else "")
            for row in steel_quantities(outcome.bridge)
        }
        for method, outcome in comparison.designs.items()
        if outcome.bridge
    }
    piers = list(dict.fromkeys(pier for by_pier in cells.values() for pier in by_pier))
    fields = [ScheduleColumn(method, None, [cells[method].get(pier, "") for pier in piers]) for method in cells]
    return schedule("Bars and hoops", [ScheduleColumn("Pier", None, piers), *fields], "Sizes are in mm.")


def _incomplete_runs(comparison: DesignComparison) -> list[tuple[str, str, RunSummary]]:
    """The runs that did not reach their end, with their method and evaluation."""
    runs = ((method, stage, run) for (method, stage), results in comparison.results.items() for run in results.runs)
    return [(method, stage, run) for method, stage, run in runs if run.status != "completed"]
