"""Shock transmission units, seismic links, shear keys and holding-down devices (EN 1998-2 6.6.3)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakespan.bridge.devices.restraints import HoldingDown, ShockTransmitter, SlackRestraint
from quakespan.evaluate.catalogue import devices as rules
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.device_response import DeviceResponse, Terms, relied_on
from quakespan.model.bearings import placed_bearings, ties_at
from quakespan.units import MM


def shock_transmitter(unit: ShockTransmitter, device_response: DeviceResponse) -> Iterator[Measure]:
    """A pass needs its resistance, or its travel if it limits its own force."""
    force = device_response.force(rules.TRANSMITTER_FORCE, device_response.horizontal_force, unit.resistance_kn)
    travel = device_response.travel(rules.TRANSMITTER_TRAVEL, unit.travel_mm, unit.acts)
    yield from (force, relied_on(travel)) if unit.force_limit_kn else (relied_on(force), travel)


def slack_restraint(link: SlackRestraint, device_response: DeviceResponse) -> Iterator[Measure]:
    """A pass needs its resistance, or its deformation if it yields."""
    force = device_response.force(rules.LINK_FORCE, device_response.horizontal_force, link.resistance_kn)
    if link.yield_kn:
        yield force
    else:  # along the deck it shortens the seat that is needed, even if it is never reached
        yield replace(force, in_scope=False) if link.acts[0] and not link.resistance_kn else relied_on(force)
    axis = link.acts.index(True)
    moved, placed, slow = device_response.moved(axis), device_response.placed, device_response.slow * link.acts[0]
    if link.yield_kn:
        moved = (
            moved * device_response.response.structure.bridge.away(placed.support, placed.side)
            if link.one_way
            else abs(moved)
        )
        capacity = link.deformation_mm * MM if link.deformation_mm else None
        note = "" if capacity else "The file gives no deformation_mm for this link."
        gamma = device_response.national.gamma_is if device_response.isolated[axis] else 1.0
        terms: Terms = [("d_E", moved, "m"), ("γ_IS", gamma, ""), ("d_G + ψ2·d_T", slow, "m"), ("s", link.slack, "m")]
        past_slack = np.maximum(gamma * moved + slow - link.slack, 0.0)
        deformation = device_response.measure(rules.LINK_DEFORMATION, past_slack, capacity, terms, note)
        yield replace(deformation, in_scope=False) if link.acts[0] and not capacity else relied_on(deformation)
    if slow:
        yield device_response.measure(rules.LINK_SLACK, np.array([slow]), link.slack)


def holding_down(tie: HoldingDown, device_response: DeviceResponse) -> Iterator[Measure]:
    """Where the analysis lets bearings take tension, the ties on that side of the deck's axis share it."""
    response, placed = device_response.response, device_response.placed
    bridge = response.structure.bridge
    bearings = [bearing for bearing in placed_bearings(bridge, placed.support) if bearing.side == placed.side]
    beside = [bearing for bearing in bearings if bearing.offset * placed.offset >= 0] or bearings
    pull = np.sum([np.maximum(-response.total(bearing.name, "axial"), 0.0) for bearing in beside], axis=0)
    count = max(sum(other.offset * placed.offset > 0 for other in ties_at(bridge, placed.support, placed.side)), 1)
    force = np.abs(device_response.total("axial")) + pull / count
    yield relied_on(device_response.force(rules.HOLDING_DOWN_FORCE, force, tie.resistance_kn))
