"""What the methods with several modes share: their combination, and hinges described by their rotations."""

from collections.abc import Mapping, Sequence

import numpy as np

from quakespan.analysis.pushover.pushover_model import PushoverModel
from quakespan.ec8 import modal
from quakespan.units import Array


def combined(pushover_model: PushoverModel, effects: Array, periods: Array) -> Array:
    """Combines an array of mode × effect by CQC or SRSS. Each effect takes the sign of its largest modal value."""
    damping = np.full_like(periods, max(pushover_model.damping, modal.LEAST_DAMPING))
    correlation = modal.correlation_by(pushover_model.structure.bridge.analysis.modal_combination, periods, damping)
    dominant = np.take_along_axis(effects, np.abs(effects).argmax(axis=0)[None], axis=0)[0]
    return np.asarray(np.where(dominant < 0, -1, 1) * modal.combine_modes(effects, correlation))


def as_channels(values: Array, known: Mapping[str, int], wanted: Sequence[str]) -> Array:
    """Puts an elastic model's case × channel in the nonlinear model's order. A channel that it lacks is zero."""
    padded = np.pad(values, ((0, 0), (0, 1)))
    return padded[:, [known.get(name, -1) for name in wanted]]
