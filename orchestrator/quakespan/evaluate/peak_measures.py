"""The measure of a rule at the worst state of a response."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakespan.analysis.response import Response
from quakespan.evaluate.catalogue.rule import ResponseKind, Rule
from quakespan.evaluate.check import Measure, Origin, Term, Threshold
from quakespan.units import Array

Terms = Sequence[tuple[str, Array | float, str]]


def peak_measure(
    rule: Rule,
    where: tuple[str, str],
    time: Array,
    demand: Array,
    capacity: float | None,
    terms: Terms = (),
    note: str = "",
) -> Measure:
    """The measure at the state with the largest demand. `where` is the member and the place in it."""
    i = int(demand.argmax())
    peak = float(demand[i])
    ratio = None if capacity is None else peak / capacity if capacity > 0 else math.inf
    return Measure(rule, *where, peak, capacity, ratio, _terms_at(terms, demand, i), time[i], note)


def ratio_measure(
    rule: Rule, where: tuple[str, str], time: Array, demand: Array, ratios: Array, terms: Terms = ()
) -> Measure:
    """The measure at the state with the largest utilisation, for a capacity that changes from state to state."""
    i = int(ratios.argmax())
    peak, ratio = float(demand[i]), float(ratios[i])
    return Measure(rule, *where, peak, peak / ratio if ratio else math.inf, ratio, _terms_at(terms, demand, i), time[i])


def _terms_at(terms: Terms, demand: Array, i: int) -> tuple[Term, ...]:
    """The terms' values in state `i`. A term is one number, or has a value for each state of `demand`."""
    return tuple(Term(name, float(np.broadcast_to(value, demand.shape)[i]), unit) for name, value, unit in terms)


def past_gap(measure: Measure, closing: float, gap: float) -> Measure:
    """The measure of a deformation past a `gap`, which has the error of the whole seismic `closing`."""
    return replace(measure, origins=(Origin("displacement", float(closing), max(gap - float(closing), 0.0)),))


def blow(
    response: Response,
    closing: Array,
    gap: float,
    stiffness: float,
    *,
    strength: float | None = None,
    factor: float = 1.0,
    kind: ResponseKind = "displacement",
) -> Origin:
    """The origin of `factor` times the force in a contact that acts past a `gap`, and yields at any `strength`.

    Its full blow is v·√(k·m), with the greatest speed of closing and, to be safe, the whole deck's mass.
    """
    bridge, peak, steps = response.structure.bridge, float(closing.max()), np.diff(response.time)
    speed = float(np.max(np.abs(np.diff(closing))[steps > 0] / steps[steps > 0], initial=0.0))
    mass, ceiling = sum(map(bridge.tributary_mass, bridge.supports)), strength or math.inf
    elastic = stiffness * (peak - gap)
    numbers = stiffness * peak, max(-elastic, elastic - ceiling, 0.0), speed * math.sqrt(stiffness * mass), ceiling
    return Origin(kind, *(factor * number for number in numbers))


def requiring_capacity(
    measure: Measure, closing: float = 0.0, gap: float = 0.0, kind: ResponseKind = "displacement"
) -> Measure:
    """The measure, marked so that the bridge cannot pass if it has a demand but no capacity.

    This is for a part that relieves the others by the force that it takes. If it has a `gap`, it takes none
    until the `closing` reaches that. The closing has the error of this `kind` of response.
    """
    if measure.capacity is not None:
        return measure
    threshold = Threshold("contact", float(closing) / gap, "withhold", kind) if gap else None
    return replace(measure, in_scope=measure.demand <= 0, threshold=threshold)
