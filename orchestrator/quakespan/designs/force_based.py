"""Force-based design: reinforcement for the effects of `check`, until strength and stiffness agree."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from quakespan.analysis.demands import Demand, worse_demands
from quakespan.analysis.linear.analysis import LinearAnalysis
from quakespan.analysis.linear.ductility import ductilities
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.pier_model import Takeda
from quakespan.bridge.reader import read_bridge
from quakespan.designs.choices import design_judgement, governed_by, with_all_hoops, with_bars, with_least_steel
from quakespan.designs.outcome import WHOLE_BRIDGE, DesignOutcome, IterationValue, Obstacle, plastic_hinge
from quakespan.designs.piers import (
    SectionDemands,
    concrete_piers,
    flexure,
    section_named,
    sections_of,
    with_own_sections,
)
from quakespan.designs.requirements import code_requirements
from quakespan.designs.sizing import refusal
from quakespan.evaluate.linear.verification import LinearResults, analyses_of, check_linear
from quakespan.evaluate.verdict import Judgement
from quakespan.sections.resistance import design_moment

METHOD = "fbd"
FREE_ROUNDS = 10  # in which steel may fall as well as rise
MOST_ROUNDS = 60


@dataclass
class ForceDesignLoop:
    """Its `bridge` is a design only if it has `settled` with no `obstacles`."""

    bridge: Bridge
    history: list[IterationValue] = field(default_factory=list)
    needs: Mapping[str, SectionDemands] = field(default_factory=dict)
    obstacles: list[Obstacle] = field(default_factory=list)
    settled: bool = False


def design_by_force(given: Bridge) -> DesignOutcome:
    start = with_own_sections(given)
    found = _search(start)
    history = tuple(found.history)
    if found.obstacles:

        def attempt(bridge: Bridge) -> list[Obstacle] | None:
            trial = _search(bridge)
            return trial.obstacles if trial.settled else None

        return DesignOutcome(METHOD, given, None, refusal(start, found.obstacles, attempt), history)
    if not found.settled:
        reason = f"Strength and stiffness did not agree within {MOST_ROUNDS} rounds, so there is no design."
        return DesignOutcome(METHOD, given, None, Judgement("incomplete", reason, None), history)
    bridge = read_bridge(found.bridge)
    results = check_linear(bridge)
    return DesignOutcome(
        method=METHOD,
        given=given,
        bridge=bridge,
        judgement=design_judgement(results.judgement),
        history=history,
        governed_by=dict(governed_by(bridge, found.needs)),
        checks=results.checks,
        demands=(*results.demands, *_design_values(results)),
        hinges=dict(assumed_hinges(results.structure)),
        warnings=results.warnings,
        assumptions=results.assumptions,
        verification=results,
        caveat=results.caveat,
    )


def _search(start: Bridge) -> ForceDesignLoop:
    """First as if the bridge were regular, which strengths still far from their end would not be. Then as it is."""
    search, seen, regular, hooped = ForceDesignLoop(with_least_steel(start)), [], True, False
    lenient = start.national.model_copy(update={"rho_0": math.inf})
    for number in range(1, MOST_ROUNDS + 1):
        bridge = search.bridge
        trial = bridge.model_copy(update={"national": lenient}) if regular else bridge
        analyses = list(analyses_of(prepare_linear(trial), "multimode").values())
        search.needs = needs = code_requirements(analyses).needs()
        search.history += _figures(number, bridge, analyses[0], needs)
        irregular = any(b.regularity.ratio > start.national.rho_0 for own in analyses for b in own.effects.behaviours)
        seen.append(bridge)
        search.bridge, search.obstacles = with_bars(
            bridge, needs, only_more=not regular, cautious=irregular and not regular
        )
        if regular and (search.bridge in seen or number >= FREE_ROUNDS):
            regular = False
            if irregular or search.bridge != bridge:
                continue
        if search.bridge == bridge:
            if not search.obstacles:
                search.bridge, search.obstacles = with_all_hoops(bridge, needs, keep=hooped)
                hooped = True
            if search.obstacles or search.bridge == bridge:
                search.settled = True
                break
    return search


def _figures(
    number: int, bridge: Bridge, analysis: LinearAnalysis, needs: Mapping[str, SectionDemands]
) -> Iterator[IterationValue]:
    for axis, component, behaviour in zip("xy", analysis.effects.components, analysis.effects.behaviours, strict=False):
        yield IterationValue(number, axis, "period", component.shapes.period, "s")
        yield IterationValue(number, axis, "behaviour factor", behaviour.q, "-")
    for pier in concrete_piers(bridge):
        sections = {name: section_named(bridge, name) for name in sections_of(pier).values()}
        base = sections[pier.section]
        yield IterationValue(number, pier.name, "steel ratio", 100 * base.steel_area / base.area, "%")
        yield IterationValue(
            number,
            pier.name,
            "flexural utilisation",
            max(flexure(bridge, s, needs[name]) for name, s in sections.items()),
            "-",
        )


def _design_values(results: LinearResults) -> tuple[Demand, ...]:
    """The base shears, and the ductilities by the rule of equal displacements."""
    bounds = []
    for analysis in results.analyses.values():
        effects, bridge = analysis.effects, analysis.structure.bridge
        rows = [
            Demand(WHOLE_BRIDGE, f"base_shear_{axis}", float(own.design[effects.elastic.at("", f"load_{axis}")]), "kN")
            for axis, own in zip("xy", effects.plain, strict=False)
        ]
        for pier in (pier for pier in bridge.piers if pier.hinged_ends):
            hinges = [(c, end) for c in analysis.structure.columns_at(pier.name) for end in c.hinges]
            peaks = np.max([ductilities(analysis, *hinge) for hinge in hinges], axis=(0, 1)).tolist()
            rows += [Demand(pier.name, f"ductility_{axis}", peak, "-") for axis, peak in zip("xy", peaks, strict=True)]
        bounds.append([row._replace(bound=analysis.structure.bound) for row in rows])
    return worse_demands(bounds)


def assumed_hinges(structure: Structure) -> Iterator[tuple[str, Takeda]]:
    """M_Rd under gravity, and the effective stiffness."""
    for pier in (pier for pier in concrete_piers(structure.bridge) if pier.hinged_ends):
        column = structure.columns_at(pier.name)[0]
        section = column.section_at(pier.hinged_ends[0])
        x, y = (design_moment(section, structure.bridge.national, column.axial, angle) for angle in (0, math.pi / 2))
        yield pier.name, plastic_hinge((x, y), column.stiffness)
