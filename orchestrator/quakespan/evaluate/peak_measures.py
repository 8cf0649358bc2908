"""The measure of a rule at the worst state of a response."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Measure, Term, Threshold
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


def requiring_capacity(measure: Measure, closing: float = 0.0, gap: float = 0.0) -> Measure:
    """The measure, marked so that the bridge cannot pass if it has a demand but no capacity.

    This is for a part that relieves the others by the force that it takes. If it has a `gap`, it takes none
    until the `closing` reaches that.
    """
    if measure.capacity is not None:
        return measure
    threshold = Threshold("contact", float(closing) / gap, "withhold") if gap else None
    return replace(measure, in_scope=measure.demand <= 0, threshold=threshold)
