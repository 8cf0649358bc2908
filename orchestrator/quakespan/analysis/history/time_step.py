"""Derives a response history's time step and tolerance from the bridge and the record."""

import math
from typing import Any, NamedTuple

import numpy as np

from quakespan.analysis.structure import Structure
from quakespan.model.fidelity import FIDELITY_SETTINGS, Fidelity
from quakespan.motions.record import Motion
from quakespan.units import G

STIFFENING, SOFTENING = 0.7, 2.5  # what a period may be multiplied by, before the piers crack and as they yield
REST_CYCLES = 60  # the most fundamental periods that a bridge is left to come to rest in
LEAST_SHARE = 0.1  # of a demand: a mode with less does not shorten the step
OSCILLATOR_SPACING = 1.2  # the ratio of neighbouring periods
POWER = 0.75


class Oscillator(NamedTuple):
    """A linear oscillator that stands for the bridge, when the engine plans its steps."""

    period: float
    weight: float  # in the demands, from 0 to 1
    step: float  # that it needs at its peak


def stepping(structure: Structure, motion: Motion, factor: float, fidelity: Fidelity) -> dict[str, Any]:
    """The settings that the engine's schedule and stepper take."""
    modes, fidelity_settings = structure.modes, FIDELITY_SETTINGS[fidelity]
    longest, shortest = modes.fundamental, min(modes.dominant(0), modes.dominant(1))
    components = [component for component in (motion.x, motion.y, motion.z) if component]
    # A stiffer mode only follows the ground, which holds nothing finer than the record's own step.
    least_step = min(*(component.dt for component in components), 0.01) / fidelity_settings.steps_per_sample
    oscillators = [_oscillators(structure, axis, fidelity, least_step) for axis in range(len(components))]
    # The seismic force to its order of magnitude: piers yield at about 0.3 g, and long periods draw less.
    force = structure.weight * min(factor * max(motion.x.pga, motion.y.pga) / G, 0.3) / max(longest, 1.0)
    damping = min(oscillator.damping for oscillator in structure.effective) if any(structure.isolated) else 1.0
    main_step = min(shortest / fidelity_settings.steps_per_period, fidelity_settings.longest_step)
    settings = {
        "step": min(oscillator.step for on_axis in oscillators for oscillator in on_axis),
        "quiet_step": fidelity_settings.stretch * max(main_step, least_step),
        "tolerance": fidelity_settings.tolerance * force / np.sqrt(len(structure.bridge.deck.spans_m)),
        "damping": float(np.clip(min(damping, structure.damping.ratio), 0.005, 0.05)),
        "cycle": SOFTENING * longest,
        "lead": shortest,
        "free_vibration": (REST_CYCLES if fidelity_settings.whole_record else SOFTENING) * longest,
    }
    return {key: _rounded(value) for key, value in settings.items()} | {
        "oscillators": [] if fidelity_settings.whole_record else oscillators,
        "algorithm": fidelity_settings.algorithm,
        "current_tangent": fidelity_settings.current_tangent,
    }


def _oscillators(structure: Structure, axis: int, fidelity: Fidelity, least_step: float) -> list[Oscillator]:
    """Oscillators for the modes that the ground excites along one axis, at each period that those may take on."""
    settings, demands = FIDELITY_SETTINGS[fidelity], structure.modal_demands
    modes = [(structure.modes.dominant(axis), 1.0 if axis < 2 else LEAST_SHARE)]
    if demands and axis < demands.shares.shape[1]:
        modes += [mode for mode in zip(demands.periods, demands.shares[:, axis], strict=True) if mode[1] >= LEAST_SHARE]
    # The less a mode is damped, the more an error in its period changes its response.
    steps = settings.steps_per_period * math.sqrt(0.05 / np.clip(structure.damping.ratio, 0.01, 0.05))
    found: dict[int, Oscillator] = {}
    for period, share in modes:
        first, last = (round(math.log(by * period, OSCILLATOR_SPACING)) for by in (STIFFENING, SOFTENING))
        for i in range(first, last + 1):
            step = max(OSCILLATOR_SPACING**i, period) / (steps * min(share, 1.0) ** POWER)
            known = found.get(i, Oscillator(OSCILLATOR_SPACING**i, 0.0, settings.longest_step))
            found[i] = Oscillator(
                known.period, max(known.weight, math.sqrt(min(share, 1.0))), min(known.step, max(step, least_step))
            )
    return [Oscillator(*map(_rounded, found[i])) for i in sorted(found)]


def _rounded(value: float) -> float:
    """To three digits, so that the last bits of another machine do not change a run's key."""
    return float(f"{value:.3g}")
