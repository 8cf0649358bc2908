"""One bearing or link in one response, and the checks of travel and force that most kinds share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from quakespan.analysis.response import Response
from quakespan.bridge.national import National
from quakespan.evaluate.check import Measure, Rule, Term
from quakespan.model.bearings import Placed
from quakespan.units import MM, Array

Terms = Sequence[tuple[str, Array | float, str]]

DISPLACEMENT = "d_Ed = γ_IS·d_E + d_G + ψ2·d_T, with γ_IS = 1 for an ordinary device of a deck that is not isolated"
SEISMIC_ONLY = "Seismic movement only: the file gives no long_term_mm or thermal_mm here."
PAST_TRAVEL = "In at least one case a device goes past its travel. The model has no end stop."


def force_rule(clause: str, name: str) -> Rule:
    return Rule(clause, name, "kN", "γ_Bd1·max F_E ≤ F_Rd", brittle=True, unconfirmed="γ_Bd1 on this force")


def peak_measure(
    rule: Rule,
    where: tuple[str, str],
    time: Array,
    demand: Array,
    capacity: float | None,
    terms: Terms = (),
    note: str = "",
) -> Measure:
    """At the state with the largest demand. `where` is the member and the place in it."""
    i = int(demand.argmax())
    peak = float(demand[i])
    numbers = tuple(Term(name, float(np.broadcast_to(value, demand.shape)[i]), unit) for name, value, unit in terms)
    ratio = None if capacity is None else peak / capacity if capacity > 0 else math.inf
    return Measure(rule, *where, peak, capacity, ratio, numbers, time[i], note)


class Displacements(NamedTuple):
    """d_Ed, the numbers in it, and a note if the file gives no slow movements."""

    along: Array
    across: Array
    terms: Terms
    note: str


@dataclass(frozen=True)
class Gauge:
    response: Response
    placed: Placed[Any]

    @property
    def national(self) -> National:
        return self.response.structure.bridge.national

    @property
    def slow(self) -> float:
        return self.response.structure.bridge.slow_movement(self.placed.support)

    @property
    def isolated(self) -> tuple[bool, bool]:
        return self.response.structure.isolated_at(self.placed.support, self.placed.side)

    def total(self, quantity: str) -> Array:
        return self.response.total(self.placed.name, quantity)

    def moved(self, axis: int) -> Array:
        return self.response.seismic(self.placed.name, f"disp_{'xy'[axis]}")

    @property
    def horizontal_force(self) -> Array:
        return np.asarray(np.hypot(self.total("force_x"), self.total("force_y")))

    def measure(self, rule: Rule, demand: Array, capacity: float | None, terms: Terms = (), note: str = "") -> Measure:
        where = (self.placed.support.name, self.placed.label)
        return peak_measure(rule, where, self.response.time, demand, capacity, terms, note)

    def displacements(self) -> Displacements:
        along, across = np.abs(self.moved(0)), np.abs(self.moved(1))
        special, slow = self.placed.device.special, self.slow
        gamma_x, gamma_y = (self.national.gamma_is if special or own else 1.0 for own in self.isolated)
        terms: Terms = [
            ("d_E along", along, "m"),
            ("d_E across", across, "m"),
            ("γ_IS along", gamma_x, ""),
            ("γ_IS across", gamma_y, ""),
            ("d_G + ψ2·d_T", slow, "m"),
        ]
        return Displacements(gamma_x * along + slow, gamma_y * across, terms, "" if slow else SEISMIC_ONLY)

    def travel(self, rule: Rule, travel_mm: float | None, free: Sequence[bool], *, radial: bool = False) -> Measure:
        """In the directions that are `free`: the larger of the two, or their resultant if the limit is `radial`."""
        dx, dy, terms, note = self.displacements()
        combine = np.hypot if radial else np.maximum
        moved = combine(dx * free[0], dy * free[1])
        if travel_mm is None:
            # An isolator's travel is the one thing that stands between the deck and the ground.
            vital = self.placed.device.isolates and any(self.isolated)
            return replace(self.measure(rule, moved, None, terms, self._missing("travel_mm")), in_scope=not vital)
        if combine(*(np.abs(self.moved(axis)) * free[axis] for axis in (0, 1))).max() > travel_mm * MM:
            note = f"{PAST_TRAVEL} {note}".strip()
        return self.measure(rule, moved, travel_mm * MM, terms, note)

    def force(self, rule: Rule, force: Array, resistance: float | None, factor: Term | None = None) -> Measure:
        """`factor` takes the place of γ_Bd1."""
        factor = factor or Term("γ_Bd1", self.national.gamma_bd1)
        note = "" if resistance else self._missing("resistance_kn")
        return self.measure(rule, factor.value * force, resistance, [("max F_E", force, "kN"), factor], note)

    def _missing(self, key: str) -> str:
        return f"The file gives no {key} for this {self.placed.label.split()[0]}."
