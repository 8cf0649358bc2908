"""What the methods with several modes share: their combination, and hinges described by their rotations."""

from collections.abc import Mapping, Sequence

import numpy as np

from quakespan.analysis.pushover.pushover_model import PushoverModel
from quakespan.ec8 import modal
from quakespan.units import Array


def combined(setting: PushoverModel, effects: Array, periods: Array) -> Array:
    """Mode × effect by CQC or SRSS. Each effect takes the sign of the mode that gives the most of it."""
    damping = np.full_like(periods, max(setting.damping, modal.LEAST_DAMPING))
    correlation = modal.correlation_by(setting.structure.bridge.analysis.modal_combination, periods, damping)
    dominant = np.take_along_axis(effects, np.abs(effects).argmax(axis=0)[None], axis=0)[0]
    return np.asarray(np.where(dominant < 0, -1, 1) * modal.combine_modes(effects, correlation))


def as_channels(values: Array, known: Mapping[str, int], wanted: Sequence[str]) -> Array:
    """Case × channel of an elastic model, in the order of the nonlinear one's. What it lacks is zero."""
    padded = np.pad(values, ((0, 0), (0, 1)))
    return padded[:, [known.get(name, -1) for name in wanted]]
