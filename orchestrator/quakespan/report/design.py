"""Gathers the tables and the figures of a design's page."""

import math
from functools import partial

from quakespan.designs.outcome import Designed
from quakespan.report import calculation, inputs, verification
from quakespan.report.bending import design_points
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import chosen_names, section_figures
from quakespan.report.gallery import Gallery, Plots, slugs
from quakespan.report.plots.iterations import iterations_plot
from quakespan.report.plots.style import styled
from quakespan.report.reinforcement import concrete_sections, reinforcement_schedules, replacements
from quakespan.report.render import render

METHODS = {
    "fbd": "Force-based design to EN 1998-2",
    "ddbd": "Direct displacement-based design",
    "modal-ddbd": "Modal direct displacement-based design",
    "deformation": "Deformation-based design",
}


def figures(designed: Designed, points: verification.Points | None = None) -> Plots:
    """`points` are the `design_points` of its verification, if they are known already."""
    found = section_figures(designed.given, concrete_sections(designed.given), "given_section")
    if designed.history:
        found["iterations"] = partial(iterations_plot, designed.history)
    if designed.verification:
        return found | verification.figures(designed.verification, points)
    if bridge := designed.bridge:
        found |= section_figures(bridge, concrete_sections(bridge))
        found |= calculation.displacement_figure(bridge, designed.demands)
    return found | calculation.utilisation_figure(bridge or designed.given, designed.checks)


@styled()  # once for all the figures
def design_page(designed: Designed) -> str:
    bridge, findings = designed.bridge or designed.given, designed.verification
    points = design_points(findings.analyses.values()) if findings else {}
    plots = figures(designed, points)
    if findings:
        context = verification.verification_context(findings, points)
        rest = verification.verification_parts(findings, points)
    else:
        context, rest = _own_context(designed), _own_parts(designed, plots)
    return render(
        "design.html",
        [*chosen_names(designed.given), *bridge.sections],
        **context,
        plots=Gallery(plots),
        parts=[
            plain_part("reinforcement", "Reinforcement" if designed.bridge else "What the file gave"),
            *[plain_part("iterations", "Iterations")] * bool(designed.history),
            *rest,
        ],
        designed=designed,
        subject=METHODS.get(designed.method, f"Design by the method “{designed.method}”"),
        judgement=designed.judgement,
        warnings=designed.warnings,
        schedules=list(reinforcement_schedules(designed)),
        comparisons=_comparisons(designed),
        limits=list(inputs.limit_rows(designed.given)),
        gaps_in_history=not all(math.isfinite(row.value) for row in designed.history),
        rounds=len({row.round for row in designed.history}),
    )


def _own_context(designed: Designed) -> dict[str, object]:
    bridge = designed.bridge or designed.given
    return {
        **calculation.checks_context(designed.checks, static=True),
        "bridge": bridge,
        "curved": any(bridge.deck.radius_m),
        "assumptions": designed.assumptions,
        "national": list(inputs.national_rows(bridge, linear=True)),
    }


def _own_parts(designed: Designed, plots: Plots) -> list[Part]:
    """Of a method that brings its own working, and of a refusal."""
    return [
        *calculation.chapter_parts({"": designed.steps}),
        *[plain_part("displacements", "Displacements of the deck")] * ("displacements" in plots),
        *[calculation.CHECKS] * bool(designed.checks),
        *[calculation.ASSUMPTIONS] * bool(designed.assumptions),
        *[calculation.NATIONAL] * bool(designed.bridge),
    ]


def _comparisons(designed: Designed) -> list[dict[str, object]]:
    """Each section of the file that a pier uses, with the figure and the description of each that replaces it."""
    before, bridge = concrete_sections(designed.given), designed.bridge
    after = concrete_sections(bridge) if bridge else {}
    places = replacements(designed.given, bridge) if bridge else {}
    old, new = slugs(designed.given.sections), slugs(bridge.sections if bridge else ())
    return [
        {"title": title, "figure": figure, "description": section.geometry.description}
        for name in before
        for title, figure, section in (
            (f"In the file: “{name}”", f"given_section_{old[name]}", before[name]),
            *(
                (f"Chosen: {place}", f"section_{new[own]}", after[own])
                for own, (place, was) in places.items()
                if was == name
            ),
        )
    ]
