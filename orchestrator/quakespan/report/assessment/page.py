"""Gathers the tables and the figures of an assessment's page."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from quakespan.analysis.history.excitation import differs_by_support
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.motions.record import RecordSet
from quakespan.report import calculation
from quakespan.report.calculation import plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names
from quakespan.report.figures import PageFigures, Plots, slugs
from quakespan.report.plots.device_loops import device_loops, device_loops_plot
from quakespan.report.plots.loops import hysteresis_plot, most_worked
from quakespan.report.plots.modes import main_modes, mode_shapes_plot
from quakespan.report.plots.profiles import displacement_plot
from quakespan.report.plots.section import moment_curvature_plot
from quakespan.report.plots.spectra import spectra_plot, vertical_spectra_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.tables.hinges import section_uses
from quakespan.report.tables.peaks import deck_peaks
from quakespan.report.tables.shear import ShearRow, shear_context, shear_figure, shear_rows
from quakespan.report.tables.takeda import takeda_schedule

MOST_RUNS = 60  # a page or two
MOST_MODES = 12
MOST_WARNINGS = 4  # on the first page, of those about single records

PARTS = {
    "bridge": "The bridge",
    "sections": "Sections and hinges",
    "modes": "Periods and modes",
    "motions": "Ground motions",
    "response": "Response",
    "checks": "Checks",
    "assumptions": "Assumptions",
}


def figures(results: AssessmentResults, shear: list[ShearRow] | None = None) -> Plots:
    """`shear` has the structure's `shear_rows`, if they are known already."""
    structure, bridge, scaling = results.structure, results.structure.bridge, results.scaling
    found, slug = bridge_figures(structure), slugs(bridge.sections)
    for name, use in section_uses(structure).items():
        found[f"moment_curvature_{slug[name]}"] = partial(moment_curvature_plot, use.section, use.axials)
    if shear := shear_rows(structure) if shear is None else shear:
        found["shear_strength"] = partial(shear_figure, shear)
    found["modes"] = partial(mode_shapes_plot, structure)
    found["spectra"] = partial(spectra_plot, scaling, structure.modes.fundamental)
    if scaling.vertical_compliance is not None:
        target, period = bridge.site.vertical(bridge.national), structure.modes.dominant(2)
        found["vertical_spectra"] = partial(vertical_spectra_plot, results.records, scaling, target, period)
    if results.demands:
        found["displacements"] = partial(displacement_plot, bridge, deck_peaks(results))
    if results.sample:
        response = results.sample[1]
        if devices := device_loops(response):
            found["device_loops"] = partial(device_loops_plot, devices)
        if structure.columns:
            found["pier_loops"] = lambda: hysteresis_plot(response, most_worked(response))
    return found | calculation.utilisation_figure(bridge, results.checks)


@styled()  # once for all the figures
def assessment_page(results: AssessmentResults) -> str:
    structure, shear = results.structure, shear_rows(results.structure)
    return render(
        "assessment.html",
        names_in(results),
        **bridge_context(structure, linear=False),
        **calculation.checks_context(results.checks, static=False),
        **history_context(results, shear),
        plots=PageFigures(figures(results, shear)),
        parts=[plain_part(name, title) for name, title in PARTS.items() if name != "sections" or structure.columns],
        warnings=leading_warnings(results.warnings, results.records),
        assumptions=results.assumptions,
    )


def names_in(results: AssessmentResults) -> list[str]:
    """Those that the user chose."""
    return [*chosen_names(results.structure.bridge), *(run.record for run in results.runs)]


def history_context(results: AssessmentResults, shear: list[ShearRow]) -> dict[str, object]:
    """What the parts on the sections, the modes, the motions and the response need."""
    structure, motions = results.structure, {motion.name: motion for motion in results.records.motions}
    runs = [(run, motions[run.record]) for run in results.runs]
    listed = sorted(sorted(range(len(runs)), key=lambda i: runs[i][0].status == "completed")[:MOST_RUNS])
    return {
        "results": results,
        "uses": section_uses(structure),
        "lumped": takeda_schedule(structure),
        "shear": shear_context(shear),
        "listed_modes": main_modes(structure.modes, MOST_MODES),
        "runs": [runs[i] for i in listed],
        "notes": _notes(results.records),
        "later_warnings": results.records.warnings[MOST_WARNINGS:],
        "statuses": Counter(run.status for run in results.runs),
        "peaks": deck_peaks(results),
        "loops": _loops(results),
        "moving_ground": differs_by_support(structure.bridge, results.records),
    }


def _loops(results: AssessmentResults) -> dict[str, object] | None:
    """For the caption of the piers' loops."""
    if not (results.sample and results.structure.columns):
        return None
    record, response = results.sample
    own = (run for run in results.runs if (run.record, run.bound) == (record, response.structure.bound))
    return {"record": record, "collapsed": any(run.collapse for run in own), "piers": most_worked(response)}


def leading_warnings(warnings: Sequence[str], records: RecordSet) -> list[str]:
    """A large set's warnings about its records would bury the others, so most of them go with the runs."""
    own = records.warnings
    later = set(own[MOST_WARNINGS:])
    found = [warning for warning in warnings if warning not in later]
    if later:
        found.append(f"Under “Ground motions”: {len(own) - MOST_WARNINGS} more about the records.")
    return found


def _notes(records: RecordSet) -> list[str]:
    """Those that say more than which components make a motion, as the table of runs does."""
    uniform = {motion.name: motion for motion in records.motions if not motion.at_supports}
    return [
        note
        for note in records.notes
        if not ((motion := uniform.get(note.partition(": ")[0])) and f"x = {motion.x.name}" in note)
    ]
