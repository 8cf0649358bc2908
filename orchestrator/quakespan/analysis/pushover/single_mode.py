"""The methods that push with one fixed pattern at a time: EN 1998-2 Annex H, and N2 as adapted for bridges."""

import numpy as np

from quakespan.analysis.linear.components import ComponentEffects
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.linear.multimode import multimode
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.patterns import shape_of
from quakespan.analysis.pushover.push import push
from quakespan.analysis.pushover.pushover_model import CENTRE, MAXIMUM, SENSES, Pattern, PushoverModel
from quakespan.ec8.modal import component_weights

BOTH: tuple[Pattern, ...] = ("uniform", "first-mode")


def annex_h(setting: PushoverModel) -> list[PushoverCase]:
    """Its first mode has only its component in the direction of the push."""
    return _cases(setting, CENTRE, annex_h_target(setting))


def n2_method(setting: PushoverModel) -> list[PushoverCase]:
    return _cases(setting, setting.choices.reference or MAXIMUM, None)


def annex_h_target(setting: PushoverModel) -> float:
    """At the deck's centre of mass, under E + 0.3·E of the other direction, by the analysis of `check` with q = 1."""
    # Its devices are already at this bound.
    structure = prepare_linear(setting.structure.bridge)
    bridge, elastic = structure.bridge, LinearModel(structure.bridge, structure.columns, structure.devices)
    spectra, centre = (
        [site.horizontal(bridge.national) for site in bridge.sites],
        elastic.at("", f"centre_{'xy'[setting.axis]}"),
    )
    moved = [
        ComponentEffects(elastic, axis, shapes, spectra).levels(1.0).displaced[centre]
        for axis, shapes in enumerate(multimode(elastic)[:2])
    ]
    return float(component_weights(setting.axis)[:2] @ moved)


def _cases(setting: PushoverModel, reference: str, target: float | None) -> list[PushoverCase]:
    cases = []
    for pattern in setting.choices.patterns or BOTH:
        shape = shape_of(setting, pattern)
        if target is not None:
            shape = shape * np.eye(6)[setting.axis]
        for sense, sign in SENSES.items():
            name = f"{pattern} {sign}{'xy'[setting.axis]}"
            cases.append(push(setting, sense * shape).case(name, pattern, reference, target))
    return cases
