"""Bearings and links: each kind's own checks, and uplift (EN 1998-2 6.6 and 7.6.2)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakespan.analysis.response import Response
from quakespan.analysis.vertical_action import devices_with_vertical
from quakespan.bridge.supports import Side, Support
from quakespan.ec8.isolation import HOLDING_DOWN_SHARES
from quakespan.evaluate.catalogue.devices import ANCHOR_TENSION, BEARING_LIFT_OFF, BEARING_UPLIFT
from quakespan.evaluate.catalogue.supports import SUPPORT_UPLIFT
from quakespan.evaluate.check import Excess, Measure, ModelLimit
from quakespan.evaluate.devices import CHECKS
from quakespan.evaluate.devices.gauge import Gauge, Terms, peak_measure
from quakespan.model.bearings import is_held_down, placed_bearings, placed_devices, ties_at
from quakespan.model.builder import deck_end

NONLINEAR_SUPPORT_UPLIFT = SUPPORT_UPLIFT.worded(
    unconfirmed=f"ΔR from a nonlinear analysis, divided by q under limited ductility, and {SUPPORT_UPLIFT.unconfirmed}"
)
NEEDS_TIES = "The support needs holding-down devices."
NEEDS_RESISTANCE = "The support needs its holding-down devices, and the file gives no resistance_kn for them."


def bearing_measures(response: Response) -> Iterator[Measure]:
    """Those of a pushover or a response history."""
    structure, bridge = response.structure, response.structure.bridge
    for support in (support for support in bridge.supports if support.bearings):
        local = devices_with_vertical(response, support, _reduction_of_reactions(response))
        yield from device_measures(local, support)
        for bearing in placed_bearings(bridge, support):
            gauge = Gauge(local, bearing)
            if not takes_tension(gauge):
                yield from _lift_off(gauge)
                continue
            if gauge.must_stay_seated:
                yield uplift(gauge)
            yield anchor_tension(gauge)
        for side in bridge.sides(support):
            measure = support_uplift(local, support, side, ductile=all(structure.basis.ductile))
            yield replace(measure, rule=NONLINEAR_SUPPORT_UPLIFT)


def _reduction_of_reactions(response: Response) -> float:
    """The share of 0.5 goes with the design effects, which q has reduced. Nothing reduces a vertical component's."""
    structure, basis = response.structure, response.structure.basis
    if all(basis.ductile) or any(structure.isolated) or not response.missing_vertical:
        return 1.0
    return min(q for q, ductile in zip(basis.behaviour_factors, basis.ductile, strict=True) if not ductile)


def device_measures(response: Response, support: Support, linear: bool = False) -> Iterator[Measure]:
    for placed in placed_devices(response.structure.bridge, support):
        yield from CHECKS[placed.device.type](placed.device, Gauge(response, placed, linear))


def takes_tension(gauge: Gauge) -> bool:
    """Whether the nonlinear model holds this bearing down itself."""
    return not (gauge.placed.device.lifts or is_held_down(gauge.response.structure.bridge, gauge.placed))


def uplift(gauge: Gauge) -> Measure:
    load = gauge.total("axial")
    terms: Terms = [("F_z,G", load[0], "kN"), ("least F_z", load, "kN")]
    measure = gauge.measure(BEARING_UPLIFT, load[0] - load, float(load[0]), terms)
    return replace(measure, model_limit=ModelLimit.BEARING_PULLED if load.min() < 0 and not gauge.linear else None)


def anchor_tension(gauge: Gauge) -> Measure:
    load, resistance = gauge.total("axial"), gauge.placed.device.anchor_tension
    note = "" if resistance else f"Give “{gauge.placed.use}” anchors = {{ tension_kn = … }}."
    measure = gauge.measure(ANCHOR_TENSION, np.maximum(-load, 0.0), resistance, [("F_z,G", load[0], "kN")], note)
    return replace(measure, required=bool(resistance or measure.demand) and gauge.placed.device.may_be_anchored)


def _lift_off(gauge: Gauge) -> Iterator[Measure]:
    """Its load stops at zero, so a check on the load could never fail."""
    rise, load = gauge.total("rise"), gauge.total("axial")
    terms: Terms = [("F_z,G", load[0], "kN"), ("least F_z", max(float(load.min()), 0.0), "kN")]
    limit = ModelLimit.BEARING_LIFTED if rise.max() > 0 else None
    if gauge.must_stay_seated:
        yield replace(gauge.measure(BEARING_LIFT_OFF, rise - rise[0], float(-rise[0]), terms), model_limit=limit)
    elif not is_held_down(gauge.response.structure.bridge, gauge.placed):
        measure = gauge.measure(BEARING_LIFT_OFF, rise - rise[0], None, terms, BEARING_UPLIFT.omission)
        yield replace(measure, model_limit=limit, required=limit is not None, excess=Excess("caveat"))


def support_uplift(response: Response, support: Support, side: Side | None, ductile: bool) -> Measure:
    """`ductile` says whether the response has the capacity design effects of ductile behaviour, or stands for them."""
    reaction = response.total(deck_end(support.name, side), "reaction")
    share = HOLDING_DOWN_SHARES["ductile" if ductile else "limited-ductile"]
    resistances = [tie.device.resistance_kn for tie in ties_at(response.structure.bridge, support, side)]
    held = sum(filter(None, resistances))
    terms: Terms = [("R_G", reaction[0], "kN"), ("least R", reaction, "kN"), ("p", share, "")]
    if resistances:
        terms = [*terms, ("ΣF_Rd", held, "kN")]
    where, gravity = (support.name, f"span {side}" if side else ""), float(reaction[0])
    measure = peak_measure(SUPPORT_UPLIFT, where, response.time, gravity - reaction, share * gravity + held, terms)
    if all(resistances):
        return replace(measure, excess=Excess("fail", "" if resistances else NEEDS_TIES))
    return replace(measure, excess=Excess("withhold", NEEDS_RESISTANCE))
