"""Gathers the tables and the figures of a verification by linear analysis."""

from collections.abc import Mapping, Sequence
from functools import partial

from quakespan.evaluate.linear.verification import Chapter, LinearFindings
from quakespan.report import calculation
from quakespan.report.bending import DesignPoint, design_points
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names, used_sections
from quakespan.report.gallery import Gallery, Plots, slugs
from quakespan.report.plots.design_spectra import design_spectra_plot
from quakespan.report.plots.interaction import interaction_plot
from quakespan.report.plots.modes import mode_shapes_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.spectral import excitations, mode_schedule

MOST_SECTIONS = 6  # that are drawn

# The templates that start a chapter.
OPENINGS: dict[str, list[str]] = {Chapter.ACTION: ["action.html"], Chapter.DISPLACEMENTS: ["displacements.html"]}

Points = Mapping[str, Sequence[DesignPoint]]


def figures(findings: LinearFindings, points: Points | None = None) -> Plots:
    """`points` are the findings' `design_points`, if they are known already."""
    structure, bridge = findings.structure, findings.structure.bridge
    sections, points = used_sections(structure), points or design_points(findings.analyses.values())
    return {
        **bridge_figures(structure),
        "spectra": partial(design_spectra_plot, excitations(findings.analyses)),
        "modes": partial(mode_shapes_plot, structure.variants[0]),
        **calculation.displacement_figure(bridge, findings.demands),
        **{
            f"interaction_{slug}": partial(interaction_plot, sections[name], bridge.national, points[name])
            for name, slug in slugs(bridge.sections).items()
            if name in points
        },
        **calculation.utilisation_figure(bridge, findings.checks),
    }


@styled()  # once for all the figures
def verification_page(findings: LinearFindings) -> str:
    points = design_points(findings.analyses.values())
    return render(
        "verification.html",
        chosen_names(findings.structure.bridge),
        **verification_context(findings, points),
        plots=Gallery(figures(findings, points)),
        parts=verification_parts(findings, points),
        judgement=findings.judgement,
        caveat=findings.caveat,
        warnings=findings.warnings,
    )


def verification_parts(findings: LinearFindings, points: Points) -> list[Part]:
    return [
        plain_part("bridge", "The bridge"),
        *[Part("sections", "Sections", ["plain_sections.html"])] * bool(findings.structure.columns),
        *working_parts(findings, points),
        calculation.CHECKS,
        calculation.ASSUMPTIONS,
        calculation.NATIONAL,
    ]


def working_parts(findings: LinearFindings, points: Points) -> list[Part]:
    chapters = calculation.chapter_parts({str(bound): steps for bound, steps in findings.steps.items()}, OPENINGS)
    return [*chapters, plain_part("interaction", "Interaction diagrams")] if points else chapters


def verification_context(findings: LinearFindings, points: Points) -> dict[str, object]:
    """What those parts need. The sections that are `drawn` are the hardest worked."""
    sections = used_sections(findings.structure)
    ranked = sorted(sections, key=lambda name: -points[name][0].utilisation if name in points else 0.0)
    methods = (own.shapes.method for analysis in findings.analyses.values() for own in analysis.effects.components[:2])
    return {
        **bridge_context(findings.structure, linear=True),
        **calculation.checks_context(findings.checks, static=True),
        "methods": list(dict.fromkeys(methods)),
        "mode_table": mode_schedule(findings.analyses),
        "isolated": any(findings.structure.isolated),
        "points": points,
        "drawn": ranked[:MOST_SECTIONS],
        "round_sections": [name for name, section in sections.items() if section.geometry.round],
        "assumptions": findings.assumptions,
    }
