"""Gathers the tables and the figures of an assessment's page."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from quakespan.analysis.excitation import differs_by_support
from quakespan.evaluate.findings import Findings
from quakespan.motions.record import RecordSet
from quakespan.report import calculation
from quakespan.report.calculation import plain_part
from quakespan.report.description import bridge_context, bridge_figures, chosen_names
from quakespan.report.gallery import Gallery, Plots, slugs
from quakespan.report.hinges import section_uses
from quakespan.report.peaks import deck_peaks
from quakespan.report.plots.device_loops import device_loops, device_loops_plot
from quakespan.report.plots.loops import hysteresis_plot, most_worked
from quakespan.report.plots.modes import main_modes, mode_shapes_plot
from quakespan.report.plots.profiles import displacement_plot
from quakespan.report.plots.section import moment_curvature_plot
from quakespan.report.plots.spectra import spectra_plot, vertical_spectra_plot
from quakespan.report.plots.style import styled
from quakespan.report.render import render
from quakespan.report.shear import ShearRow, shear_context, shear_figure, shear_rows
from quakespan.report.takeda import takeda_schedule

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


def figures(findings: Findings, shear: list[ShearRow] | None = None) -> Plots:
    """`shear` has the structure's `shear_rows`, if they are known already."""
    structure, bridge, scaling = findings.structure, findings.structure.bridge, findings.scaling
    found, slug = bridge_figures(structure), slugs(bridge.sections)
    for name, use in section_uses(structure).items():
        found[f"moment_curvature_{slug[name]}"] = partial(moment_curvature_plot, use.section, use.axials)
    if shear := shear_rows(structure) if shear is None else shear:
        found["shear_strength"] = partial(shear_figure, shear)
    found["modes"] = partial(mode_shapes_plot, structure)
    found["spectra"] = partial(spectra_plot, scaling, structure.modes.fundamental)
    if scaling.vertical_compliance is not None:
        target, period = bridge.site.vertical(bridge.national), structure.modes.dominant(2)
        found["vertical_spectra"] = partial(vertical_spectra_plot, findings.records, scaling, target, period)
    if findings.demands:
        found["displacements"] = partial(displacement_plot, bridge, deck_peaks(findings))
    if findings.sample:
        response = findings.sample[1]
        if devices := device_loops(response):
            found["device_loops"] = partial(device_loops_plot, devices)
        if structure.columns:
            found["pier_loops"] = lambda: hysteresis_plot(response, most_worked(response))
    return found | calculation.utilisation_figure(bridge, findings.checks)


@styled()  # once for all the figures
def assessment_page(findings: Findings) -> str:
    structure, shear = findings.structure, shear_rows(findings.structure)
    return render(
        "assessment.html",
        names_in(findings),
        **bridge_context(structure, linear=False),
        **calculation.checks_context(findings.checks, static=False),
        **history_context(findings, shear),
        plots=Gallery(figures(findings, shear)),
        parts=[plain_part(name, title) for name, title in PARTS.items() if name != "sections" or structure.columns],
        warnings=leading_warnings(findings.warnings, findings.records),
        assumptions=findings.assumptions,
    )


def names_in(findings: Findings) -> list[str]:
    """Those that the user chose."""
    return [*chosen_names(findings.structure.bridge), *(run.record for run in findings.runs)]


def history_context(findings: Findings, shear: list[ShearRow]) -> dict[str, object]:
    """What the parts on the sections, the modes, the motions and the response need."""
    structure, motions = findings.structure, {motion.name: motion for motion in findings.records.motions}
    runs = [(run, motions[run.record]) for run in findings.runs]
    listed = sorted(sorted(range(len(runs)), key=lambda i: runs[i][0].status == "completed")[:MOST_RUNS])
    return {
        "findings": findings,
        "uses": section_uses(structure),
        "lumped": takeda_schedule(structure),
        "shear": shear_context(shear),
        "listed_modes": main_modes(structure.modes, MOST_MODES),
        "runs": [runs[i] for i in listed],
        "notes": _notes(findings.records),
        "later_warnings": findings.records.warnings[MOST_WARNINGS:],
        "statuses": Counter(run.status for run in findings.runs),
        "peaks": deck_peaks(findings),
        "loops": _loops(findings),
        "moving_ground": differs_by_support(structure.bridge, findings.records),
    }


def _loops(findings: Findings) -> dict[str, object] | None:
    """For the caption of the piers' loops."""
    if not (findings.sample and findings.structure.columns):
        return None
    record, response = findings.sample
    own = (run for run in findings.runs if (run.record, run.bound) == (record, response.structure.bound))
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
