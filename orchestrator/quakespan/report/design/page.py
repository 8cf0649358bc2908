"""Gathers the tables and the figures of a design's page."""

import math
from functools import partial

from quakespan.designs.outcome import DesignOutcome
from quakespan.report import calculation
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import chosen_names, section_figures
from quakespan.report.design.iteration_plots import case_plot, iterations_plot
from quakespan.report.design.iterations import by_case, rounds_taken
from quakespan.report.design.method_titles import BY_HISTORIES, method_title
from quakespan.report.design.profiles import DIRECTIONS, design_profiles
from quakespan.report.design.reinforcement import concrete_sections, reinforcement_schedules, replacements
from quakespan.report.figures import PageFigures, Plots, numbered, slugs
from quakespan.report.plots.deck_lines import deck_lines_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.tables import inputs
from quakespan.report.verification import page as verification
from quakespan.report.verification.design_points import design_points

MOST_CASES = 8  # whose rounds are drawn


def figures(designed: DesignOutcome, points: verification.Points | None = None) -> Plots:
    """`points` are the `design_points` of its verification, if they are known already."""
    found = section_figures(designed.given, concrete_sections(designed.given), "given_section")
    if cases := by_case(designed):
        last = list(cases.items())[-MOST_CASES:]  # a search that fails ends with the case that it failed in
        found |= numbered("iterations", [partial(case_plot, case, history) for case, history in last])
    elif designed.history:
        found["iterations"] = partial(iterations_plot, designed.history)
    if designed.verification:
        return found | verification.figures(designed.verification, points)
    if bridge := designed.bridge:
        found |= section_figures(bridge, concrete_sections(bridge))
        values, name = {row[:2]: row.value for row in designed.demands}, _profile_name(designed)
        lines = {title: design_profiles(bridge, values, axis, name) for axis, title in DIRECTIONS.items()}
        if lines := {title: own for title, own in lines.items() if own}:
            found["displacements"] = partial(deck_lines_plot, bridge, lines)
    return found | calculation.utilisation_figure(bridge or designed.given, designed.checks)


@styled()  # once for all the figures
def design_page(designed: DesignOutcome) -> str:
    bridge, results = designed.bridge or designed.given, designed.verification
    points = design_points(results.analyses.values()) if results else {}
    plots = figures(designed, points)
    if results:
        context = verification.verification_context(results, points)
        rest = verification.verification_parts(results, points)
    else:
        context, rest = _own_context(designed), _own_parts(designed, plots)
    return render(
        "design.html",
        [*chosen_names(designed.given), *bridge.sections],
        **context,
        plots=PageFigures(plots),
        parts=[
            plain_part("reinforcement", "Reinforcement" if designed.bridge else "What the file gave"),
            *[plain_part("iterations", "Iterations")] * bool(designed.history),
            *rest,
        ],
        designed=designed,
        subject=method_title(designed.method),
        judgement=designed.judgement,
        warnings=designed.warnings,
        schedules=list(reinforcement_schedules(designed)),
        comparisons=_comparisons(designed),
        limits=list(inputs.limit_rows(designed.given)),
        gaps_in_history=not all(math.isfinite(row.value) for row in designed.history),
        rounds=rounds_taken(designed),
        cases=len(by_case(designed)),
        by_histories=designed.method in BY_HISTORIES,
        cites=bool(designed.steps),
    )


def _profile_name(designed: DesignOutcome) -> str:
    return "life-safety histories" if designed.method in BY_HISTORIES else "structural analysis"


def _own_context(designed: DesignOutcome) -> dict[str, object]:
    bridge = designed.bridge or designed.given
    return {
        **calculation.checks_context(designed.checks, static=True),
        "bridge": bridge,
        "curved": any(bridge.deck.radius_m),
        "assumptions": designed.assumptions,
        "national": list(inputs.national_rows(bridge, linear=True)),
    }


def _own_parts(designed: DesignOutcome, plots: Plots) -> list[Part]:
    """Of a method that brings its own working, and of a refusal."""
    return [
        *calculation.chapter_parts({"": designed.steps}),
        *[Part("displacements", "Displacements of the deck", ["design_profile.html"])] * ("displacements" in plots),
        *[calculation.CHECKS] * bool(designed.checks),
        *[calculation.ASSUMPTIONS] * bool(designed.assumptions),
        *[calculation.NATIONAL] * bool(designed.bridge),
    ]


def _comparisons(designed: DesignOutcome) -> list[dict[str, object]]:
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
