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
from quakespan.evaluate.devices.device_response import DeviceResponse, Terms, peak_measure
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
            device_response = DeviceResponse(local, bearing)
            if not takes_tension(device_response):
                yield from _lift_off(device_response)
                continue
            if device_response.must_stay_seated:
                yield uplift(device_response)
            yield anchor_tension(device_response)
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
        yield from CHECKS[placed.device.type](placed.device, DeviceResponse(response, placed, linear))


def takes_tension(device_response: DeviceResponse) -> bool:
    """Whether the nonlinear model holds this bearing down itself."""
    return not (
        device_response.placed.device.lifts
        or is_held_down(device_response.response.structure.bridge, device_response.placed)
    )


def uplift(device_response: DeviceResponse) -> Measure:
    load = device_response.total("axial")
    terms: Terms = [("F_z,G", load[0], "kN"), ("least F_z", load, "kN")]
    measure = device_response.measure(BEARING_UPLIFT, load[0] - load, float(load[0]), terms)
    return replace(
        measure, model_limit=ModelLimit.BEARING_PULLED if load.min() < 0 and not device_response.linear else None
    )


def anchor_tension(device_response: DeviceResponse) -> Measure:
    load, resistance = device_response.total("axial"), device_response.placed.device.anchor_tension
    note = "" if resistance else f"Give “{device_response.placed.use}” anchors = {{ tension_kn = … }}."
    measure = device_response.measure(
        ANCHOR_TENSION, np.maximum(-load, 0.0), resistance, [("F_z,G", load[0], "kN")], note
    )
    return replace(
        measure, required=bool(resistance or measure.demand) and device_response.placed.device.may_be_anchored
    )


def _lift_off(device_response: DeviceResponse) -> Iterator[Measure]:
    """Its load stops at zero, so a check on the load could never fail."""
    rise, load = device_response.total("rise"), device_response.total("axial")
    terms: Terms = [("F_z,G", load[0], "kN"), ("least F_z", max(float(load.min()), 0.0), "kN")]
    limit = ModelLimit.BEARING_LIFTED if rise.max() > 0 else None
    if device_response.must_stay_seated:
        yield replace(
            device_response.measure(BEARING_LIFT_OFF, rise - rise[0], float(-rise[0]), terms), model_limit=limit
        )
    elif not is_held_down(device_response.response.structure.bridge, device_response.placed):
        measure = device_response.measure(BEARING_LIFT_OFF, rise - rise[0], None, terms, BEARING_UPLIFT.omission)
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
