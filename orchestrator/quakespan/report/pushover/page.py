"""Gathers the tables and the figures of a pushover's page."""

from collections.abc import Iterator
from functools import partial

from quakespan.analysis.pushover.advice import ROWS
from quakespan.analysis.pushover.curves import INTENSITIES
from quakespan.analysis.pushover.pushover_model import CENTRE, MAXIMUM
from quakespan.evaluate.pushover.evaluation import ADVICE, PushoverEvaluation
from quakespan.report import calculation
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names, used_sections
from quakespan.report.figures import PageFigures, Plots
from quakespan.report.plots.style import styled
from quakespan.report.pushover import curves as pushes
from quakespan.report.pushover.capacity_plots import capacity_plot, capacity_spectra_plot
from quakespan.report.pushover.deck_plots import comparison_plot, deck_shapes_plot, sequence_plot
from quakespan.report.pushover.hinge_sequence import STAGES, hinge_sequence
from quakespan.report.pushover.method_errors import NAMES, error_rows
from quakespan.report.render import render
from quakespan.report.tables import inputs
from quakespan.report.tables.devices import gap_schedule
from quakespan.report.verification.page import MOST_SECTIONS

SUBJECTS = {
    "annex-h": "Pushover analysis to EN 1998-2 Annex H",
    "n2": "Pushover analysis by the N2 method",
    "mpa": "Modal pushover analysis (MPA)",
    "irsa": "Incremental response spectrum analysis (IRSA)",
}
REFERENCES = {MAXIMUM: "the deck’s greatest displacement", CENTRE: "the deck’s centre of mass"}
# The keys of [analysis] that each method reads, besides those of the model.
KEYS = {
    "annex-h": ("effective_stiffness", "modal_combination", "missing_mass"),
    "mpa": ("modal_combination",),
    "irsa": ("modal_combination",),
}


def figures(results: PushoverEvaluation) -> Plots:
    structure, bridge, axis = results.structure, results.structure.bridge, results.axis
    curves, setting = pushes.drawn(pushes.shown_curves(results)), next(iter(results.settings.values()))
    found = bridge_figures(structure)
    found["capacity"] = partial(capacity_plot, curves)
    found["capacity_spectra"] = partial(capacity_spectra_plot, curves, setting.acceleration)
    if yielding := [own for own in pushes.shown_curves(results, pushes.same_sequence) if own.curve.events]:
        found["hinge_sequence"] = partial(sequence_plot, bridge, pushes.drawn(yielding))
    found["deck_profiles"] = partial(deck_shapes_plot, bridge, axis, pushes.deck_shapes(results))
    if results.comparison:
        found["comparison"] = partial(comparison_plot, bridge, axis, results.comparison)
    return found | calculation.utilisation_figure(bridge, results.checks)


@styled()  # once for all the figures
def pushover_page(results: PushoverEvaluation) -> str:
    curves, sequences = pushes.shown_curves(results), pushes.shown_curves(results, pushes.same_sequence)
    return render(
        "pushover.html",
        chosen_names(results.structure.bridge),
        **_bridge_context(results),
        **calculation.checks_context(results.checks, static=True),
        plots=PageFigures(figures(results)),
        parts=_parts(results),
        results=results,
        subject=SUBJECTS[results.method],
        method_names=NAMES,
        references=REFERENCES,
        advice_rows=ROWS,
        settings=list(_setting_rows(results)),
        curves=curves,
        drawn_curves=pushes.drawn(curves),
        alike=pushes.ALIKE,
        alike_events=pushes.ALIKE_EVENTS,
        intensities=INTENSITIES,
        stages=STAGES,
        sequences=[hinge_sequence(own) for own in sequences],
        most_drawn=pushes.MOST_DRAWN,
        errors=error_rows(results.comparison) if results.comparison else [],
        short=any(case.shortfall for cases in results.cases.values() for case in cases),
        warnings=[*pushes.shortfalls(results), *results.warnings],
        assumptions=results.assumptions,
    )


def _parts(results: PushoverEvaluation) -> list[Part]:
    steps = {
        str(bound): {title: pushes.merged_steps(steps) for title, steps in own.items()}
        for bound, own in results.steps.items()
    }
    chapters, piers = calculation.chapter_parts(steps, {ADVICE: ["advice.html"]}), bool(results.structure.columns)
    return [
        *(part for part in chapters if part.title == ADVICE),
        plain_part("bridge", "The bridge"),
        *[Part("sections", "Sections", ["plain_sections.html"])] * piers,
        plain_part("capacity", "Capacity curves"),
        plain_part("capacity_spectra", "Capacity against demand"),
        *(part for part in chapters if part.title != ADVICE),
        *[plain_part("hinge_sequence", "Hinge sequence")] * piers,
        plain_part("deck_profiles", "Displacements of the deck"),
        *[plain_part("comparison", "Comparison with response history")] * bool(results.comparison),
        calculation.CHECKS,
        calculation.ASSUMPTIONS,
        calculation.NATIONAL,
    ]


def _bridge_context(results: PushoverEvaluation) -> dict[str, object]:
    """As for a linear analysis, with one motion under all the supports. But gaps can close, and q plays no part."""
    structure = results.structure
    return bridge_context(structure, linear=True) | {
        "choices": [],
        "gaps": gap_schedule(structure),
        "national": list(inputs.national_rows(structure.bridge, linear=results.method == "annex-h")),
        "drawn": _hardest_bent(results)[:MOST_SECTIONS],
    }


def _hardest_bent(results: PushoverEvaluation) -> list[str]:
    """The sections' names, by their greatest rotation over that at yield."""
    structure = results.structure
    worked = dict.fromkeys(used_sections(structure), 0.0)
    piers = {pier.name: pier for pier in structure.bridge.piers}
    for case in (case for cases in results.cases.values() for case in cases):
        for (column, end), state in case.response.hinges.items():
            pier = piers[structure.columns[column].support]
            name = pier.top_section if end == "top" and pier.top_section else pier.section
            ratios = state.elastic_share + state.plastic_rotation / state.yield_rotation
            worked[name] = max(worked[name], float(ratios.max()))
    return sorted(worked, key=lambda name: -worked[name])


def _setting_rows(results: PushoverEvaluation) -> Iterator[inputs.InputRow]:
    curves = [curve for cases in results.cases.values() for case in cases for curve in case.curves]
    setting = next(iter(results.settings.values()))
    yield inputs.InputRow("method", NAMES[results.method])
    yield inputs.InputRow("direction", f"±{'xy'[results.axis]}")
    if any(curve.idealised for curve in curves):
        yield inputs.InputRow("idealisation", setting.idealisation)
    if results.method != "irsa":
        yield inputs.InputRow("fidelity", setting.choices.fidelity)
    yield from (inputs.choice_row(results.structure.bridge.analysis, key) for key in KEYS.get(results.method, ()))
