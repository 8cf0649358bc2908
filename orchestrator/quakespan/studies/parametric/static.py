"""The work on a variant that is not a response history: its design, its linear check or its pushover."""

import json

from quakespan.analysis.demands import Demand
from quakespan.analysis.history.runs import Workers
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.analysis.pushover.methods import refuse_unsuited
from quakespan.analysis.pushover.pushover_model import PushoverOptions
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.reader import keys_of, read_bridge
from quakespan.designs.methods import DEFAULT_RECORDS, method_named
from quakespan.designs.outcome import WHOLE_BRIDGE
from quakespan.designs.quantities import steel_rows
from quakespan.errors import InputError, QuakespanError
from quakespan.evaluate.linear.verification import check_linear
from quakespan.evaluate.pushover.evaluation import evaluate_pushover
from quakespan.studies.parametric.study_file import StudyAnalysis
from quakespan.studies.parametric.summary import VariantSummary


def as_text(bridge: Bridge) -> str:
    """Far smaller than the bridge itself, and the same for any two files that describe it."""
    return json.dumps(keys_of(bridge))


def from_text(text: str) -> Bridge:
    return read_bridge(json.loads(text))


def history_settings_for(analysis: StudyAnalysis, workers: Workers) -> ResponseHistorySettings:
    return ResponseHistorySettings(
        analysis.records or DEFAULT_RECORDS, workers, analysis.fidelity, analysis.dt_s, analysis.units
    )


def refused(error: Exception) -> VariantSummary:
    """Whatever goes wrong with one variant, the others go on."""
    reason = str(error) if isinstance(error, QuakespanError) else f"A fault in Quakespan: {error!r}."
    return VariantSummary("invalid" if isinstance(error, InputError) else "incomplete", reason, transient=True)


def designed(text: str, method: str, analysis: StudyAnalysis, workers: Workers) -> VariantSummary:
    try:
        found = method_named(method)(from_text(text), history_settings_for(analysis, workers))
    except Exception as error:
        return refused(error)
    if not found.bridge:
        # Its histories may have met with an accident of the machine's.
        return VariantSummary(found.judgement.verdict, found.judgement.reason, transient=method == "deformation")
    shears = (row._replace(quantity=f"design_{row.quantity}") for row in found.demands if row.member == WHOLE_BRIDGE)
    remarks = filter(None, (found.caveat, *found.warnings))
    return VariantSummary.of(
        found.judgement, [*steel_rows(found.bridge), *shears], warnings=list(remarks), bridge=as_text(found.bridge)
    )


def analysed(text: str, analysis: StudyAnalysis) -> VariantSummary:
    bridge = from_text(text)
    try:
        if analysis.pushover and analysis.direction:
            structure, axis = prepare_nonlinear(bridge), "xy".index(analysis.direction)
            refuse_unsuited(structure, axis)
            pushed = evaluate_pushover(structure, analysis.pushover, axis, PushoverOptions(fidelity=analysis.fidelity))
            return VariantSummary.of(
                pushed.judgement, pushed.demands, pushed.checks, caveat=pushed.caveat, warnings=pushed.warnings
            )
        found = check_linear(bridge)
    except Exception as error:
        return refused(error)
    return VariantSummary.of(
        found.judgement,
        [*found.demands, *period_rows(found.structure)],
        found.checks,
        caveat=found.caveat,
        warnings=found.warnings,
    )


def period_rows(structure: Structure) -> list[Demand]:
    return [
        Demand(WHOLE_BRIDGE, f"period_{name}", structure.modes.dominant(axis), "s") for axis, name in enumerate("xy")
    ]
