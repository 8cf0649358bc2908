"""Watches the gaps and the slack of links, so that the short step of a blow is taken only near one."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from quakespan.engine.domain import Reader

LOOK_AHEAD = 2.0  # steps


class Contacts:
    """Foresees from its velocity and acceleration when a gap may close.

    `stepping["contact"]` has the `clearances`, each a channel, the sense in which it closes and how far it may move;
    the settings for a blow, which are kept for `hold` seconds after it; and the longest `step_after` the first blow.
    """

    def __init__(self, stepping: Mapping[str, Any], reader: Reader):
        self._usual, self._blow = stepping, stepping["contact"]
        names, senses, clearances = zip(*self._blow["clearances"], strict=True)
        self._weights = reader.weights(names) * np.array(senses)[:, None]
        self._closing = self._weights @ reader.raw()
        self._closed_at = self._closing + clearances
        self._velocity, self._acceleration = np.zeros(len(names)), np.zeros(len(names))
        self._closed, self._last_blow = False, -math.inf

    def add(self, row: Sequence[float], step: float) -> None:
        closing = self._weights @ row
        velocity = (closing - self._closing) / step
        self._closing, self._velocity, self._acceleration = closing, velocity, (velocity - self._velocity) / step
        self._closed = self._closed or bool((closing >= self._closed_at).any())

    def next_step(self, time: float, step: float) -> tuple[int, Mapping[str, Any]]:
        """Into how many parts the next step is cut, and the solver's settings for them."""
        if self._closed:
            self._closed, self._last_blow = False, time
        ahead = LOOK_AHEAD * step
        reach = self._closing + np.maximum(self._velocity, 0) * ahead + np.abs(self._acceleration) * ahead**2 / 2
        if time - self._last_blow < self._blow["hold"] or (reach >= self._closed_at).any():
            return _parts(step, self._blow["step"]), self._blow
        struck = self._last_blow > -math.inf
        return _parts(step, self._blow["step_after"]) if struck else 1, self._usual


def _parts(step: float, longest: float) -> int:
    return math.ceil(step / longest - 1e-6)
