"""Gathers the page of `verify`, from the parts of the linear verification and of the assessment."""

from markupsafe import Markup

from quakespan.evaluate.both_analyses import CombinedResults
from quakespan.report import calculation
from quakespan.report.assessment import page as assessment
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import bridge_context, bridge_figures
from quakespan.report.figures import PageFigures, Plots
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.tables.shear import ShearRow, shear_rows
from quakespan.report.verification import page as verification
from quakespan.report.verification.design_points import design_points

HISTORY_PARTS = {"modes": "periods and modes", "motions": "ground motions", "response": "response"}


def figures(results: CombinedResults) -> Plots:
    """Those of the linear analysis have `linear_` in front."""
    shared = {*bridge_figures(results.linear.structure), "utilisations"}
    linear = {
        f"linear_{name}": plot for name, plot in verification.figures(results.linear).items() if name not in shared
    }
    return _main_figures(results, None) | linear


def _main_figures(results: CombinedResults, shear: list[ShearRow] | None) -> Plots:
    bridge = results.histories.structure.bridge
    return assessment.figures(results.histories, shear) | calculation.utilisation_figure(bridge, results.checks)


@styled()  # once for all the figures
def both_analyses_page(results: CombinedResults) -> str:
    histories, linear, structure = results.histories, results.linear, results.histories.structure
    shear = shear_rows(structure)
    plots, keys = PageFigures(_main_figures(results, shear)), bridge_context(structure, linear=True)
    context = bridge_context(structure, linear=False) | {key: keys[key] for key in ("choices", "national", "linear")}
    return render(
        "both_analyses.html",
        assessment.names_in(histories),
        **context,
        **calculation.checks_context(results.checks, static=True),
        **assessment.history_context(histories, shear),
        plots=plots,
        parts=[
            plain_part("bridge", "The bridge"),
            *([plain_part("sections", "Sections and hinges")] if structure.columns else []),
            *_linear_parts(results, plots),
            *(plain_part(name, f"Histories: {title}") for name, title in HISTORY_PARTS.items()),
            calculation.CHECKS,
            calculation.ASSUMPTIONS,
            calculation.NATIONAL,
        ],
        judgement=results.judgement,
        caveat=results.caveat,
        combination=results.combination,
        warnings=assessment.leading_warnings(results.warnings, histories.records),
        assumptions=[
            *(text for text in linear.assumptions if text in histories.assumptions),
            *(f"Linear analysis: {text}" for text in linear.assumptions if text not in histories.assumptions),
            *(f"Histories: {text}" for text in histories.assumptions if text not in linear.assumptions),
        ],
    )


def _linear_parts(results: CombinedResults, page: PageFigures) -> list[Part]:
    """They are filled in beforehand, since their figures and their model have the same names as the histories'."""
    linear, names = results.linear, assessment.names_in(results.histories)
    points = design_points(linear.analyses.values())
    context, plots = (
        verification.verification_context(linear, points),
        PageFigures(verification.figures(linear, points), page),
    )
    return [
        Part(
            part.id,
            f"Linear: {part.title.lower()}",
            html=Markup(render("part.html", names, **context, plots=plots, part=part)),
        )
        for part in verification.working_parts(linear, points)
    ]
