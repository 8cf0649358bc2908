"""The gaps at the deck's ends and joints: the clearance of one that must stay open, the blow in one that closes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakespan.analysis.response import Response
from quakespan.bridge.supports import Abutment, Pier
from quakespan.evaluate.check import Measure, Rule
from quakespan.evaluate.devices.gauge import SEISMIC_ONLY, Terms, force_rule, peak_measure
from quakespan.model.gaps import CORNERS, Gap, gaps
from quakespan.units import MM, Array

CLEARANCE = Rule(
    "2.3.6.3",
    "clearance",
    "m",
    "d_Ed = γ_IS·d_E + d_G + ψ2·d_T ≤ the gap, with d_E the closing at the deck's corners, and γ_IS = 1 where the "
    "deck is not isolated",
    unconfirmed="γ_IS on a clearance",
)
BACKFILL = replace(
    CLEARANCE, name="backfill deformation", formula="γ_IS·d_E + d_G + ψ2·d_T − the gap ≤ what the backfill may take"
)
POUNDING = force_rule("2.3.6.3", "pounding force")
STRUCK = "In at least one case the gap closes. The model has no contact there; `backfill` or `pounding` adds it."


def gap_measures(response: Response) -> Iterator[Measure]:
    for gap in gaps(response.structure.bridge):
        if gap.contact is None:
            yield clearance(response, gap)
        else:
            force = response.total(gap.name, "force")
            yield (backfill if isinstance(gap.support, Abutment) else _pounding)(response, gap, force)


def closing_of(response: Response, gap: Gap) -> Array:
    """At the worse corner of the deck."""
    return np.asarray(np.max([response.seismic(gap.name, corner) for corner in CORNERS], axis=0))


def _amplification(response: Response, gap: Gap) -> tuple[float, float]:
    """γ_IS and d_G + ψ2·d_T. A skewed gap closes under movement across the deck too."""
    structure, support = response.structure, gap.support
    flags = [structure.isolated_at(support, side) for side in structure.bridge.sides(support)]
    isolated = any(along or (across and support.skew_deg) for along, across in flags)
    return structure.bridge.national.gamma_is if isolated else 1.0, structure.bridge.slow_movement(support)


def clearance(response: Response, gap: Gap) -> Measure:
    closing, (gamma, slow) = closing_of(response, gap), _amplification(response, gap)
    terms: Terms = [("d_E", closing, "m"), ("γ_IS", gamma, ""), ("d_G + ψ2·d_T", slow, "m")]
    if gap.width is None:
        note = "The file gives no gap_mm here; the demand is the clearance that is needed."
    else:
        note = " ".join([STRUCK] * bool(closing.max() > gap.width) + [SEISMIC_ONLY] * (not slow))
    return peak_measure(
        CLEARANCE, (gap.support.name, ""), response.time, gamma * closing + slow, gap.width, terms, note
    )


def backfill(response: Response, gap: Gap, force: Array | None = None) -> Measure:
    support, width, closing = gap.support, gap.width or 0.0, closing_of(response, gap)
    assert isinstance(support, Abutment) and support.backfill is not None
    (gamma, slow), limit = _amplification(response, gap), support.backfill.deformation_mm
    terms: Terms = [
        *(("d_E", closing, "m"), ("gap", width, "m")),
        *([] if force is None else [("F_E", force, "kN")]),
        *(("γ_IS", gamma, ""), ("d_G + ψ2·d_T", slow, "m")),
    ]
    note = "" if limit else "The file gives no deformation_mm for this backfill."
    pushed = np.maximum(gamma * closing + slow - width, 0.0)
    return peak_measure(BACKFILL, (support.name, ""), response.time, pushed, limit and limit * MM, terms, note)


def _pounding(response: Response, gap: Gap, force: Array) -> Measure:
    support, gamma = gap.support, response.structure.bridge.national.gamma_bd1
    assert isinstance(support, Pier) and support.pounding is not None
    resistance = support.pounding.resistance_kn
    terms: Terms = [
        *(("d_E", closing_of(response, gap), "m"), ("gap", gap.width or 0.0, "m")),
        *(("F_E", force, "kN"), ("γ_Bd1", gamma, "")),
    ]
    note = "" if resistance else "The file gives no resistance_kn for pounding here."
    return peak_measure(POUNDING, (support.name, ""), response.time, gamma * force, resistance, terms, note)
