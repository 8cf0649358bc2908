"""The verdict on the whole bridge, and the checks that belong to no one member."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from quakespan.analysis.history import RunSummary
from quakespan.analysis.structure import Structure
from quakespan.ec8.time_histories import MIN_MOTIONS
from quakespan.evaluate.bounds import without_bounds
from quakespan.evaluate.check import Check, cited
from quakespan.evaluate.hinges import CURVATURE_DUCTILITY, DISPLACEMENT_DUCTILITY
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling

Outcome = Literal["pass", "fail", "incomplete"]

LINEAR_ONLY = "`quakespan check` covers it."
# These restate the rotation check on another scale, so they pass and fail with it.
RESTATED = (CURVATURE_DUCTILITY.name, DISPLACEMENT_DUCTILITY.name)


@dataclass(frozen=True)
class Judgement:
    """`reason` is a sentence that names the governing check, or says why there is no verdict."""

    verdict: Outcome
    reason: str
    governing: Check | None


def unchecked(clause: str, member: str, name: str, note: str) -> Check:
    return Check(clause, member, name, math.nan, math.nan, "", math.nan, "not-checked", name, note=note)


def collapse_check(member: str, count: int, unit: str) -> Check:
    formula = "The seismic action does not bring the bridge down"
    return Check("2.2.2", member, "collapse", count, 0, unit, math.inf, "fail", "collapse", formula=formula)


def collapse_checks(runs: Sequence[RunSummary]) -> Iterator[Check]:
    """A failed check for each member that collapsed in any run."""
    motions = len({run.record for run in runs})
    for member in dict.fromkeys(run.collapse.member for run in runs if run.collapse):
        fallen = [(run, run.collapse) for run in runs if run.collapse and run.collapse.member == member]
        yield replace(
            collapse_check(member, len({run.record for run, _ in fallen}), "runs"),
            verdict="fail" if motions >= MIN_MOTIONS else "not-checked",
            basis=f"any of {motions} motions",
            governing=fallen[0][0].record,
            note="; ".join(f"{run.label}: {how.cause} at {how.time:.2f} s" for run, how in fallen) + ".",
            bound=fallen[0][0].bound,
        )


def shortfall(scaling: Scaling) -> str:
    """What must be read with a pass if the records are weaker than the standard asks, or else nothing."""
    level = min(scaling.compliance, scaling.vertical_compliance or math.inf)
    if level >= 1 - 1e-9:
        return ""
    return (
        f"The records reach only {math.floor(100 * level)} % of the level that clause 3.2.3 requires, "
        "so this is not a verification to EN 1998-2."
    )


def action_left_out(structure: Structure, records: RecordSet, scaling: Scaling) -> Iterator[Check]:
    """Where the motions are less than the seismic action of the standard."""
    bridge = structure.bridge
    if note := shortfall(scaling):
        yield unchecked("3.2.3", "records", "design seismic action", note)
    if not all(motion.z for motion in records.motions):
        note = "Not every motion has one, so uplift and the loads on bearings are understated."
        near = " Within 5 km of a fault it bears on the piers too: give the set a column z." * bridge.site.near_fault
        yield replace(unchecked("4.1.7", "records", "vertical component", note + near), withholds_verdict=bool(near))
    if bridge.varies_in_space and not all(motion.at_supports for motion in records.motions):
        note = "The deck is longer than L_g/1.5 or stands on several ground types, but its supports share one motion."
        yield unchecked("3.3", "deck", "spatial variability", note)
    if len(bridge.sites) > 1:
        note = f"The records are scaled for ground {bridge.site.ground} alone; make site.ground the most severe type."
        yield unchecked("3.3", "records", "ground types", note)


def checks_left_out(structure: Structure) -> Iterator[Check]:
    """What the standard asks for and a response history of this file cannot show."""
    bridge = structure.bridge
    if bridge.deck.resistance is None:
        yield unchecked("5.6.3.6", "deck", "deck yielding", "The file gives no resistance of the deck.")
    if bridge.piers:
        yield unchecked(
            "5.6.3.5", "joints", "joint shear", "`quakespan check` covers the joints that the file describes."
        )
        yield unchecked("6.2", "piers", "detailing", LINEAR_ONLY)
    if any(structure.isolated) and structure.devices:
        yield unchecked("7.7.1", "bearings", "restoring capability", LINEAR_ONLY)
    yield from data_left_out(structure)


def data_left_out(structure: Structure) -> Iterator[Check]:
    """What no method can check from this file."""
    bridge = structure.bridge
    if any(pier.cap for pier in bridge.piers):
        yield unchecked("5.3", "cap beams", "cap beam resistance", "They are elastic; the file gives no resistance.")
    yield unchecked("5.8", "foundations", "foundation resistance", "The file gives no resistance of the foundations.")
    if missing := without_bounds(structure):
        note = f"The file gives no {', '.join(missing)}, so those were analysed at their nominal value alone."
        yield unchecked("7.5.2", "bearings", "upper and lower bound properties", note)


def judge(checks: Sequence[Check], runs: Sequence[RunSummary], independent: int) -> Judgement:
    if (motions := len({run.record for run in runs})) < MIN_MOTIONS:
        return Judgement("incomplete", f"EN 1998-2 needs {MIN_MOTIONS} motions, and the set has {motions}.", None)
    worst = _worst(checks)
    if worst and worst.kind == "collapse":
        return Judgement("fail", f"{worst.member} collapses in {worst.demand:g} of {motions} motions.", worst)
    if unfinished := Counter(run.status for run in runs if run.status != "completed"):
        how = ", ".join(f"{count} {status}" for status, count in unfinished.items())
        return Judgement("incomplete", f"{unfinished.total()} of {len(runs)} runs did not finish ({how}).", None)
    if independent < MIN_MOTIONS and not (worst and worst.verdict == "fail"):
        reason = f"EN 1998-2 needs {MIN_MOTIONS} independent motions, and the set has {independent}."
        return Judgement("incomplete", reason, None)
    return judge_checks(checks)


def _worst(checks: Sequence[Check]) -> Check | None:
    def rank(check: Check) -> tuple[bool, bool, float]:
        # A spacing or a length that is just what detailing asks for says nothing of the margin.
        minor = check.kind in RESTATED or (check.verdict == "pass" and check.clause.startswith("6.2"))
        return check.verdict == "fail", not minor, check.utilisation

    return max((check for check in checks if check.verdict != "not-checked"), key=rank, default=None)


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"


def judge_checks(checks: Sequence[Check]) -> Judgement:
    """A failure stands whatever else is unknown."""
    worst, open_ = _worst(checks), next((check for check in checks if check.withholds_verdict), None)
    if open_ and not (worst and worst.verdict == "fail"):
        return Judgement("incomplete", f"{open_.member}, {open_.check}: {open_.note}", None)
    if worst is None:
        return Judgement("incomplete", "The file gives the data for no check.", None)
    unit = "" if worst.unit in ("-", "") else f" {worst.unit}"
    reason = (
        f"Governing: {worst.member}, {worst.check} ({cited(worst.clause)}), utilisation {worst.utilisation:.2f}: "
        f"{_figure(worst.demand)} against {_figure(worst.capacity)}{unit}."
    )
    return Judgement("fail" if worst.verdict == "fail" else "pass", reason, worst)
