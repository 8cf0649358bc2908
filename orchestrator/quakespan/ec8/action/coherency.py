"""How the ground's motions at two supports differ (EN 1998-2 Annex D, unconfirmed), on one ground type.

The coherency is exp(−(α·ω·d/v_s)²)·exp(i·ω·d_L/v_app): a loss of correlation, and a delay.
"""

import numpy as np

from quakespan.units import Array


def lagged_coherency(omega: Array, distance: Array, alpha: float, shear_velocity: float) -> Array:
    """The coherency's modulus, exp(−(α·ω·d/v_s)²), with ω in rad/s, d in m and v_s in m/s."""
    return np.exp(-((alpha * omega * distance / shear_velocity) ** 2))


def passage_delay(distance: Array, apparent_velocity: float) -> Array:
    """d_L/v_app in s, for a distance d_L along the waves' path."""
    return distance / apparent_velocity
