"""Gathers the page of `verify`, from the parts of the linear verification and of the assessment."""

from markupsafe import Markup

from quakespan.evaluate.both_analyses import CombinedResults
from quakespan.report import calculation
from quakespan.report.assessment import page as assessment
from quakespan.report.calculation import Part
from quakespan.report.description import bridge_context, bridge_figures
from quakespan.report.figures import Drawn, PageFigures, Plots
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.tables.shear import ShearRow, shear_rows
from quakespan.report.verification import page as verification
from quakespan.report.verification.design_points import design_points


def figures(results: CombinedResults) -> Plots:
    """The page's figures by name. The names of the linear analysis's figures have `linear_` in front."""
    shared = {*bridge_figures(results.linear.structure), "utilisations"}
    linear = {name: plot for name, plot in verification.figures(results.linear).items() if name not in shared}
    return _main_figures(results, None) | {f"linear_{name}": plot for name, plot in linear.items()}


def _main_figures(results: CombinedResults, shear: list[ShearRow] | None) -> Plots:
    bridge = results.histories.structure.bridge
    return assessment.figures(results.histories, shear) | calculation.utilisation_figure(bridge, results.checks)


@styled()  # once for all the figures
def both_analyses_page(results: CombinedResults, drawn: Drawn | None = None) -> str:
    histories, linear, structure = results.histories, results.linear, results.histories.structure
    shear = shear_rows(structure)
    plots = PageFigures(_main_figures(results, shear), drawn=drawn)
    linear_context = bridge_context(structure, linear=True)
    context = bridge_context(structure, linear=False)
    context |= {key: linear_context[key] for key in ("choices", "national", "linear")}
    return render(
        "both_analyses/page.html",
        assessment.assessment_names(histories),
        **context,
        **calculation.checks_context(results.checks, static=True),
        **assessment.history_context(histories, shear),
        plots=plots,
        parts=[
            calculation.BRIDGE,
            *([assessment.SECTIONS] if structure.columns else []),
            *_linear_parts(results, plots),
            *(part._replace(title=f"Histories: {part.title.lower()}") for part in assessment.HISTORY_PARTS),
            *calculation.CLOSING_PARTS,
        ],
        judgement=results.judgement,
        caveat=results.caveat,
        combination=results.combination,
        warnings=assessment.first_page_warnings(results.warnings, histories.records),
        assumptions=[
            *(text for text in linear.assumptions if text in histories.assumptions),
            *(f"Linear analysis: {text}" for text in linear.assumptions if text not in histories.assumptions),
            *(f"Histories: {text}" for text in histories.assumptions if text not in linear.assumptions),
        ],
    )


def _linear_parts(results: CombinedResults, page_figures: PageFigures) -> list[Part]:
    """The parts on the linear analysis.

    They are rendered beforehand, since their figures and their model have the same names as the histories'.
    """
    linear, names = results.linear, assessment.assessment_names(results.histories)
    points = design_points(linear.analyses.values())
    context = verification.verification_context(linear, points)
    context["plots"] = PageFigures(verification.figures(linear, points), page_figures)
    parts = []
    for part in verification.calculation_parts(linear, points):
        html = Markup(render("templates/part.html", names, **context, part=part))
        parts.append(Part(part.id, f"Linear: {part.title.lower()}", html=html))
    return parts
