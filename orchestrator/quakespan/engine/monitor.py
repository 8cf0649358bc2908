"""Keeps a response history, and says when the rest of the record cannot change its peaks."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from quakespan.engine.schedule import Schedule
from quakespan.units import Array

AT_REST = 0.002  # of the peak: the swing below which a bridge has come to rest
# How much larger, as a share of its peak, the bridge's remaining response may be than any linear oscillator's.
SURPRISE = 1.6
BEATING = 1.25  # how much a swing may still grow as its modes come into step
NEGLIGIBLE = 0.02  # of the largest peak of its kind: a channel that moves less has no say


class Monitor:
    """The states so far, and the extremes of the channels that are checked.

    `spec["watched"]` has those channels by kind. The kinds in `spec["signed"]` are checked in each sense on its own,
    and those in `spec["resting"]` decide whether the bridge is at rest.
    """

    def __init__(
        self, spec: Mapping[str, Any], names: Sequence[str], schedule: Schedule, record_end: float, gravity: Array
    ):
        self._names, self._schedule, self._record_end = names, schedule, record_end
        self._cycle, self._gravity = spec["stepping"]["cycle"], gravity
        self._bounds = np.array([spec["bounds"].get(name, np.inf) for name in names])
        place = {name: i for i, name in enumerate(names)}
        kinds = [kind for kind, channels in spec["watched"].items() for _ in channels]
        self._watched = np.array([place[name] for channels in spec["watched"].values() for name in channels])
        self._signed, self._resting = np.isin(kinds, spec["signed"]), np.isin(kinds, spec["resting"])
        self._kinds = np.unique(kinds, return_inverse=True)[1]
        self._times, self._rows = [float(schedule.times[0])], [gravity[None].astype(np.float32)]
        # For each batch: its last time, and the greatest and the least value of each channel.
        self._batches: list[tuple[float, Array, Array]] = []
        self._highest, self._lowest = np.zeros((2, len(kinds)))
        self.at_rest = False

    @property
    def arrays(self) -> dict[str, Any]:
        return {"time": np.array(self._times), "values": np.concatenate(self._rows)}

    def add(self, times: Sequence[float], rows: Array) -> str | None:
        """Keep these steps, and name a channel that has passed its bound."""
        if not np.isfinite(rows).all():
            raise FloatingPointError("OpenSees returned a value that is not a number")
        self._times += times
        self._rows.append(rows.astype(np.float32))
        high, low = rows.max(axis=0) - self._gravity, rows.min(axis=0) - self._gravity
        passed = np.flatnonzero(np.maximum(high, -low) > self._bounds)
        high, low = high[self._watched], low[self._watched]
        self._highest, self._lowest = np.maximum(self._highest, high), np.minimum(self._lowest, low)
        self._batches = [batch for batch in self._batches if batch[0] > times[-1] - self._cycle]
        self._batches.append((times[-1], high, low))
        return self._names[passed[0]] if passed.size else None

    def is_over(self) -> bool:
        """Whether the bridge is at rest, or, where quiet ends may be cut, whether no new peak can come."""
        now = self._times[-1]
        future = SURPRISE * self._schedule.to_come[np.searchsorted(self._schedule.times, now, side="right") - 1]
        if not self._batches or (now < self._record_end and future >= 1):
            return False
        _, highs, lows = zip(*self._batches, strict=True)
        high, low = np.max(highs, axis=0), np.min(lows, axis=0)
        offset, swing = (high + low) / 2, (high - low) / 2
        peaks, largest = np.maximum(self._highest, -self._lowest), np.zeros(self._kinds.max() + 1)
        np.maximum.at(largest, self._kinds, peaks)
        least = NEGLIGIBLE * largest[self._kinds]
        self.at_rest = bool(
            now >= self._record_end and (swing <= AT_REST * np.maximum(peaks, least))[self._resting].all()
        )
        upper, lower = np.where(self._signed, self._highest, peaks), np.where(self._signed, self._lowest, -peaks)
        reach = np.maximum(future * (upper - lower) / 2, BEATING * swing)
        within = (offset + reach <= np.maximum(upper, least)) & (offset - reach >= np.minimum(lower, -least))
        return self.at_rest or bool(future < 1 and within.all())
