"""Designs a bridge for its target displacements: at each level, in both directions and at both bounds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from quakespan.analysis.linear.analysis import Hinging
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.pier_model import Takeda
from quakespan.bridge.reader import read_bridge
from quakespan.designs.choices import design_judgement, governed_by, with_least_steel
from quakespan.designs.displacement import remarks, working
from quakespan.designs.displacement.effects import Effects
from quakespan.designs.displacement.loops import Loops
from quakespan.designs.displacement.members import members_of
from quakespan.designs.displacement.overstrength import add_probable_strength
from quakespan.designs.displacement.substitute import Task
from quakespan.designs.force_based import assumed_hinges
from quakespan.designs.outcome import UNVERIFIED, Designed, Impossible, Iterate, NoDesign, plastic_hinge
from quakespan.designs.piers import concrete_piers, section_named, sections_of, with_own_sections
from quakespan.designs.requirements import Requirements, capacity_requirements
from quakespan.designs.rounds import require_ductile, settle
from quakespan.designs.sizing import obstacles_to, refusal
from quakespan.evaluate.envelope import in_order, worst_of
from quakespan.evaluate.verdict import Judgement, judge_checks
from quakespan.sections.section import ConcreteSection

NEAR_THE_TARGET = 0.6


@dataclass
class Search:
    by_modes: bool
    loops: dict[object, Loops] = field(default_factory=dict)
    history: list[Iterate] = field(default_factory=list)  # of the solutions in `found`, and of any that failed
    found: list[Effects] = field(default_factory=list)
    solved_for: object = None
    least: dict[str, ConcreteSection] = field(default_factory=dict)  # by pier

    def run(self, start: Bridge) -> Requirements:
        lightest = with_least_steel(start)
        self.least = {p.name: section_named(lightest, sections_of(p)["base"]) for p in concrete_piers(lightest)}
        return settle(lightest, self._requirements)

    @property
    def hinging(self) -> Hinging:
        x, y = (
            tuple(
                c.name
                for own in self.found
                if own.solved.task.direction == axis
                for m in own.solved.task.members
                for c in m.columns
            )
            for axis in (0, 1)
        )
        return x, y

    def _requirements(self, bridge: Bridge) -> Requirements:
        structure, levels = prepare_linear(bridge), bridge.design.levels
        # The targets depend on the reinforcement through the size of its bars, and through any limits on strain.
        shapes = [section_named(bridge, pier.section).shape for pier in concrete_piers(bridge)]
        key = shapes if any(level.has_strains for level in levels) else [shape.bar_diameter for shape in shapes]
        if key != self.solved_for:
            self.solved_for, self.history = key, []
            self.found = [self._design(task) for task in self._tasks(structure)]
        if not self.found:
            raise NoDesign(
                "Displacement-based design does not apply, since isolators or flexible bearings leave no pier to "
                "yield. Use --method fbd."
            )
        if all(own.solved.target.ductilities.max() <= 1 for own in self.found):
            raise NoDesign(remarks.stay_elastic(self.found))
        factor = max(bridge.level_factor(level.return_period_years) for level in levels)
        requirements = capacity_requirements(bridge, self.hinging, factor)
        add_probable_strength(requirements)
        requirements.rows.extend(row for own in self.found for row in own.requirements(structure))
        return requirements

    def _design(self, task: Task) -> Effects:
        """Where the least steel is enough for the equivalent system, the analysis may still ask more of some pier."""
        loops = self._loops(task)
        try:
            found = Effects(loops.solve(task))
            limit, target = found.solved.limit, found.solved.target
            near = target.short and target.scale > NEAR_THE_TARGET * limit.scale
            if near and limit.system.displacement < limit.plateau:
                chosen, loops = loops, self._loops(free := replace(task, floored=False))
                if (pure := Effects(loops.solve(free))).above_least.any():
                    return pure
                loops = chosen
            return found
        finally:
            self.history += loops.history

    def _loops(self, task: Task) -> Loops:
        key = (task.structure.bound, task.direction, task.level.name, task.floored)
        return self.loops.setdefault(key, Loops(self.by_modes))

    def _tasks(self, structure: Structure) -> Iterator[Task]:
        for variant in structure.variants:
            for direction in (direction for direction in (0, 1) if not variant.isolated[direction]):
                if members := members_of(variant, self.least, direction):
                    yield from (Task(variant, direction, level, members) for level in structure.bridge.design.levels)


def design_by_displacement(given: Bridge, by_modes: bool) -> Designed:
    method = "modal-ddbd" if by_modes else "ddbd"
    require_ductile(given, method)
    start, search = with_own_sections(given), Search(by_modes)
    try:
        requirements = search.run(start)
    except NoDesign as error:
        return Designed(method, given, None, Judgement("incomplete", str(error), None), tuple(search.history))
    except Impossible as error:
        judgement = refusal(start, error.obstacles, obstacles_to(lambda bridge: Search(by_modes).run(bridge)))
        return Designed(method, given, None, judgement, tuple(search.history))
    bridge, found = read_bridge(requirements.bridge), search.found
    structure = prepare_linear(bridge)
    stability = worst_of({own.case: own.stability(structure) for own in found}, "worst case")
    checks = tuple(in_order([*stability, *requirements.checks(search.hinging)], bridge))
    nearest = _nearest_to_the_site(found)
    return Designed(
        method=method,
        given=given,
        bridge=bridge,
        judgement=design_judgement(judge_checks(checks)),
        history=tuple(search.history),
        governed_by=dict(governed_by(bridge, requirements.needs())),
        checks=checks,
        demands=tuple(row for own in nearest for row in working.demands(own)),
        steps={f"Design {own.case}": tuple(working.steps(own)) for own in found},
        warnings=tuple(text for own in found for text in remarks.warnings(own, by_modes)),
        assumptions=remarks.ASSUMPTIONS,
        caveat=" ".join([*filter(None, map(remarks.shortfall, found)), UNVERIFIED]),
        hinges=_assumed_hinges(structure, found),
        counts_on_slip=True,
    )


def _nearest_to_the_site(found: Sequence[Effects]) -> list[Effects]:
    """For each direction, the level whose action is nearest to the site's, at the bound that moves it further."""

    def rank(effects: Effects) -> tuple[float, float]:
        task = effects.solved.task
        return abs(
            task.bridge.level_factor(task.level.return_period_years) - 1
        ), -effects.solved.target.system.displacement

    directions = ([own for own in found if own.solved.task.direction == axis] for axis in (0, 1))
    return [min(own, key=rank) for own in directions if own]


def _assumed_hinges(structure: Structure, found: Sequence[Effects]) -> dict[str, Takeda]:
    """The design moment at φ_y along each axis that was designed by displacement."""
    designed: dict[tuple[str, int], tuple[float, float]] = {}
    for effects in found:
        for member, needed in zip(effects.solved.task.members, effects.moments.tolist(), strict=True):
            key, moment = (member.pier.name, member.axis), max(needed, member.least_moment)
            designed[key] = max(designed.get(key, (0.0, 0.0)), (moment, moment / member.curvature))
    hinges = {}
    for name, by_force in assumed_hinges(structure):
        assert by_force.yield_moment_knm and by_force.stiffness_knm2
        x, y = (designed.get((name, i), (by_force.yield_moment_knm[i], by_force.stiffness_knm2[i])) for i in (0, 1))
        hinges[name] = plastic_hinge((x[0], y[0]), (x[1], y[1]))
    return hinges
