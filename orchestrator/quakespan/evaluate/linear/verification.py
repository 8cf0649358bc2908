"""Applies every check to the linear analyses of a bridge, and gathers what they found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from quakespan.analysis.demands import Demand, peak_demands, worse_demands
from quakespan.analysis.linear.analysis import Hinging, LinearAnalysis, Method, analyse
from quakespan.analysis.linear.ductility import estimate
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.base import Bound
from quakespan.ec8.modelling import DUCTILE_DECK_TORSION
from quakespan.evaluate.bounds import governing
from quakespan.evaluate.check import Check, Measure, Step
from quakespan.evaluate.deck import deck_effects
from quakespan.evaluate.envelope import in_order, worst_of
from quakespan.evaluate.linear import outcomes, working
from quakespan.evaluate.linear.caveats import left_out, linear_assumptions, linear_warnings
from quakespan.evaluate.linear.piers import column_measures, zone_measures, zone_steps
from quakespan.evaluate.linear.restoring import restoring_measures
from quakespan.evaluate.linear.supports import support_measures
from quakespan.evaluate.verdict import Judgement, judge_checks
from quakespan.evaluate.warnings import bound_warnings

CHAPTERS = {
    "Effective stiffness": working.stiffness_steps,
    "Behaviour factor": working.behaviour_steps,
    "Seismic action": working.action_steps,
    "Displacements": outcomes.displacement_steps,
    "Capacity design": outcomes.capacity_steps,
    "Detailing": zone_steps,
    "Design actions": outcomes.design_actions,
}


@dataclass(frozen=True, eq=False)
class LinearFindings:
    structure: Structure  # with the devices' nominal properties
    method: Method
    analyses: Mapping[Bound, LinearAnalysis]
    steps: Mapping[Bound, Mapping[str, tuple[Step, ...]]]  # by chapter
    demands: tuple[Demand, ...]  # of the worse bound
    checks: tuple[Check, ...]
    judgement: Judgement
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]


def analyses_of(structure: Structure, method: Method, hinging: Hinging = ((), ())) -> dict[Bound, LinearAnalysis]:
    return {own.bound: analyse(own, method, hinging) for own in structure.variants}


def verify(bridge: Bridge, method: Method = "multimode", hinging: Hinging = ((), ())) -> LinearFindings:
    structure = prepare_linear(bridge)
    analyses = analyses_of(structure, method, hinging)
    for_deck, first = analyses, next(iter(analyses.values()))
    if (
        bridge.deck.resistance
        and bridge.deck.kind.endswith("-box")
        and any(own.ductile for own in first.effects.behaviours)
    ):
        deck = bridge.deck.model_copy(update={"torsion_factor": DUCTILE_DECK_TORSION * bridge.deck.torsion_share})
        for_deck = analyses_of(prepare_linear(bridge.model_copy(update={"deck": deck})), method, hinging)
    by_bound = {
        bound: [*worst_of(_cases(own, for_deck.get(bound, own)), "worst combination"), *left_out(own)]
        for bound, own in analyses.items()
    }
    checks = tuple(in_order(governing(by_bound), bridge))
    warnings = [
        *bridge.deck.doubts,
        *bound_warnings(structure),
        *(text for own in analyses.values() for text in linear_warnings(own, method)),
    ]
    return LinearFindings(
        structure=structure,
        method=method,
        analyses=analyses,
        steps={
            bound: {title: tuple(steps(own)) for title, steps in CHAPTERS.items()} for bound, own in analyses.items()
        },
        demands=worse_demands([rows for own in analyses.values() for rows in _demands(own)]),
        checks=checks,
        judgement=judge_checks(checks),
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(linear_assumptions(first)),
    )


def _cases(analysis: LinearAnalysis, for_deck: LinearAnalysis) -> dict[str, list[Measure]]:
    cases = {
        case.mix.name: [
            *column_measures(analysis, case),
            *support_measures(case),
            *deck_effects(deck.design, deck.extreme),
        ]
        for case, deck in zip(analysis.combinations, for_deck.combinations, strict=True)
    }
    return cases | {"": [*zone_measures(analysis), *restoring_measures(analysis.structure, analysis.effects)]}


def _demands(analysis: LinearAnalysis) -> Iterator[list[Demand]]:
    """The design effects of each combination, and its piers' shears for brittle failure."""
    columns = analysis.structure.columns.values()
    rotations = {
        (c.name, end): np.array(estimate(analysis, c, end).plastic_rotation) for c in columns for end in c.hinges
    }
    for case in analysis.combinations:
        design, extreme = (
            peak_demands(own, rotations=lambda *hinge: rotations[hinge]) for own in (case.design, case.extreme)
        )
        yield design + [
            row._replace(quantity=f"capacity_{row.quantity}") for row in extreme if row.quantity.startswith("shear")
        ]
