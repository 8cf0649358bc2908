"""Rayleigh damping: C = α·M + β·K, with K the tangent stiffness of the deck and the piers."""

import math
from dataclasses import dataclass

from quakespan.analysis.modes import Modes
from quakespan.bridge.settings import Damping
from quakespan.ec8.modal import RIGID_PERIOD

STRUCTURE_PERIOD = 0.2  # of T₁: the longest at which the piers and deck of an isolated bridge get their ratio


@dataclass(frozen=True)
class Rayleigh:
    ratio: float
    periods: tuple[float, ...]  # those that get the ratio: two, or one without a term in the mass
    alpha: float
    beta: float

    def ratio_at(self, period: float) -> float:
        """For a mode that strains the deck and the piers alone."""
        return self.alpha * period / (4 * math.pi) + self.beta * math.pi / period

    @property
    def arguments(self) -> list[float]:
        """For OpenSees's `rayleigh`, on the stiffness of the last converged step."""
        return [float(f"{value:.9g}") for value in (self.alpha, 0, 0, self.beta)]


def rayleigh(given: Damping, modes: Modes, isolated: tuple[bool, bool], vertical: bool) -> Rayleigh:
    """Damping grows outside the periods that get the ratio, so they span the modes that matter."""
    bounce = [max(modes.dominant(2), RIGID_PERIOD)] if vertical else []
    # A term in the mass ties the deck to the ground with dashpots, past its isolators.
    with_mass = not any(isolated) if given.mass_proportional is None else given.mass_proportional
    if with_mass:
        periods = given.periods_s or (max([modes.fundamental, *bounce]), min([modes.shortest, *bounce]))
        w1, w2 = (2 * math.pi / period for period in periods)
        return Rayleigh(given.ratio, periods, 2 * given.ratio * w1 * w2 / (w1 + w2), 2 * given.ratio / (w1 + w2))
    held = [modes.dominant(axis) for axis in (0, 1) if not isolated[axis]]
    own = held or [STRUCTURE_PERIOD * modes.fundamental, modes.dominant(2), *modes.main_periods(False)]
    period = min(given.periods_s or [max(min(own + bounce), RIGID_PERIOD)])
    return Rayleigh(given.ratio, (period,), 0.0, given.ratio * period / math.pi)
