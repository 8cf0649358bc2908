"""Gathers the tables and the figures of a verification by linear analysis."""

from collections.abc import Mapping, Sequence
from functools import partial

from quakespan.evaluate.linear.verification import Chapter, LinearResults
from quakespan.report import calculation
from quakespan.report.calculation import Part, template_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names, used_sections
from quakespan.report.figures import PageFigures, Plots, slugs
from quakespan.report.plots.modes import mode_shapes_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.verification.design_points import DesignPoint, design_points
from quakespan.report.verification.interaction_plot import interaction_plot
from quakespan.report.verification.spectra_plot import design_spectra_plot
from quakespan.report.verification.spectral_accelerations import component_spectra, mode_schedule

MOST_SECTIONS = 6  # that are drawn

OPENING_TEMPLATES: dict[str, list[str]] = {
    Chapter.ACTION: ["verification/action.html"],
    Chapter.DISPLACEMENTS: ["verification/displacements.html"],
}

PointsBySection = Mapping[str, Sequence[DesignPoint]]


def figures(results: LinearResults, points: PointsBySection | None = None) -> Plots:
    """The page's figures by name. `points` are the results' `design_points`, if they are known already."""
    structure, bridge = results.structure, results.structure.bridge
    sections, points = used_sections(structure), points or design_points(results.analyses.values())
    return {
        **bridge_figures(structure),
        "spectra": partial(design_spectra_plot, component_spectra(results.analyses)),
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
        "verification/page.html",
        chosen_names(results.structure.bridge),
        **verification_context(results, points),
        plots=PageFigures(figures(results, points)),
        parts=verification_parts(results, points),
        judgement=results.judgement,
        caveat=results.caveat,
        warnings=results.warnings,
    )


def verification_parts(results: LinearResults, points: PointsBySection) -> list[Part]:
    sections = [calculation.SECTIONS] if results.structure.columns else []
    return [calculation.BRIDGE, *sections, *calculation_parts(results, points), *calculation.CLOSING_PARTS]


def calculation_parts(results: LinearResults, points: PointsBySection) -> list[Part]:
    by_bound = {str(bound): steps for bound, steps in results.steps.items()}
    chapters = calculation.chapter_parts(by_bound, OPENING_TEMPLATES)
    return [*chapters, template_part("verification/interaction.html", "Interaction diagrams")] if points else chapters


def verification_context(results: LinearResults, points: PointsBySection) -> dict[str, object]:
    """The variables of the verification's templates. The sections that are drawn have the highest utilisations."""
    sections = used_sections(results.structure)
    ranked = sorted(sections, key=lambda name: -points[name][0].utilisation if name in points else 0.0)
    horizontal = (component for analysis in results.analyses.values() for component in analysis.effects.components[:2])
    return {
        **bridge_context(results.structure, linear=True),
        **calculation.checks_context(results.checks, static=True),
        "methods": list(dict.fromkeys(component.shapes.method for component in horizontal)),
        "mode_table": mode_schedule(results.analyses),
        "isolated": any(results.structure.isolated),
        "points": points,
        "drawn_sections": ranked[:MOST_SECTIONS],
        "round_sections": [name for name, section in sections.items() if section.geometry.round],
        "assumptions": results.assumptions,
    }
