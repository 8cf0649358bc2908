"""Finds the intensity at which something first happens, in few trials."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

LOWEST = 0.02  # of the design earthquake
DEFAULT_STEP = 1.6  # where no ratio shows the way
ROUNDING = 1.005  # of a trial to three digits


class Trial(NamedTuple):
    """Whether a state was reached at one multiple of the design earthquake, with the ratios of demand to limit."""

    multiple: float
    reached: bool | None  # None if that is not known
    ratios: Mapping[Any, float]  # of which the first to reach one decides


@dataclass(frozen=True)
class Bracket:
    """The two trials between which a state is first reached.

    `above` is the lowest trial that did not survive, and `below` the highest under that.
    """

    below: Trial | None
    above: Trial | None

    @classmethod
    def of(cls, trials: Iterable[Trial]) -> "Bracket":
        below = None
        for trial in sorted(trials, key=lambda trial: trial.multiple):
            if trial.reached is not False:
                return cls(below, trial)
            below = trial
        return cls(below, None)

    @property
    def crossing(self) -> float | None:
        """The multiple at which the first ratio reaches one, by linear interpolation between the two trials."""
        if not (self.below and self.above):
            return None
        (low, _, before), (high, _, after) = self.below, self.above
        shares = (
            (1 - before[key]) / (ratio - before[key])
            for key, ratio in after.items()
            if before.get(key, math.inf) <= 1 < ratio < math.inf
        )
        share = min(shares, default=None)
        return None if share is None else low + share * (high - low)

    def next_trial(self, width: float, highest: float) -> float | None:
        """The multiple to try next.

        It is None once the ends are within the factor `width`, or at the end of the range.
        """
        if (multiple := self._unrounded_trial(width, highest)) is None:
            return None
        return min(float(f"{multiple:.3g}"), highest)

    def _unrounded_trial(self, width: float, highest: float) -> float | None:
        below, above = self.below, self.above
        if below and above:
            low, high = below.multiple, above.multiple
            if high / low <= width * ROUNDING:
                return None
            # Each trial takes a fair share off the bracket, and closes it if it can.
            step = max(width, (high / low) ** 0.2)
            least, most = sorted((low * step, high / step))
            return min(max(self.crossing or math.sqrt(low * high), least), most)
        if below:
            step = min(max(1.05 / ratio, width, 1.1), 2.0) if (ratio := _greatest_ratio(below)) else DEFAULT_STEP
            return None if below.multiple >= highest else below.multiple * step
        if above:
            step = min(max(ratio / 0.95, width, 1.1), 5.0) if (ratio := _greatest_ratio(above)) > 1 else DEFAULT_STEP
            return None if above.multiple <= LOWEST else max(above.multiple / step, LOWEST)
        return 1.0


def _greatest_ratio(trial: Trial) -> float:
    return max((ratio for ratio in trial.ratios.values() if math.isfinite(ratio)), default=0.0)
