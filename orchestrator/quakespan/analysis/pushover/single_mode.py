"""The methods that push with one fixed pattern at a time: EN 1998-2 Annex H, and N2 as adapted for bridges."""

from itertools import product

import numpy as np

from quakespan.analysis.linear.components import ComponentEffects
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.linear.multimode import multimode
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.patterns import pattern_shape
from quakespan.analysis.pushover.push import push
from quakespan.analysis.pushover.pushover_model import CENTRE, MAXIMUM, SENSES, Pattern, PushoverModel
from quakespan.ec8.modal import component_weights
from quakespan.ensemble.progress import counted

DEFAULT_PATTERNS: tuple[Pattern, ...] = ("uniform", "first-mode")


def annex_h(pushover_model: PushoverModel) -> list[PushoverCase]:
    """The cases of Annex H. Its first-mode pattern has only the mode's component in the direction of the push."""
    return _cases(pushover_model, CENTRE, annex_h_target(pushover_model))


def n2_method(pushover_model: PushoverModel) -> list[PushoverCase]:
    return _cases(pushover_model, pushover_model.options.reference or MAXIMUM, None)


def annex_h_target(pushover_model: PushoverModel) -> float:
    """Annex H's target displacement, at the deck's centre of mass.

    It is that under E + 0.3·E of the other direction, by the analysis of `check` with q = 1.
    """
    # Its devices are already at this bound.
    structure = prepare_linear(pushover_model.structure.bridge)
    bridge, linear_model = structure.bridge, LinearModel(structure.bridge, structure.columns, structure.devices)
    spectra = [site.horizontal(bridge.national) for site in bridge.sites]
    centre = linear_model.at("", f"centre_{'xy'[pushover_model.axis]}")
    moved = [
        ComponentEffects(linear_model, axis, shapes, spectra).levels(1.0).displaced[centre]
        for axis, shapes in enumerate(multimode(linear_model)[:2])
    ]
    return float(component_weights(pushover_model.axis)[:2] @ moved)


def _cases(pushover_model: PushoverModel, reference: str, target: float | None) -> list[PushoverCase]:
    cases, patterns = [], pushover_model.options.patterns or DEFAULT_PATTERNS
    with counted("Pushes", list(product(patterns, SENSES))) as pushes:
        for pattern, sense in pushes:
            shape = pattern_shape(pushover_model, pattern)
            if target is not None:
                shape = shape * np.eye(6)[pushover_model.axis]
            name = pushover_model.case_name(sense, pattern)
            cases.append(push(pushover_model, sense * shape).case(name, pattern, reference, target))
    return cases
