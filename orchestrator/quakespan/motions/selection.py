"""Chooses the motions of a pool whose mean spectrum covers the required one most closely.

Each motion is scaled to its own best fit, and one more factor on all of them lifts their mean to the required
spectrum. The factors are not tuned freely, since that fits the mean with a few huge motions and many idle ones.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from quakespan.units import Array

_OWN_MISFIT = 0.25  # the weight of the motions' own misfit, beside the overshoot of their mean
_SHORTFALL = 100.0  # and of a mean that the bounds keep too low
_MOST_STARTS = 12
_Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class RecordPool:
    """The motions to choose from.

    `ratios` holds each motion's SRSS spectrum over the required one, at `periods` that span the range.
    """

    periods: Array
    ratios: Array
    bounds: tuple[float, float]  # on a motion's whole factor

    def choose(self, count: int, events: Sequence[str], per_event: int) -> list[int]:
        """`count` motions, the best fitting first, with at most `per_event` of any one of `events`.

        It grows a set from each of the best single motions, and swaps members while that helps. The pool must hold
        enough motions for the limit.
        """
        single_misfits = misfits(self.periods, np.clip(self._fits, *self.bounds)[:, None] * self.ratios)

        def best_with(kept: list[int]) -> tuple[float, int]:
            used = Counter(events[i] for i in kept)
            free = [i for i, event in enumerate(events) if i not in kept and used[event] < per_event]
            costs = self._costs(np.array([[*kept, i] for i in free]))
            return float(costs.min()), free[int(costs.argmin())]

        found = []
        for start in np.argsort(single_misfits, kind="stable")[
            : max(1, min(_MOST_STARTS, 20_000 // (count * len(events))))
        ]:
            chosen = [int(start)]
            while len(chosen) < count:
                chosen.append(best_with(chosen)[1])
            cost, idle = float(self._costs(np.array([chosen]))[0]), 0
            while idle < count:
                leaving = chosen.pop(0)
                new_cost, joining = best_with(chosen)
                better = new_cost < cost - 1e-9
                chosen.append(joining if better else leaving)
                cost, idle = (new_cost, 0) if better else (cost, idle + 1)
            found.append((cost, sorted(chosen, key=lambda i: single_misfits[i])))
        return min(found)[1]

    def factors(self, sets: _Indices, level: float = 1.0) -> Array:
        """For each row of motions, the least factors that lift its mean to `level`, or else the upper bound."""
        fits, (lower, upper) = self._fits[sets], self.bounds
        low, high = lower / fits.max(axis=1, keepdims=True), upper / fits.min(axis=1, keepdims=True)
        ratios = self.ratios[sets]
        for _ in range(20):
            middle = np.sqrt(low * high)
            means = np.clip(middle * fits, lower, upper)[:, None, :] @ ratios / sets.shape[1]
            enough = means.min(axis=2) >= level
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return np.asarray(np.clip(high * fits, lower, upper))

    @cached_property
    def _fits(self) -> Array:
        return best_factors(self.periods, self.ratios)

    def _costs(self, sets: _Indices) -> Array:
        scaled = self.factors(sets)[..., None] * self.ratios[sets]
        means = scaled.mean(axis=1)
        mean_misfit, shortfall = misfits(self.periods, scaled).mean(axis=1), np.maximum(1 - means.min(axis=1), 0)
        return np.asarray(means @ log_weights(self.periods) + _OWN_MISFIT * mean_misfit + _SHORTFALL * shortfall)


def best_factors(periods: Array, ratios: Array) -> Array:
    """The factor that makes each row's misfit least."""
    return np.asarray(np.exp(-np.log(ratios) @ log_weights(periods)))


def misfits(periods: Array, ratios: Array) -> Array:
    """The root mean square of the logarithm of each row, a spectrum over the required one: 0.1 is about 10 %."""
    return np.asarray(np.sqrt(np.log(ratios) ** 2 @ log_weights(periods)))


def log_weights(periods: Array) -> Array:
    """Weights that average over the logarithm of the period, however unevenly the periods are spaced."""
    steps = np.diff(np.log(periods))
    weights = np.r_[steps, 0] + np.r_[0, steps] if steps.size else np.ones(1)
    return np.asarray(weights / weights.sum())
