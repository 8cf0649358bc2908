"""Derives a response history's time step and tolerance from the bridge and the record."""

import math
from collections import defaultdict
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from quakespan.analysis.modes import LEAST_SHARE
from quakespan.analysis.structure import Structure
from quakespan.model.fidelity import FIDELITY_SETTINGS, Fidelity
from quakespan.motions.record import Component, Motion
from quakespan.motions.spectra import response_spectrum
from quakespan.units import G

STIFFENING, SOFTENING = 0.7, 2.5  # what a period may be multiplied by, before the piers crack and as they yield
REST_CYCLES = 60  # the most fundamental periods that a bridge is left to come to rest in
LEAST_WEIGHT = 0.7  # so that no run stops before a mode has had its own peak
OSCILLATOR_SPACING = 1.2  # the ratio of neighbouring periods
# A mode's steps grow with its share of a demand and fall with the ductility. Both are fitted to benchmarks/accuracy.py.
SHARE_EXPONENT, DUCTILITY_EXPONENT, MOST_DUCTILITY = 0.75, 0.5, 4.0
# An error in a higher mode's phase adds directly to a peak, so it gets these times the root of its share. The second is
# for piers with mass along their height, whose own modes give much of their shear.
HIGHER_MODES, HEAVY_PIER_MODES = 0.65, 1.0
LEAST_DAMPING, USUAL_DAMPING = 0.01, 0.05


class Oscillator(NamedTuple):
    """A linear oscillator that stands for the bridge, when the engine plans its steps."""

    period: float
    damping: float
    weight: float  # in the demands, from 0 to 1
    step: float  # that it needs at its peak


def stepping(structure: Structure, motion: Motion, factor: float, fidelity: Fidelity, to_rest: bool) -> dict[str, Any]:
    """The settings that the engine's schedule and stepper take."""
    modes, fidelity_settings = structure.modes, FIDELITY_SETTINGS[fidelity]
    longest, shortest = modes.fundamental, min(modes.dominant(0), modes.dominant(1))
    components = [component for component in (motion.x, motion.y, motion.z) if component]
    # A stiffer mode only follows the ground, which holds nothing finer than the record's own step.
    least_step = min(*(component.dt for component in components), 0.01) / fidelity_settings.steps_per_sample
    allowances = [
        1.0 if fidelity_settings.whole_record or axis == 2 else _yield_allowance(structure, axis, component, factor)
        for axis, component in enumerate(components)
    ]
    steps, longest_step = fidelity_settings.steps_per_period, fidelity_settings.longest_step
    oscillators = [
        _oscillators(structure, axis, steps, (least_step, longest_step * allowance), allowance)
        for axis, allowance in enumerate(allowances)
    ]
    # The seismic force to its order of magnitude: piers yield at about 0.3 g, and long periods draw less.
    force = structure.weight * min(factor * max(motion.x.pga, motion.y.pga) / G, 0.3) / max(longest, 1.0)
    force *= allowances[0] * allowances[1]  # an unbalance is a smaller error beside large plastic rotations
    main_step = min(shortest / steps, longest_step) * min(allowances[:2])
    quiet_step = fidelity_settings.stretch * max(main_step, least_step)
    settings = {
        "step": min(oscillator.step for on_axis in oscillators for oscillator in on_axis),
        "quiet_step": quiet_step,
        "last_step": quiet_step,
        "tolerance": fidelity_settings.tolerance * force / np.sqrt(len(structure.bridge.deck.spans_m)),
        "cycle": SOFTENING * longest,
        "lead": shortest,
        "free_vibration": (REST_CYCLES if fidelity_settings.whole_record and to_rest else SOFTENING) * longest,
    }
    return {key: _rounded(value) for key, value in settings.items()} | {
        "oscillators": [] if fidelity_settings.whole_record else oscillators,
        "heavy_piers": _has_heavy_piers(structure),
        "algorithm": fidelity_settings.algorithm,
        "current_tangent": fidelity_settings.current_tangent,
    }


def _has_heavy_piers(structure: Structure) -> bool:
    return any(column.segments > 1 for column in structure.columns.values())


def _yield_allowance(structure: Structure, axis: int, component: Component, factor: float) -> float:
    """How many times longer the steps may be because the piers will yield, which lengthens and damps the modes."""
    if not (columns := structure.modal_demands.yields[axis] if structure.modal_demands else ()):
        return 1.0
    elastic = factor * float(response_spectrum(component, [structure.modes.dominant(axis)]).psa[0])
    accelerations, shares = np.array(columns).T
    ductilities = np.clip(elastic / accelerations, 1.0, MOST_DUCTILITY)
    return 1 + float(shares @ (ductilities**DUCTILITY_EXPONENT - 1)) / max(float(shares.sum()), 1.0)


def _oscillators(
    structure: Structure, axis: int, steps_per_period: float, limits: tuple[float, float], allowance: float
) -> list[Oscillator]:
    """Oscillators for the modes that the ground excites along one axis, at each period that those may take on."""
    demands = structure.modal_demands
    heavy = _has_heavy_piers(structure)
    damping_at = partial(_damping_at, structure, axis)
    modes = [(main := structure.modes.dominant(axis), 1.0 if axis < 2 else LEAST_SHARE)]
    if demands and axis < demands.shares.shape[1]:
        modes += [mode for mode in zip(demands.periods, demands.shares[:, axis], strict=True) if mode[1] >= LEAST_SHARE]
    # For each oscillator on the ladder of periods: the weight and the step of each mode that may take on its period.
    needs: dict[float, list[tuple[float, float]]] = defaultdict(list)
    for period, share in modes:
        need = min(share, 1.0) ** SHARE_EXPONENT / allowance
        if period < STIFFENING * main:  # yielding caps the main mode's forces, and not a higher mode's
            need = max(need, min((HEAVY_PIER_MODES if heavy else HIGHER_MODES) * math.sqrt(share), 1.0))
        # The less a mode is damped, the more an error in its period changes its response.
        steps = steps_per_period * need * math.sqrt(USUAL_DAMPING / damping_at(period))
        first, last = (round(math.log(by * period / main, OSCILLATOR_SPACING)) for by in (STIFFENING, SOFTENING))
        # A spectrum has narrow notches, so the rungs are closer around the main period.
        for i in (*range(first, last + 1), *((-0.5, 0.5) if period == main else ())):
            needs[i].append(
                (float(np.clip(math.sqrt(share), LEAST_WEIGHT, 1.0)), max(main * OSCILLATOR_SPACING**i, period) / steps)
            )
    oscillators = []
    for i in sorted(needs):
        period, (weights, longest_steps) = main * OSCILLATOR_SPACING**i, zip(*needs[i], strict=True)
        step = float(np.clip(min(longest_steps), *limits))
        oscillators.append(Oscillator(*map(_rounded, (period, damping_at(period), max(weights), step))))
    return oscillators


def _damping_at(structure: Structure, axis: int, period: float) -> float:
    """A low estimate of a mode's damping ratio. The main mode of an isolated deck has that of its devices."""
    ratio = structure.damping.ratio_at(period)
    if axis < 2 and structure.isolated[axis] and period > STIFFENING * structure.modes.dominant(axis) / 2:
        ratio += structure.effective[axis].damping
    return float(np.clip(ratio, LEAST_DAMPING, USUAL_DAMPING))


def _rounded(value: float) -> float:
    """To three digits, so that the last bits of another machine do not change a run's key."""
    return float(f"{value:.3g}")
