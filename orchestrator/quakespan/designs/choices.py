"""One round of choosing the bars and the hoops of all the piers, which every design method shares."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from quakespan.bridge.bridge import Bridge
from quakespan.bridge.shapes import Shape
from quakespan.designs.outcome import Obstacle
from quakespan.designs.piers import (
    SectionDemands,
    choose_bars,
    concrete_piers,
    flexure,
    hoops_suffice,
    section_named,
    sections_of,
    with_hoops,
    with_sections,
)
from quakespan.designs.reinforcement import heaviest_bars, lightest_bars
from quakespan.errors import InputError
from quakespan.evaluate.verdict import Judgement

# More steel in an irregular bridge's weakest pier raises q too, so only this power of what it lacks is added at once.
CAUTION = 0.35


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


def with_bars(
    bridge: Bridge, needs: Mapping[str, SectionDemands], only_more: bool, cautious: bool = False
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
                    bridge, name, SectionDemands(zones=needs[name].zones), area * min(ratio, 2.0) ** CAUTION * 1.001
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


def with_all_hoops(bridge: Bridge, needs: Mapping[str, SectionDemands], keep: bool) -> tuple[Bridge, list[Obstacle]]:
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


def governed_by(bridge: Bridge, needs: Mapping[str, SectionDemands]) -> Iterator[tuple[str, str]]:
    def at_least(name: str) -> bool:
        least = choose_bars(bridge, name, SectionDemands(zones=needs[name].zones))
        lightest = least and section_named(with_sections(bridge, {name: least}), name).steel_area
        return section_named(bridge, name).steel_area <= 1.001 * (lightest or 0.0)

    for pier in concrete_piers(bridge):
        yield pier.name, "minimum steel" if all(map(at_least, set(sections_of(pier).values()))) else "flexure"


def design_judgement(found: Judgement) -> Judgement:
    """The piers' bars and hoops are enough by now, so whatever fails lies elsewhere."""
    if found.verdict != "fail":
        return found
    return replace(found, reason=f"The piers are reinforced, but the bridge fails in another part. {found.reason}")
