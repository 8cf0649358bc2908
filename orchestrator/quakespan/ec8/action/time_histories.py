"""The rules of EN 1998-2 on sets of accelerograms, and on the design value that they give."""

from typing import Literal

import numpy as np

from quakespan.units import Array

MIN_MOTIONS = 3  # 3.2.3
MIN_MOTIONS_FOR_MEAN = 7  # 4.2.4.3
SRSS_MARGIN = 1.3  # the pairs' mean SRSS spectrum over S_e (3.2.3)
VERTICAL_MARGIN = 0.9  # the vertical components' mean spectrum over S_ve (3.2.3, unconfirmed)
PERIOD_RANGE = (0.2, 1.5)  # multiples of the fundamental period (3.2.3, unconfirmed)

# Artificial accelerograms (EN 1998-1 3.2.3.1.2)
STATIONARY_DURATION = 10.0  # s, at least
ARTIFICIAL_FLOOR = 0.9  # the components' mean spectrum over S_e
ARTIFICIAL_RANGE = (0.2, 2.0)  # multiples of the fundamental period


def least_scale(mean_spectrum: Array, required: Array) -> float:
    """The smallest factor that lifts a set's mean spectrum to the required one at every period (3.2.3)."""
    return float(np.max(required / mean_spectrum))


def design_statistic(independent_motions: int) -> Literal["mean", "maximum"]:
    """The mean of seven or more independent motions, otherwise the maximum (4.2.4.3)."""
    return "mean" if independent_motions >= MIN_MOTIONS_FOR_MEAN else "maximum"
