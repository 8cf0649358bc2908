"""Seat lengths where the deck can move on its support (EN 1998-2 6.6.4)."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.response import Response
from quakespan.bridge.supports import Pier, Side, Support
from quakespan.ec8 import overlap
from quakespan.evaluate.catalogue.supports import SEAT_LENGTH
from quakespan.evaluate.check import Measure, Term
from quakespan.model.bearings import placed_bearings, placed_links
from quakespan.model.builder import deck_end
from quakespan.model.layout import BridgeLayout
from quakespan.units import Array


def seat_measures(response: Response) -> Iterator[Measure]:
    bridge = response.structure.bridge
    for first, last in bridge.deck_lengths:
        sides = {i: bridge.sides(bridge.supports[i])[-1 if i == first else 0] for i in range(first, last + 1)}
        held = [i for i, side in sides.items() if bridge.holds(bridge.supports[i], 0, side)]
        slacks = [
            (i, link.device.slack)
            for i, side in sides.items()
            for link in placed_links(bridge, bridge.supports[i])
            if link.side == side and link.device.acts[0] and link.device.slack is not None
        ]
        tight = {*held, *(i for i, slack in slacks if not slack)}
        slack = 0.0 if tight else max((slack for _, slack in slacks), default=0.0)
        # L_eff runs to the centre of the supports that hold this length of deck, or else to its middle.
        anchor = float(np.mean([bridge.chainages[i] for i in tight or dict(slacks) or (first, last)]))
        for i, side in sides.items():
            support, at_an_end = bridge.supports[i], i in (first, last)
            # A continuous deck cannot fall off an inner pier, so that needs no seat unless the file gives it one.
            if support.seat_length_m is not None or (at_an_end and i not in held):
                on_a_pier = at_an_end and i not in held and isinstance(support, Pier)
                yield _seat(response, support, side, abs(bridge.chainages[i] - anchor), slack, on_a_pier)


def _seat(
    response: Response, support: Support, side: Side | None, l_eff: float, slack: float, ends_on_a_pier: bool
) -> Measure:
    bridge = response.structure.bridge
    national, site, seat = bridge.national, bridge.site, support.seat_length_m
    dg, lg = bridge.spectrum.ground_displacement, bridge.uncorrelated_distance
    bearings = [bearing for bearing in placed_bearings(bridge, support) if bearing.side == side]
    line, isolated = BridgeLayout(bridge).line(support), response.structure.isolated_in_deck_axes(support, side)
    gamma_x, gamma_y = (national.gamma_is if flag else 1.0 for flag in isolated)

    def seat_loss(member: str, quantity: str) -> Array:
        along, across = (response.seismic(member, f"{quantity}_{axis}") for axis in "xy")
        return np.abs(line.off_seat(gamma_x * along, gamma_y * across))

    moved = np.max([seat_loss(bearing.name, "disp") for bearing in bearings], axis=0)
    if ends_on_a_pier:
        # The deck's and the pier's own peaks add, as they might under another motion.
        moved = np.maximum(
            moved, seat_loss(deck_end(support.name, side), "deck_disp") + seat_loss(support.name, "seat_disp").max()
        )
    seismic = float(moved.max())
    total = seismic + bridge.slow_movement(support)
    ground = overlap.ground_strain_displacement(dg, l_eff, lg, site.near_fault)
    needed = overlap.overlap_length(national.support_length_m, ground, total + slack)
    values = {"l_m": national.support_length_m, "d_eg": ground, "d_Ed": total, "γ_IS·d_E": seismic}
    values |= {"d_g": dg, "L_eff": l_eff, "L_g": lg} | ({"s": slack} if slack else {})
    terms = tuple(Term(symbol, value, "m") for symbol, value in values.items())
    note, place = "" if seat else "The file gives no seat_length_m here.", f"span {side}" if side else ""
    ratio = needed / seat if seat else None
    return Measure(SEAT_LENGTH, support.name, place, needed, seat, ratio, terms, response.time[moved.argmax()], note)
