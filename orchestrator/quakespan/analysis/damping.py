"""Rayleigh damping: C = α·M + β·K, with K the tangent stiffness of the deck and the piers."""

import math
from dataclasses import dataclass

from quakespan.analysis.modes import ModalDemands, Modes
from quakespan.bridge.settings import Damping
from quakespan.ec8.modal import RIGID_PERIOD

STRUCTURE_PERIOD = 0.2  # of T₁: the longest at which the piers and deck of an isolated bridge get their ratio


@dataclass(frozen=True)
class Rayleigh:
    """The coefficients α and β of Rayleigh damping, with the ratio and the periods that they come from."""

    ratio: float
    periods: tuple[float, ...]  # those that get the ratio: two, or one without a term in the mass
    alpha: float
    beta: float

    def ratio_at(self, period: float) -> float:
        """The damping ratio of a mode that strains only the deck and the piers."""
        return self.alpha * period / (4 * math.pi) + self.beta * math.pi / period

    @property
    def arguments(self) -> list[float]:
        """The arguments of OpenSees's `rayleigh`, with β on the stiffness of the last converged step."""
        return [float(f"{value:.9g}") for value in (self.alpha, 0, 0, self.beta)]


def rayleigh(
    settings: Damping, modes: Modes, demands: ModalDemands | None, isolated: tuple[bool, bool], vertical: bool
) -> Rayleigh:
    """The bridge's Rayleigh damping.

    Damping grows outside the periods that get the ratio, so those periods span the main mode of each direction,
    and every mode that matters to a check by its `demands`.
    """
    ratio = settings.ratio
    others = [max(modes.dominant(2), RIGID_PERIOD)] if vertical else []
    if demands:
        others += [*demands.important, min(demands.shortest, modes.fundamental)]
    # A term in the mass ties the deck to the ground with dashpots, past its isolators.
    with_mass = not any(isolated) if settings.mass_proportional is None else settings.mass_proportional
    if with_mass:
        main = [period for axis in (0, 1) if (period := modes.dominant(axis)) >= RIGID_PERIOD]
        spanned = [modes.fundamental, *main, *others]
        periods = settings.periods_s or (max(spanned), min(spanned))
        w1, w2 = (2 * math.pi / period for period in periods)
        return Rayleigh(ratio, periods, 2 * ratio * w1 * w2 / (w1 + w2), 2 * ratio / (w1 + w2))
    held = [modes.dominant(axis) for axis in (0, 1) if not isolated[axis]]
    candidates = held or [STRUCTURE_PERIOD * modes.fundamental, modes.dominant(2), *modes.main_periods(False)]
    period = min(settings.periods_s or [max(min(candidates + others), RIGID_PERIOD)])
    return Rayleigh(ratio, (period,), 0.0, ratio * period / math.pi)
