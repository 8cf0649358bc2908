"""Gathers the page of `verify`, from the parts of the linear verification and of the assessment."""

from markupsafe import Markup

from quakespan.evaluate.both_analyses import CombinedFindings
from quakespan.report import assessment, calculation, verification
from quakespan.report.bending import design_points
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import bridge_context, bridge_figures
from quakespan.report.gallery import Gallery, Plots
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.shear import ShearRow, shear_rows

HISTORY_PARTS = {"modes": "periods and modes", "motions": "ground motions", "response": "response"}


def figures(findings: CombinedFindings) -> Plots:
    """Those of the linear analysis have `linear_` in front."""
    shared = {*bridge_figures(findings.linear.structure), "utilisations"}
    linear = {
        f"linear_{name}": plot for name, plot in verification.figures(findings.linear).items() if name not in shared
    }
    return _main_figures(findings, None) | linear


def _main_figures(findings: CombinedFindings, shear: list[ShearRow] | None) -> Plots:
    bridge = findings.histories.structure.bridge
    return assessment.figures(findings.histories, shear) | calculation.utilisation_figure(bridge, findings.checks)


@styled()  # once for all the figures
def both_analyses_page(findings: CombinedFindings) -> str:
    histories, linear, structure = findings.histories, findings.linear, findings.histories.structure
    shear = shear_rows(structure)
    plots, keys = Gallery(_main_figures(findings, shear)), bridge_context(structure, linear=True)
    context = bridge_context(structure, linear=False) | {key: keys[key] for key in ("choices", "national", "linear")}
    return render(
        "both_analyses.html",
        assessment.names_in(histories),
        **context,
        **calculation.checks_context(findings.checks, static=True),
        **assessment.history_context(histories, shear),
        plots=plots,
        parts=[
            plain_part("bridge", "The bridge"),
            *([plain_part("sections", "Sections and hinges")] if structure.columns else []),
            *_linear_parts(findings, plots),
            *(plain_part(name, f"Histories: {title}") for name, title in HISTORY_PARTS.items()),
            calculation.CHECKS,
            calculation.ASSUMPTIONS,
            calculation.NATIONAL,
        ],
        judgement=findings.judgement,
        caveat=findings.caveat,
        combination=findings.combination,
        warnings=assessment.leading_warnings(findings.warnings, histories.records),
        assumptions=[
            *(text for text in linear.assumptions if text in histories.assumptions),
            *(f"Linear analysis: {text}" for text in linear.assumptions if text not in histories.assumptions),
            *(f"Histories: {text}" for text in histories.assumptions if text not in linear.assumptions),
        ],
    )


def _linear_parts(findings: CombinedFindings, page: Gallery) -> list[Part]:
    """They are filled in beforehand, since their figures and their model have the same names as the histories'."""
    linear, names = findings.linear, assessment.names_in(findings.histories)
    points = design_points(linear.analyses.values())
    context, plots = (
        verification.verification_context(linear, points),
        Gallery(verification.figures(linear, points), page),
    )
    return [
        Part(
            part.id,
            f"Linear: {part.title.lower()}",
            html=Markup(render("part.html", names, **context, plots=plots, part=part)),
        )
        for part in verification.working_parts(linear, points)
    ]
