"""Finds each mode's part in the quantities that are checked, by a spectrum analysis of the cracked bridge."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.modes import ModalDemands
from quakespan.analysis.structure import Structure
from quakespan.ec8.modal import RIGID_PERIOD
from quakespan.units import Array

# The channels that the checks read, by the kind of quantity and its direction.
CHECKED = re.compile(
    r"(?:top_|base_|level_\d+_)?(?P<kind>deck_disp|disp|force|drift|shear|moment|axial|closing|sagging|torsion"
    r"|lateral_shear|vertical_shear|lateral_moment)(?:_(?P<axis>[xy])|_left|_right| .*)?"
)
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
    names = [name for name in structure.gravity if CHECKED.fullmatch(name.rpartition("/")[2])]
    vertical = bridge.site.vertical(bridge.national) if structure.vertical else None
    spectra = [bridge.spectrum, bridge.spectrum, *([vertical] if vertical else [])]
    accelerations = np.array([spectrum.elastic(modes.periods) for spectrum in spectra]).T
    excitation = np.linalg.norm(modes.factors[:, : len(spectra)] * accelerations, axis=1)
    peaks = np.abs(modes.values[:, [linear_model.channels[name] for name in names]]) * excitation[:, None]
    totals = np.linalg.norm(peaks, axis=0) + np.abs([structure.gravity[name] for name in names])
    resonant = np.minimum(modes.periods / FULL_RESONANCE, 1.0) * (modes.periods >= RIGID_PERIOD)
    return ModalDemands(modes.periods, resonant * (peaks / _measures(names, totals)).max(axis=1))


def _measures(names: list[str], totals: Array) -> Array:
    """The largest peak of each channel's kind and direction in its member, so that one that is nearly zero has no say."""
    keys = []
    largest: dict[tuple[str, ...], float] = defaultdict(lambda: np.finfo(float).tiny)
    for name, total in zip(names, totals.tolist(), strict=True):
        member, _, quantity = name.rpartition("/")
        match = CHECKED.fullmatch(quantity)
        assert match is not None
        keys.append(key := (member, match["kind"], match["axis"] or ""))
        largest[key], largest[key[:2]] = max(largest[key], total), max(largest[key[:2]], total)
    return np.array([max(largest[key], OTHER_DIRECTION * largest[key[:2]]) for key in keys])
