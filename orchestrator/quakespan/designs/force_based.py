"""Force-based design: reinforcement for the effects of `check`, until strength and stiffness agree."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from quakespan.analysis.linear.analysis import LinearAnalysis
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.reader import read_bridge
from quakespan.bridge.shapes import Shape
from quakespan.designs.outcome import Designed, Iterate, Obstacle
from quakespan.designs.piers import (
    Needs,
    choose_bars,
    concrete_piers,
    flexure,
    hoops_suffice,
    section_named,
    sections_of,
    with_hoops,
    with_own_sections,
    with_sections,
)
from quakespan.designs.reinforcement import heaviest_bars, lightest_bars
from quakespan.designs.sizing import refusal
from quakespan.errors import InputError
from quakespan.evaluate.linear.bending import bendings
from quakespan.evaluate.linear.piers import hinge_zones, pier_of
from quakespan.evaluate.linear.shear import shears
from quakespan.evaluate.linear.verification import analyses_of, verify
from quakespan.evaluate.verdict import Judgement

METHOD = "fbd"
FREE_ROUNDS = 10  # in which steel may fall as well as rise
MOST_ROUNDS = 60
# More steel in an irregular bridge's weakest pier raises q too, so only this power of what it lacks is added at once.
CAUTION = 0.35


@dataclass
class Search:
    """Its `bridge` is a design only if it has `settled` with no `obstacles`."""

    bridge: Bridge
    history: list[Iterate] = field(default_factory=list)
    needs: Mapping[str, Needs] = field(default_factory=dict)
    obstacles: list[Obstacle] = field(default_factory=list)
    settled: bool = False


def design_by_force(given: Bridge) -> Designed:
    start = with_own_sections(given)
    found = _search(start)
    history = tuple(found.history)
    if found.obstacles:

        def attempt(bridge: Bridge) -> list[Obstacle] | None:
            trial = _search(bridge)
            return trial.obstacles if trial.settled else None

        return Designed(METHOD, given, None, refusal(start, found.obstacles, attempt), history)
    if not found.settled:
        reason = f"Strength and stiffness did not agree within {MOST_ROUNDS} rounds, so there is no design."
        return Designed(METHOD, given, None, Judgement("incomplete", reason, None), history)
    bridge = read_bridge(found.bridge)
    findings = verify(bridge)
    return Designed(
        method=METHOD,
        given=given,
        bridge=bridge,
        judgement=_judgement(findings.judgement),
        history=history,
        governed_by=dict(_governed_by(bridge, found.needs)),
        checks=findings.checks,
        demands=findings.demands,
        warnings=findings.warnings,
        assumptions=findings.assumptions,
        verification=findings,
    )


def _judgement(found: Judgement) -> Judgement:
    """The piers' bars and hoops are enough by now, so whatever fails lies elsewhere."""
    if found.verdict != "fail":
        return found
    return replace(found, reason=f"The piers are reinforced, but the bridge fails in another part. {found.reason}")


def with_least_steel(bridge: Bridge) -> Bridge:
    """So that a design does not depend on the reinforcement that the file happens to have."""
    shapes = {}
    for name in (name for pier in concrete_piers(bridge) for name in sections_of(pier).values()):
        if (shape := lightest_bars(bridge.sections[name], bridge.design, lambda _: True, confinable=False)) is None:
            problem = "no buildable layout of these bars lies between the least and the greatest steel ratio"
            remedy = "Widen bar_diameters_mm or the ratios under [design]."
            raise InputError(problem, remedy, file=bridge.source, place=f"sections.{name}")
        shapes[name] = shape
    return with_sections(bridge, shapes)


def needs_of(analyses: Iterable[LinearAnalysis]) -> dict[str, Needs]:
    """By section."""
    needs: dict[str, Needs] = defaultdict(Needs)
    for analysis in analyses:
        for column in analysis.structure.columns.values():
            names = sections_of(pier_of(analysis, column))
            for case in analysis.combinations:
                for bending in bendings(analysis.effects, case, column):
                    needs[names[bending.half]].bendings.append(bending)
                for end in ("base", "top")[: len(set(names.values()))]:
                    needs[names[end]].shears.extend(shears(analysis.effects, case, column, end))
            for end, zone in hinge_zones(analysis, column).items():
                needs[names[end]].zones.append(zone)
    return needs


def _search(start: Bridge) -> Search:
    """First as if the bridge were regular, which strengths still far from their end would not be. Then as it is."""
    search, seen, regular, hooped = Search(with_least_steel(start)), [], True, False
    lenient = start.national.model_copy(update={"rho_0": math.inf})
    for number in range(1, MOST_ROUNDS + 1):
        bridge = search.bridge
        trial = bridge.model_copy(update={"national": lenient}) if regular else bridge
        analyses = list(analyses_of(prepare_linear(trial), "multimode").values())
        search.needs = needs = needs_of(analyses)
        search.history += _figures(number, bridge, analyses[0], needs)
        irregular = any(b.regularity.ratio > start.national.rho_0 for own in analyses for b in own.effects.behaviours)
        seen.append(bridge)
        search.bridge, search.obstacles = _with_bars(
            bridge, needs, only_more=not regular, cautious=irregular and not regular
        )
        if regular and (search.bridge in seen or number >= FREE_ROUNDS):
            regular = False
            if irregular or search.bridge != bridge:
                continue
        if search.bridge == bridge:
            if not search.obstacles:
                search.bridge, search.obstacles = _with_all_hoops(bridge, needs, keep=hooped)
                hooped = True
            if search.obstacles or search.bridge == bridge:
                search.settled = True
                break
    return search


def _with_bars(
    bridge: Bridge, needs: Mapping[str, Needs], only_more: bool, cautious: bool
) -> tuple[Bridge, list[Obstacle]]:
    """A section that nothing is enough for gets the most steel, since the others may yet relieve it."""
    shapes: dict[str, Shape] = {}
    obstacles = []
    for pier in concrete_piers(bridge):
        for name in dict.fromkeys(sections_of(pier).values()):
            section = section_named(bridge, name)
            area, ratio = section.steel_area, flexure(bridge, section, needs[name])
            if only_more and ratio <= 1:
                continue
            if cautious and ratio > 1:
                shape = choose_bars(
                    bridge, name, Needs(zones=needs[name].zones), area * min(ratio, 2.0) ** CAUTION * 1.001
                )
            else:
                shape = choose_bars(bridge, name, needs[name], area * only_more)
            shapes[name] = shape or heaviest_bars(bridge.sections[name], bridge.design)
            if shape is None and ratio > 1:
                lack = f"M_Ed/M_Rd is {ratio:.2f}" if math.isfinite(ratio) else "it cannot carry its axial load"
                obstacles.append(
                    Obstacle(pier.name, f"with {100 * area / section.area:.1f} % of steel, the most allowed, {lack}")
                )
    return with_sections(bridge, shapes), obstacles


def _with_all_hoops(bridge: Bridge, needs: Mapping[str, Needs], keep: bool) -> tuple[Bridge, list[Obstacle]]:
    """New hoops shift the bars and so the effects. Those that still do are kept, or two designs might alternate."""
    obstacles = []
    for pier in concrete_piers(bridge):
        if keep and hoops_suffice(bridge, pier, needs):
            continue
        if isinstance(found := with_hoops(bridge, pier, needs), Obstacle):
            obstacles.append(found)
        else:
            bridge = found
    return bridge, obstacles


def _figures(number: int, bridge: Bridge, analysis: LinearAnalysis, needs: Mapping[str, Needs]) -> Iterator[Iterate]:
    for axis, component, behaviour in zip("xy", analysis.effects.components, analysis.effects.behaviours, strict=False):
        yield Iterate(number, axis, "period", component.shapes.period, "s")
        yield Iterate(number, axis, "behaviour factor", behaviour.q, "-")
    for pier in concrete_piers(bridge):
        sections = {name: section_named(bridge, name) for name in sections_of(pier).values()}
        base = sections[pier.section]
        yield Iterate(number, pier.name, "steel ratio", 100 * base.steel_area / base.area, "%")
        yield Iterate(
            number,
            pier.name,
            "flexural utilisation",
            max(flexure(bridge, s, needs[name]) for name, s in sections.items()),
            "-",
        )


def _governed_by(bridge: Bridge, needs: Mapping[str, Needs]) -> Iterator[tuple[str, str]]:
    for pier in concrete_piers(bridge):
        least = choose_bars(bridge, pier.section, Needs(zones=needs[pier.section].zones))
        lightest = least and section_named(with_sections(bridge, {pier.section: least}), pier.section).steel_area
        at_least = section_named(bridge, pier.section).steel_area <= 1.001 * (lightest or 0.0)
        yield pier.name, "minimum steel" if at_least else "flexure"
