"""The early stop, on made-up responses of two channels."""

import numpy as np
import pytest

from quakespan.engine.monitor import Monitor
from quakespan.engine.schedule import Schedule

TIMES = 0.05 * np.arange(401)
SWING = np.sin(2 * np.pi * TIMES)
FADING = SWING * np.exp(-TIMES)


def stops(kind, second):
    """Whether a run is over at 10 s, when the oscillators have a tenth of their peaks to come."""
    spec = {"stepping": {"cycle": 2.0}, "bounds": {}, "watched": {"disp": ["a"], kind: ["b"]}}
    spec |= {"signed": ["closing"], "resting": ["disp"]}
    monitor = Monitor(spec, ["a", "b"], Schedule(TIMES, np.full(401, 0.1)), 20.0, np.zeros(2))
    for first in range(1, 200, 20):
        monitor.add(TIMES[first : first + 20].tolist(), np.column_stack([FADING, second])[first : first + 20])
    return monitor.is_over()


def test_a_force_that_is_still_near_its_peak_keeps_the_run_going():
    assert (stops("shear", FADING), stops("shear", SWING)) == (True, False)


@pytest.mark.parametrize(("kind", "over"), [("force", True), ("closing", False)])
def test_a_gap_that_once_opened_widely_may_still_close_further(kind, over):
    assert stops(kind, 0.2 * SWING - 2 * np.abs(FADING)) is over
