"""Gathers the tables and the figures of a verification by linear analysis."""

from collections.abc import Mapping, Sequence
from functools import partial

from quakespan.evaluate.linear.verification import Chapter, LinearResults
from quakespan.report import calculation
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names, used_sections
from quakespan.report.figures import PageFigures, Plots, slugs
from quakespan.report.plots.modes import mode_shapes_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.verification.design_points import DesignPoint, design_points
from quakespan.report.verification.interaction_plot import interaction_plot
from quakespan.report.verification.spectra_plot import design_spectra_plot
from quakespan.report.verification.spectral_accelerations import excitations, mode_schedule

MOST_SECTIONS = 6  # that are drawn

# The templates that start a chapter.
OPENINGS: dict[str, list[str]] = {Chapter.ACTION: ["action.html"], Chapter.DISPLACEMENTS: ["displacements.html"]}

Points = Mapping[str, Sequence[DesignPoint]]


def figures(results: LinearResults, points: Points | None = None) -> Plots:
    """`points` are the findings' `design_points`, if they are known already."""
    structure, bridge = results.structure, results.structure.bridge
    sections, points = used_sections(structure), points or design_points(results.analyses.values())
    return {
        **bridge_figures(structure),
        "spectra": partial(design_spectra_plot, excitations(results.analyses)),
        "modes": partial(mode_shapes_plot, structure.variants[0]),
        **calculation.displacement_figure(bridge, results.demands),
        **{
            f"interaction_{slug}": partial(interaction_plot, sections[name], bridge.national, points[name])
            for name, slug in slugs(bridge.sections).items()
            if name in points
        },
        **calculation.utilisation_figure(bridge, results.checks),
    }


@styled()  # once for all the figures
def verification_page(results: LinearResults) -> str:
    points = design_points(results.analyses.values())
    return render(
        "verification.html",
        chosen_names(results.structure.bridge),
        **verification_context(results, points),
        plots=PageFigures(figures(results, points)),
        parts=verification_parts(results, points),
        judgement=results.judgement,
        caveat=results.caveat,
        warnings=results.warnings,
    )


def verification_parts(results: LinearResults, points: Points) -> list[Part]:
    return [
        plain_part("bridge", "The bridge"),
        *[Part("sections", "Sections", ["plain_sections.html"])] * bool(results.structure.columns),
        *working_parts(results, points),
        calculation.CHECKS,
        calculation.ASSUMPTIONS,
        calculation.NATIONAL,
    ]


def working_parts(results: LinearResults, points: Points) -> list[Part]:
    chapters = calculation.chapter_parts({str(bound): steps for bound, steps in results.steps.items()}, OPENINGS)
    return [*chapters, plain_part("interaction", "Interaction diagrams")] if points else chapters


def verification_context(results: LinearResults, points: Points) -> dict[str, object]:
    """What those parts need. The sections that are `drawn` are the hardest worked."""
    sections = used_sections(results.structure)
    ranked = sorted(sections, key=lambda name: -points[name][0].utilisation if name in points else 0.0)
    methods = (own.shapes.method for analysis in results.analyses.values() for own in analysis.effects.components[:2])
    return {
        **bridge_context(results.structure, linear=True),
        **calculation.checks_context(results.checks, static=True),
        "methods": list(dict.fromkeys(methods)),
        "mode_table": mode_schedule(results.analyses),
        "isolated": any(results.structure.isolated),
        "points": points,
        "drawn": ranked[:MOST_SECTIONS],
        "round_sections": [name for name, section in sections.items() if section.geometry.round],
        "assumptions": results.assumptions,
    }
