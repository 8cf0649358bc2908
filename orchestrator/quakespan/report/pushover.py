"""Gathers the tables and the figures of a pushover's page."""

from quakespan.evaluate.pushover.findings import PushoverFindings
from quakespan.report import calculation
from quakespan.report.calculation import plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names
from quakespan.report.gallery import Gallery, Plots
from quakespan.report.plots.style import styled
from quakespan.report.render import render


def figures(findings: PushoverFindings) -> Plots:
    structure = findings.structure
    return bridge_figures(structure) | calculation.utilisation_figure(structure.bridge, findings.checks)


@styled()  # once for all the figures
def pushover_page(findings: PushoverFindings) -> str:
    return render(
        "pushover.html",
        chosen_names(findings.structure.bridge),
        **bridge_context(findings.structure, linear=False),
        **calculation.checks_context(findings.checks, static=True),
        plots=Gallery(figures(findings)),
        parts=[
            plain_part("bridge", "The bridge"),
            *calculation.chapter_parts({str(bound): own for bound, own in findings.steps.items()}),
            calculation.CHECKS,
            calculation.ASSUMPTIONS,
        ],
        findings=findings,
        assumptions=findings.assumptions,
    )
