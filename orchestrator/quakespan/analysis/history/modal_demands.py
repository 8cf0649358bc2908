"""Finds each mode's part in the quantities that are checked, by a spectrum analysis of the cracked bridge."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from quakespan.analysis.checked_channels import CheckedChannel, checked_channels
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.modes import ModalDemands
from quakespan.analysis.structure import Structure
from quakespan.ec8.modal import RIGID_PERIOD
from quakespan.units import Array

OTHER_DIRECTION = 0.2  # of a member's largest peak of the same kind: the least that a quantity is measured against
FULL_RESONANCE = 0.15  # s; a shorter mode partly just follows the ground, which needs neither damping nor a short step


def with_modal_demands(structure: Structure) -> Structure:
    """The structure with its `modal_demands`, at each bound."""
    bounds = {bound: with_modal_demands(variant) for bound, variant in structure.bounds.items()}
    # The nominal bridge is never run where it has bounds, but it is exported.
    return replace(structure, modal_demands=modal_demands(structure), bounds=bounds)


def modal_demands(structure: Structure) -> ModalDemands:
    bridge = structure.bridge
    linear_model = LinearModel(bridge, structure.columns, structure.devices, deck_forces=False)
    modes = linear_model.modes()
    channels = checked_channels(structure.gravity)
    names = [checked.name for checked in channels]
    vertical = bridge.site.vertical(bridge.national) if structure.vertical else None
    spectra = [bridge.spectrum, bridge.spectrum, *([vertical] if vertical else [])]
    accelerations = np.array([spectrum.elastic(modes.periods) for spectrum in spectra]).T
    excitation = np.linalg.norm(modes.factors[:, : len(spectra)] * accelerations, axis=1)
    peaks = np.abs(modes.values[:, [linear_model.channels[name] for name in names]]) * excitation[:, None]
    totals = np.linalg.norm(peaks, axis=0) + np.abs([structure.gravity[name] for name in names])
    resonant = np.minimum(modes.periods / FULL_RESONANCE, 1.0) * (modes.periods >= RIGID_PERIOD)
    return ModalDemands(modes.periods, resonant * (peaks / _measures(channels, totals)).max(axis=1))


def _measures(channels: list[CheckedChannel], totals: Array) -> Array:
    """The largest peak of each channel's kind and direction in its member, so that a tiny one has no say."""
    largest: dict[tuple[str, ...], float] = defaultdict(lambda: np.finfo(float).tiny)
    for checked, total in zip(channels, totals.tolist(), strict=True):
        for key in (checked[1:], checked[1:3]):
            largest[key] = max(largest[key], total)
    return np.array([max(largest[checked[1:]], OTHER_DIRECTION * largest[checked[1:3]]) for checked in channels])
