"""Gathers the tables and the figures of a pushover's page."""

from collections.abc import Iterator
from functools import partial

from quakespan.analysis.pushover.advice import ROWS
from quakespan.analysis.pushover.curves import INTENSITIES
from quakespan.analysis.pushover.setting import CENTRE, MAXIMUM
from quakespan.evaluate.pushover.findings import ADVICE, PushoverFindings
from quakespan.report import calculation, inputs, pushes
from quakespan.report.calculation import Part, plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names, used_sections
from quakespan.report.devices import gap_schedule
from quakespan.report.gallery import Gallery, Plots
from quakespan.report.method_errors import NAMES, error_rows
from quakespan.report.plots.capacity import capacity_plot, capacity_spectra_plot
from quakespan.report.plots.pushed_deck import comparison_plot, deck_shapes_plot, sequence_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.sequence import STAGES, hinge_sequence
from quakespan.report.verification import MOST_SECTIONS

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


def figures(findings: PushoverFindings) -> Plots:
    structure, bridge, axis = findings.structure, findings.structure.bridge, findings.axis
    curves, setting = pushes.drawn(pushes.shown_curves(findings)), next(iter(findings.settings.values()))
    found = bridge_figures(structure)
    found["capacity"] = partial(capacity_plot, curves)
    found["capacity_spectra"] = partial(capacity_spectra_plot, curves, setting.acceleration)
    if yielding := [own for own in pushes.shown_curves(findings, pushes.same_sequence) if own.curve.events]:
        found["hinge_sequence"] = partial(sequence_plot, bridge, pushes.drawn(yielding))
    found["deck_profiles"] = partial(deck_shapes_plot, bridge, axis, pushes.deck_shapes(findings))
    if findings.comparison:
        found["comparison"] = partial(comparison_plot, bridge, axis, findings.comparison)
    return found | calculation.utilisation_figure(bridge, findings.checks)


@styled()  # once for all the figures
def pushover_page(findings: PushoverFindings) -> str:
    curves, sequences = pushes.shown_curves(findings), pushes.shown_curves(findings, pushes.same_sequence)
    return render(
        "pushover.html",
        chosen_names(findings.structure.bridge),
        **_bridge_context(findings),
        **calculation.checks_context(findings.checks, static=True),
        plots=Gallery(figures(findings)),
        parts=_parts(findings),
        findings=findings,
        subject=SUBJECTS[findings.method],
        method_names=NAMES,
        references=REFERENCES,
        advice_rows=ROWS,
        settings=list(_setting_rows(findings)),
        curves=curves,
        drawn_curves=pushes.drawn(curves),
        alike=pushes.ALIKE,
        alike_events=pushes.ALIKE_EVENTS,
        intensities=INTENSITIES,
        stages=STAGES,
        sequences=[hinge_sequence(own) for own in sequences],
        most_drawn=pushes.MOST_DRAWN,
        errors=error_rows(findings.comparison) if findings.comparison else [],
        short=any(case.shortfall for cases in findings.cases.values() for case in cases),
        warnings=[*pushes.shortfalls(findings), *findings.warnings],
        assumptions=findings.assumptions,
    )


def _parts(findings: PushoverFindings) -> list[Part]:
    steps = {
        str(bound): {title: pushes.merged_steps(steps) for title, steps in own.items()}
        for bound, own in findings.steps.items()
    }
    chapters, piers = calculation.chapter_parts(steps, {ADVICE: ["advice.html"]}), bool(findings.structure.columns)
    return [
        *(part for part in chapters if part.title == ADVICE),
        plain_part("bridge", "The bridge"),
        *[Part("sections", "Sections", ["plain_sections.html"])] * piers,
        plain_part("capacity", "Capacity curves"),
        plain_part("capacity_spectra", "Capacity against demand"),
        *(part for part in chapters if part.title != ADVICE),
        *[plain_part("hinge_sequence", "Hinge sequence")] * piers,
        plain_part("deck_profiles", "Displacements of the deck"),
        *[plain_part("comparison", "Comparison with response history")] * bool(findings.comparison),
        calculation.CHECKS,
        calculation.ASSUMPTIONS,
        calculation.NATIONAL,
    ]


def _bridge_context(findings: PushoverFindings) -> dict[str, object]:
    """As for a linear analysis, with one motion under all the supports. But gaps can close, and q plays no part."""
    structure = findings.structure
    return bridge_context(structure, linear=True) | {
        "choices": [],
        "gaps": gap_schedule(structure),
        "national": list(inputs.national_rows(structure.bridge, linear=findings.method == "annex-h")),
        "drawn": _hardest_bent(findings)[:MOST_SECTIONS],
    }


def _hardest_bent(findings: PushoverFindings) -> list[str]:
    """The sections' names, by their greatest rotation over that at yield."""
    structure = findings.structure
    worked = dict.fromkeys(used_sections(structure), 0.0)
    piers = {pier.name: pier for pier in structure.bridge.piers}
    for case in (case for cases in findings.cases.values() for case in cases):
        for (column, end), state in case.response.hinges.items():
            pier = piers[structure.columns[column].support]
            name = pier.top_section if end == "top" and pier.top_section else pier.section
            ratios = state.elastic_share + state.plastic_rotation / state.yield_rotation
            worked[name] = max(worked[name], float(ratios.max()))
    return sorted(worked, key=lambda name: -worked[name])


def _setting_rows(findings: PushoverFindings) -> Iterator[inputs.Row]:
    curves = [curve for cases in findings.cases.values() for case in cases for curve in case.curves]
    setting = next(iter(findings.settings.values()))
    yield inputs.Row("method", NAMES[findings.method])
    yield inputs.Row("direction", f"±{'xy'[findings.axis]}")
    if any(curve.idealised for curve in curves):
        yield inputs.Row("idealisation", setting.idealisation)
    if findings.method != "irsa":
        yield inputs.Row("fidelity", setting.choices.fidelity)
    yield from (inputs.choice_row(findings.structure.bridge.analysis, key) for key in KEYS.get(findings.method, ()))
