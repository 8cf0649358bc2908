"""Bearings and links: each kind's own checks, and uplift (EN 1998-2 6.6 and 7.6.2)."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.response import Response
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.supports import Side, Support
from quakespan.ec8.isolation import HOLDING_DOWN_SHARES
from quakespan.evaluate.check import Measure, Rule
from quakespan.evaluate.devices import CHECKS
from quakespan.evaluate.devices.gauge import Gauge, Terms, peak_measure
from quakespan.model.bearings import is_held_down, placed_bearings, placed_devices
from quakespan.units import Array

UPLIFT = Rule("6.6.3.2", "bearing uplift", "kN", "ΔF_z ≤ F_z,G: the earthquake takes off no more than gravity puts on")
LIFT_OFF = Rule(
    "6.6.3.2",
    "bearing lift-off",
    "m",
    "Δz ≤ F_z,G/K_z: a bearing that takes no tension rises by no more than gravity compresses it",
)
SUPPORT_UPLIFT = Rule(
    "6.6.3.2",
    "support uplift",
    "kN",
    "ΔR ≤ p·R_G, or else the support needs holding-down devices; p = 0.8 if ductile and 0.5 if limited-ductile",
    unconfirmed="ΔR from a nonlinear analysis in place of the capacity design effect",
)
HELD_DOWN = "In at least one case a bearing is pulled. The model holds it down, as only an anchored bearing would be."
LIFTED = "In at least one case a bearing lifts off. The blow as it lands is modelled only roughly."


def bearing_measures(response: Response) -> Iterator[Measure]:
    yield from device_measures(response)
    yield from uplift_measures(response)
    bridge = response.structure.bridge
    for support, side in free_to_lift(bridge):
        loads = [response.total(b.name, "axial") for b in placed_bearings(bridge, support) if b.side == side]
        yield support_uplift(SUPPORT_UPLIFT, response, support, side, np.sum(loads, axis=0), bridge.behaviour)


def device_measures(response: Response) -> Iterator[Measure]:
    for placed in placed_devices(response.structure.bridge):
        yield from CHECKS[placed.device.type](placed.device, Gauge(response, placed))


def uplift_measures(response: Response) -> Iterator[Measure]:
    bridge = response.structure.bridge
    for bearing in placed_bearings(bridge):
        gauge = Gauge(response, bearing)
        yield _lift_off(gauge) if bearing.device.lifts or is_held_down(bridge, bearing) else _uplift(gauge)


def _uplift(gauge: Gauge) -> Measure:
    load = gauge.total("axial")
    terms: Terms = [("F_z,G", load[0], "kN"), ("least F_z", load, "kN")]
    return gauge.measure(UPLIFT, load[0] - load, float(load[0]), terms, HELD_DOWN if load.min() < 0 else "")


def _lift_off(gauge: Gauge) -> Measure:
    """Its load stops at zero, so a check on the load could never fail."""
    rise, load = gauge.total("rise"), gauge.total("axial")
    terms: Terms = [("F_z,G", load[0], "kN"), ("least F_z", max(float(load.min()), 0.0), "kN")]
    return gauge.measure(LIFT_OFF, rise - rise[0], float(-rise[0]), terms, LIFTED if rise.max() > 0 else "")


def free_to_lift(bridge: Bridge) -> list[tuple[Support, Side | None]]:
    """The supports with bearings and no holding-down device, on each side of any joint."""
    free = (bearing for bearing in placed_bearings(bridge) if not is_held_down(bridge, bearing))
    return list(dict.fromkeys((bearing.support, bearing.side) for bearing in free))


def support_uplift(
    rule: Rule, response: Response, support: Support, side: Side | None, reaction: Array, behaviour: str
) -> Measure:
    share, where = HOLDING_DOWN_SHARES[behaviour], (support.name, f"span {side}" if side else "")
    terms: Terms = [("R_G", reaction[0], "kN"), ("least R", reaction, "kN"), ("p", share, "")]
    return peak_measure(rule, where, response.time, reaction[0] - reaction, share * float(reaction[0]), terms)
