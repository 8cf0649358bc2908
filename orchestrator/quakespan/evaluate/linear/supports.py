"""Bearings, links, seats and gaps in one seismic combination (EN 1998-2 2.3.6.3, 6.6 and 7.6.2)."""

from collections.abc import Iterator
from dataclasses import replace

from quakespan.analysis.linear.analysis import SeismicCombination
from quakespan.analysis.response import Response
from quakespan.bridge.devices.restraints import SlackRestraint
from quakespan.bridge.supports import Abutment
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.device_response import DeviceResponse
from quakespan.evaluate.rules.bearings import anchor_tension, device_measures, support_uplift, takes_tension, uplift
from quakespan.evaluate.rules.gaps import backfill, clearance, frequent_movements
from quakespan.evaluate.rules.seats import seat_measures
from quakespan.model.bearings import placed_bearings, placed_links
from quakespan.model.gaps import Gap, gaps

STRUCK = (
    "The link takes up its slack with a blow, which a linear analysis cannot give. Use `quakespan assess`, or give "
    "slack_mm = 0 if it is fitted tight."
)
IDLE = 0.1  # m/s² on its support's mass: what is left of a first guess in a link that is found to stay open
POUNDS = "The joint closes, and a linear analysis cannot give the blow. Use `quakespan assess`, or widen the gap."


def support_measures(combination: SeismicCombination) -> Iterator[Measure]:
    design, extreme, bridge = combination.design, combination.extreme, combination.design.structure.bridge
    struck = set(_struck_links(design))
    for support in (support for support in bridge.supports if support.bearings):
        for measure in device_measures(extreme, support, linear=True):
            is_struck = (measure.member, measure.place) in struck
            yield replace(measure, note=STRUCK, in_scope=False, needs_history=True) if is_struck else measure
        for bearing in placed_bearings(bridge, support):
            yield uplift(DeviceResponse(design, bearing, linear=True))
            if takes_tension(device_response := DeviceResponse(extreme, bearing, linear=True)):
                yield anchor_tension(device_response)
        for side in bridge.sides(support):
            yield support_uplift(design, support, side, ductile=combination.capacity is not None)
    yield from seat_measures(design)
    for gap in gaps(bridge):
        yield from _gap(design, gap)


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
    yield from frequent_movements(response, gap)
    if gap.contact is None:
        yield clearance(response, gap)
    elif isinstance(gap.support, Abutment):
        yield backfill(response, gap)
    elif ((measure := clearance(response, gap)).utilisation or 0.0) <= 1:
        yield measure
    else:
        yield replace(measure, capacity=None, utilisation=None, note=POUNDS, in_scope=False, needs_history=True)
