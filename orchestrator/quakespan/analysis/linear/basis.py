"""Takes from the linear analysis what a pushover or a response history needs of it."""

import math
from collections.abc import Mapping
from dataclasses import replace

from quakespan.analysis.linear.analysis import effects_of
from quakespan.analysis.linear.behaviour_factor import NoTableEntry
from quakespan.analysis.linear.effects import Effects
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.linear.vertical import piers_need_vertical
from quakespan.analysis.structure import LinearBasis, Structure, prepare
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.base import Bound
from quakespan.units import Array


def prepare_nonlinear(bridge: Bridge, vertical: bool = False) -> Structure:
    """The bridge, ready for a nonlinear analysis and its checks. `vertical` says whether the records have a z."""
    structure = prepare(bridge, vertical)
    try:
        return with_basis(structure, _bases(bridge))
    except NoTableEntry:  # a slip in a key for `check` does not stop the other analyses
        return with_basis(
            structure,
            _bases(
                bridge.model_copy(update={"design": bridge.design.model_copy(update={"members": "vertical-piers"})})
            ),
        )


def _bases(bridge: Bridge) -> dict[Bound, LinearBasis]:
    return {variant.bound: linear_basis(variant, effects_of(variant)) for variant in prepare_linear(bridge).variants}


def with_basis(structure: Structure, bases: Mapping[Bound, LinearBasis]) -> Structure:
    """A bound that the linear analysis lacks takes its first, as where the two disagree on isolation."""
    first = next(iter(bases.values()))
    bounds = {
        bound: replace(variant, linear_basis=bases.get(bound, first)) for bound, variant in structure.bounds.items()
    }
    return replace(structure, linear_basis=first, bounds=bounds)


def linear_basis(structure: Structure, effects: Effects) -> LinearBasis:
    def by_channel(values: Array) -> dict[str, float]:
        return dict(zip(effects.elastic.channels, values.tolist(), strict=True))

    along, across = effects.behaviours
    intended = [replace(behaviour, regular=math.inf) for behaviour in effects.behaviours]
    limit = structure.bridge.national.rho_0
    return LinearBasis(
        behaviour_factors=(along.q, across.q),
        ductile=(intended[0].ductile, intended[1].ductile),
        irregular=(along.regularity.ratio > limit, across.regularity.ratio > limit),
        ductile_members=frozenset(name for behaviour in intended if behaviour.ductile for name in behaviour.columns),
        piers_need_vertical=piers_need_vertical(structure),
        vertical_effects=by_channel(effects.levels[2].design) if len(effects.levels) > 2 else None,
        imposed_effects=by_channel(effects.imposed),
    )
