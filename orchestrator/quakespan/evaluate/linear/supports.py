"""Bearings, links, seats and gaps in one seismic combination (EN 1998-2 2.3.6.3, 6.6 and 7.6.2)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from quakespan.analysis.linear.analysis import Combination
from quakespan.analysis.response import Response
from quakespan.bridge.devices.restraints import SlackRestraint
from quakespan.bridge.supports import Abutment
from quakespan.ec8.overlap import joint_movement
from quakespan.evaluate.bearings import SUPPORT_UPLIFT, device_measures, free_to_lift, support_uplift, uplift_measures
from quakespan.evaluate.check import Measure, Rule
from quakespan.evaluate.devices.gauge import Gauge, Terms, peak_measure
from quakespan.evaluate.devices.restraints import TIE_FORCE
from quakespan.evaluate.gaps import backfill, clearance, closing_of
from quakespan.evaluate.seats import seat_measures
from quakespan.model.bearings import Placed, placed_bearings, placed_links
from quakespan.model.builder import deck_end
from quakespan.model.gaps import Gap, gaps
from quakespan.units import MM

HOLDING_DOWN = replace(
    SUPPORT_UPLIFT,
    formula="ΔR ≤ p·R_G, or else the support needs holding-down devices; p = 0.8 under capacity design effects, and "
    "0.5 under the design effects of limited ductile behaviour",
    unconfirmed="",
)
JOINT_MOVEMENT = Rule("2.3.6.3", "joint movement", "m", "0.4·d_E + d_G + 0.5·d_T ≤ what the movement joint takes")
BACK_WALL = replace(JOINT_MOVEMENT, name="back wall clearance", formula="0.4·d_E + d_G + 0.5·d_T ≤ the gap")
STRUCK = (
    "The link takes up its slack with a blow, which a linear analysis cannot give. Use `quakespan assess`, or give "
    "slack_mm = 0 if it is fitted tight."
)
IDLE = 0.1  # m/s² on its support's mass: what is left of a first guess in a link that is found to stay open
POUNDS = "The joint closes, and a linear analysis cannot give the blow. Use `quakespan assess`, or widen the gap."


def support_measures(combination: Combination) -> Iterator[Measure]:
    design, extreme, bridge = combination.design, combination.extreme, combination.design.structure.bridge
    struck = set(_struck_links(design))
    ties = {(link.support.name, link.label): link for link in placed_links(bridge) if link.device.holds_down}
    for measure in device_measures(extreme):
        if tie := ties.get((measure.member, measure.place)):
            measure = _held_down(extreme, tie)
        yield replace(measure, note=STRUCK, in_scope=False) if (measure.member, measure.place) in struck else measure
    yield from uplift_measures(design)
    behaviour = "ductile" if combination.capacity else "limited-ductile"
    for support, side in free_to_lift(bridge):
        reaction = design.total(deck_end(support.name, side), "reaction")
        yield support_uplift(HOLDING_DOWN, design, support, side, reaction, behaviour)
    yield from seat_measures(design)
    for gap in gaps(bridge):
        yield from _gap(design, gap)


def _held_down(response: Response, tie: Placed[Any]) -> Measure:
    """The linear model's bearings take tension. The ties on one side of the deck's axis share what is on theirs."""
    bridge = response.structure.bridge
    bearings = [own for own in placed_bearings(bridge, tie.support) if own.side == tie.side]
    beside = [own for own in bearings if own.offset * tie.offset >= 0] or bearings
    pull = np.sum([np.maximum(-response.total(own.name, "axial"), 0.0) for own in beside], axis=0)
    ties = (own for own in placed_links(bridge, tie.support) if own.device.holds_down and own.side == tie.side)
    count = max(sum(own.offset * tie.offset > 0 for own in ties), 1)
    return Gauge(response, tie).force(TIE_FORCE, pull / count, tie.device.resistance_kn)


def _struck_links(response: Response) -> Iterator[tuple[str, str]]:
    """Those that take up a slack larger than their own deformation, which no spring stands for."""
    bridge = response.structure.bridge
    for link in placed_links(bridge):
        if isinstance(device := link.device, SlackRestraint) and device.slack:
            axis = device.acts.index(True)
            secant = response.structure.devices[link.name].stiffness[axis]
            moved = response.seismic(link.name, f"disp_{'xy'[axis]}").max()
            slack = device.slack - bridge.slow_movement(link.support) * (axis == 0)
            if (
                secant * device.slack > IDLE * bridge.tributary_mass(link.support) or moved > slack
            ) and secant < device.stiffness_kn_per_m / 2:
                yield link.support.name, link.label


def _gap(response: Response, gap: Gap) -> Iterator[Measure]:
    """The model leaves every gap open, which overstates how far a backfill is pushed."""
    given = gap.support.joint_movement_mm
    note = "" if given else "The file gives no joint_movement_mm here; the demand is the movement that is needed."
    yield _frequent(JOINT_MOVEMENT, response, gap, given and given * MM, note)
    if gap.contact is None:
        yield clearance(response, gap)
    elif isinstance(gap.support, Abutment):
        yield backfill(response, gap)
        yield _frequent(BACK_WALL, response, gap, gap.width)
    elif ((measure := clearance(response, gap)).utilisation or 0.0) <= 1:
        yield measure
    else:
        yield replace(measure, capacity=None, utilisation=None, note=POUNDS, in_scope=False)


def _frequent(rule: Rule, response: Response, gap: Gap, capacity: float | None, note: str = "") -> Measure:
    national, support, moved = response.structure.bridge.national, gap.support, closing_of(response, gap)
    slow, shares = (
        (support.long_term_mm * MM, support.thermal_mm * MM),
        (national.joint_seismic_share, national.joint_thermal_share),
    )
    terms: Terms = [("d_E", float(moved.max()), "m"), ("d_G", slow[0], "m"), ("d_T", slow[1], "m")]
    demand = 0 * moved + joint_movement(float(moved.max()), *slow, shares)
    return peak_measure(rule, (support.name, ""), response.time, demand, capacity, terms, note)
