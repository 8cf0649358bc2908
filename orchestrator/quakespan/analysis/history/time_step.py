"""Derives a response history's time step and tolerance from the bridge and the record."""

from typing import Any

import numpy as np

from quakespan.analysis.structure import Structure
from quakespan.model.fidelity import FIDELITY_SETTINGS, Fidelity
from quakespan.motions.record import Motion
from quakespan.units import G

SOFTENING = 2.5  # how many times longer the fundamental period may grow as the piers yield
REST_CYCLES = 60  # the most fundamental periods that a bridge is left to come to rest in


def stepping(structure: Structure, motion: Motion, factor: float, fidelity: Fidelity) -> dict[str, Any]:
    """The settings that the engine's schedule and stepper take."""
    modes, fidelity_settings = structure.modes, FIDELITY_SETTINGS[fidelity]
    longest, shortest = modes.fundamental, min(modes.dominant(0), modes.dominant(1))
    # Higher modes add little to displacements, so they get by with fewer steps a cycle.
    minor = [modes.shortest, modes.dominant(2)] if motion.z else [modes.shortest]
    step = min(shortest, 2 * min(minor)) / fidelity_settings.steps_per_period
    # A stiffer mode only follows the ground, which holds nothing finer than the record's own step.
    record_step = min(component.dt for component in (motion.x, motion.y, motion.z) if component)
    least_step = min(record_step, 0.01) / fidelity_settings.steps_per_sample
    step = float(np.clip(step, least_step, fidelity_settings.longest_step))
    # The seismic force to its order of magnitude: piers yield at about 0.3 g, and long periods draw less.
    force = structure.weight * min(factor * max(motion.x.pga, motion.y.pga) / G, 0.3) / max(longest, 1.0)
    settings = {
        "step": step,
        "tolerance": fidelity_settings.tolerance * force / np.sqrt(len(structure.bridge.deck.spans_m)),
        "damping": 0.01 if any(structure.isolated) else float(np.clip(structure.damping.ratio, 0.005, 0.03)),
        "cycle": SOFTENING * longest,
        "lead": shortest,
        "free_vibration": (SOFTENING if fidelity_settings.quiet else REST_CYCLES) * longest,
    }
    return {key: float(f"{value:.3g}") for key, value in settings.items()} | {
        "periods": [float(f"{period:.3g}") for period in (0.7 * min(shortest, *minor), SOFTENING * longest)],
        "algorithm": fidelity_settings.algorithm,
        "quiet": fidelity_settings.quiet,
        "stretch": fidelity_settings.stretch,
    }
