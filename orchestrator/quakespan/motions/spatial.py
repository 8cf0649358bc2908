"""Random waves at a row of supports, with the coherency of EN 1998-2 Annex D."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quakespan.ec8.action.coherency import lagged_coherency, passage_delay
from quakespan.errors import InputError
from quakespan.units import Array

MOST_SUPPORTS = 100
_LONGEST_DELAY = 60.0  # s


@dataclass(frozen=True)
class SupportCoherency:
    """Supports by their distance along the deck in m, and the coherency's α, v_s and v_app, in m/s.

    The waves run along the deck, towards its start if `apparent_velocity` is negative.
    """

    supports: Mapping[str, float]
    alpha: float
    shear_velocity: float
    apparent_velocity: float

    def __post_init__(self) -> None:
        if not 0 <= self.alpha <= 1:
            raise InputError(f"α = {self.alpha:g} is out of range", "Give 0 to 1.", place="--alpha")
        if not 50 <= self.shear_velocity <= 5000:
            raise InputError(f"v_s = {self.shear_velocity:g} is out of range", "Give 50 to 5000 m/s.", place="--vs")
        if not abs(self.apparent_velocity) >= 50 or self.delays.max() > _LONGEST_DELAY:
            remedy = f"Give 50 m/s or more, and enough to cross the bridge in {_LONGEST_DELAY:g} s; inf for no delay."
            raise InputError(f"v_app = {self.apparent_velocity:g} is out of range", remedy, place="--v-app")
        if len(self.supports) > MOST_SUPPORTS:
            problem = f"{len(self.supports)} supports are more than the limit of {MOST_SUPPORTS} for a motion at each"
            raise InputError(problem, "Model the bridge in parts.")

    @property
    def delays(self) -> Array:
        """How long in s each support waits after the first to move."""
        arrivals = passage_delay(np.array(list(self.supports.values())), self.apparent_velocity)
        return np.asarray(arrivals - arrivals.min())

    def mixing(self, frequencies: Array) -> Array:
        """For each frequency, the matrix that turns independent waves into ones with the lagged coherency."""
        places = np.array(list(self.supports.values()))
        distances = np.abs(places[:, None] - places)
        roots = np.empty((len(frequencies), *distances.shape))
        for root, omega in zip(roots, 2 * math.pi * frequencies, strict=True):
            # Long waves make the matrix singular, which a Cholesky factor would not survive.
            values, vectors = np.linalg.eigh(lagged_coherency(omega, distances, self.alpha, self.shear_velocity))
            root[:] = (vectors * np.sqrt(np.where(values > 1e-12, values, 0))) @ vectors.T
        return roots
