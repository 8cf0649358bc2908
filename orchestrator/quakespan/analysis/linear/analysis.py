"""The linear analysis of a bridge at one bound of its devices' properties."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from quakespan.analysis.linear.behaviour_factor import BehaviourFactor, behaviour_factors, system_of
from quakespan.analysis.linear.capacity import CapacityDesignEffects
from quakespan.analysis.linear.channels import COLUMN_FORCES, DECK_MOMENTS, Channels
from quakespan.analysis.linear.components import ComponentEffects, DirectionalCombination, directional_combinations
from quakespan.analysis.linear.effects import SeismicEffects
from quakespan.analysis.linear.fundamental import FundamentalModeModel, fundamental_models
from quakespan.analysis.linear.imposed import imposed_effects
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.linear.load_path import connection
from quakespan.analysis.linear.multimode import multimode
from quakespan.analysis.linear.redistribution import after_yield, elastic_parts
from quakespan.analysis.linear.spatial import SpatialVariabilityEffects, variability
from quakespan.analysis.linear.torsion import eccentricities, torsion_effects
from quakespan.analysis.linear.vertical import piers_need_vertical
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.ec8.action.other_spectra import MissingSpectrum
from quakespan.ec8.isolation import ISOLATION_MODES
from quakespan.units import Array

FULLY_DUCTILE = 3.5

Method = Literal["multimode", "fundamental"]
Hinging = tuple[tuple[str, ...], tuple[str, ...]]  # the columns that a design means to yield, along x and along y


@dataclass(frozen=True, eq=False)
class SeismicCombination:
    """One seismic combination (5.5). Each response has gravity, and the design displacements d_E."""

    mix: DirectionalCombination
    capacity: CapacityDesignEffects | None  # if capacity design applies
    design: Response  # what is verified in bending
    extreme: Response  # what brittle parts must resist: capacity design effects, or else q·A_Ed
    ceiling: Response  # q·A_Ed
    displaced: Response  # the elastic model at d_E


@dataclass(frozen=True, eq=False)
class LinearAnalysis:
    structure: Structure
    effects: SeismicEffects
    combinations: Sequence[SeismicCombination]
    fundamentals: Sequence[FundamentalModeModel]  # along x and y, whether they were used or not
    eccentricities: Sequence[Array]  # for the action along x and y, by length of deck
    variability: SpatialVariabilityEffects | None


def analyse(structure: Structure, method: Method = "multimode", hinging: Hinging = ((), ())) -> LinearAnalysis:
    """A direction that meets the conditions of no fundamental mode model is analysed by its modes.

    One with `hinging` columns gets capacity design, whatever behaviour factor the standard would give it.
    """
    analysis = _by_component(structure, method, hinging)
    effects = analysis.effects
    yielded = [after_yield(effects, axis) for axis in (0, 1)] + [own.ceiling for own in effects.levels[2:]]
    combinations = [
        _combination(effects, mix, yielded)
        for mix in directional_combinations(structure.bridge, len(effects.components))
    ]
    return replace(analysis, combinations=combinations)


def effects_of(structure: Structure) -> SeismicEffects:
    """Each component's effects by the multimode method, without the combinations and their capacity design."""
    return _by_component(structure, "multimode", ((), ())).effects


def _by_component(structure: Structure, method: Method, hinging: Hinging) -> LinearAnalysis:
    bridge, national = structure.bridge, structure.bridge.national
    elastic = LinearModel(bridge, structure.columns, structure.devices)
    modes, fundamentals, varying = multimode(elastic), fundamental_models(structure, elastic), variability(elastic)
    ties = {support.name: connection(elastic, support) for support in bridge.supports}
    components, systems, arms = [], [], []
    for axis, simple in enumerate(fundamentals):
        simplified = method == "fundamental" and not simple.unmet
        shapes, isolated = simple.shapes if simplified else modes[axis], structure.isolated[axis]
        if simplified and isolated:  # the piers still vibrate on their own, under a deck that hardly holds them
            shapes = shapes.with_modes(modes[axis], modes[axis].periods < ISOLATION_MODES * shapes.period)
        systems.append(system_of(elastic, ties, shapes, axis, isolated))
        arms.append(np.maximum(eccentricities(bridge, axis), simple.eccentricity * simplified))
        component = ComponentEffects(
            elastic=elastic,
            axis=axis,
            shapes=shapes,
            spectra=[site.horizontal(national) for site in bridge.sites],
            isolated=isolated,
            locked_in=systems[axis] == "locked in",
            stiffest=min((2 * np.pi / own[axis] for own in structure.length_frequencies), default=None),
            torsion=torsion_effects(elastic, arms[axis]),
            ground=varying.effects[axis] if varying else 0.0,
        )
        components.append(component.at_least(simple.shapes) if isolated and len(elastic.decks) == 1 else component)
    channels = Channels(structure, elastic)
    if not isinstance(vertical := bridge.site.vertical(national), MissingSpectrum):
        spares_piers = bridge.analysis.vertical_on_piers == "where-required" and not piers_need_vertical(structure)
        left_out = channels.where(COLUMN_FORCES, elastic.columns) if spares_piers else None
        components.append(ComponentEffects(elastic, 2, modes[2], [vertical], left_out=left_out))
    behaviours = [
        BehaviourFactor("piers", FULLY_DUCTILE, columns=columns) if columns else own
        for own, columns in zip(behaviour_factors(components, ties, systems, channels.gravity), hinging, strict=True)
    ]
    effects = SeismicEffects(
        elastic, channels, components, behaviours, ties, imposed_effects(structure, elastic, channels)
    )
    return LinearAnalysis(structure, effects, (), fundamentals, arms, varying)


def _combination(effects: SeismicEffects, mix: DirectionalCombination, yielded: Sequence[Array]) -> SeismicCombination:
    design, ceiling, displaced = (mix.of(own) for own in zip(*effects.levels, strict=True))
    capacity, extreme = CapacityDesignEffects(effects, mix) if effects.is_ductile(mix) else None, ceiling
    if capacity:
        extreme = mix.with_vertical(capacity.peaks, [own.ceiling for own in effects.levels])
        extreme = np.where(elastic_parts(effects), np.maximum(extreme, mix.of(yielded)), extreme)
        design = np.where(effects.channels.where((*DECK_MOMENTS, "reaction")), extreme, design)
    forces = (peaks + effects.imposed for peaks in (design, extreme, ceiling))
    return SeismicCombination(mix, capacity, *map(effects.channels.response, (*forces, displaced)))
