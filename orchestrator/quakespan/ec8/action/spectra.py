"""Response spectra of EN 1998-1 3.2.2, in m/s² and m."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakespan.units import Array

# Recommended S, T_B, T_C and T_D by spectrum type and ground type (Tables 3.2 and 3.3).
HORIZONTAL_SHAPES = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.10, 0.25, 1.2),
        "D": (1.8, 0.10, 0.30, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
# Recommended a_vg/a_g, T_B, T_C and T_D by spectrum type (Table 3.4).
VERTICAL_SHAPES = {1: (0.90, 0.05, 0.15, 1.0), 2: (0.45, 0.05, 0.15, 1.0)}
VERTICAL_AMPLIFICATION = 3.0
IMPORTANCE_FACTORS = {"I": 0.85, "II": 1.0, "III": 1.3}  # EN 1998-2 2.1
LOW_SEISMICITY_AG, LOW_SEISMICITY_AGS = 0.08, 0.1  # g: the limits on a_g and on a_g·S, of which one must hold
SITE_SPECTRUM_KM = 10.0  # nearer to an active fault, the spectrum must be the site's own (EN 1998-2 3.2.2.3)
LONGEST_PERIOD = 4.0  # s; the standard's last branch ends here, and Quakespan continues it


def damping_correction(damping: float) -> float:
    """η = √(0.10/(0.05 + ξ)) ≥ 0.55, with ξ as a fraction (EN 1998-1 (3.6))."""
    return max(math.sqrt(0.10 / (0.05 + damping)), 0.55)


@dataclass(frozen=True)
class Spectrum:
    """The four-branch shape. `ag` is in m/s²; a vertical spectrum has a_vg, S = 1 and an amplification of 3."""

    ag: float
    soil_factor: float
    tb: float
    tc: float
    td: float
    amplification: float = 2.5

    def _ordinates(self, periods: ArrayLike, start: float, plateau: float) -> Array:
        t = np.asarray(periods, dtype=float)
        rise = start + (plateau - start) * np.minimum(t / self.tb, 1.0)
        decay = self.tc / np.maximum(t, self.tc) * self.td / np.maximum(t, self.td)
        return np.asarray(self.ag * self.soil_factor * rise * decay)

    def elastic(self, periods: ArrayLike, damping: float = 0.05) -> Array:
        """S_e(T) in m/s² (3.2.2.2 and 3.2.2.3)."""
        return self._ordinates(periods, 1.0, self.amplification * damping_correction(damping))

    def displacement(self, periods: ArrayLike, damping: float = 0.05) -> Array:
        """S_De(T) = S_e·(T/2π)² in m (3.7)."""
        return np.asarray(self.elastic(periods, damping) * (np.asarray(periods, dtype=float) / (2 * math.pi)) ** 2)

    def design(self, periods: ArrayLike, q: float, beta: float = 0.2) -> Array:
        """S_d(T) in m/s², at least β·a_g from T_C on (3.2.2.5). The vertical one also has the plateau 2.5/q."""
        ordinates = self._ordinates(periods, 2 / 3, 2.5 / q)
        return np.where(np.asarray(periods) >= self.tc, np.maximum(ordinates, beta * self.ag), ordinates)

    @property
    def ground_displacement(self) -> float:
        """d_g = 0.025·a_g·S·T_C·T_D in m (3.2.2.4)."""
        return 0.025 * self.ag * self.soil_factor * self.tc * self.td

    @property
    def ground_velocity(self) -> float:
        """v_g = S·T_C·a_g/2π in m/s (EN 1998-2 6.7.4)."""
        return self.ag * self.soil_factor * self.tc / (2 * math.pi)

    @property
    def last_period(self) -> float:
        """The period in s beyond which the ordinates are extrapolated from the user's data."""
        return math.inf
