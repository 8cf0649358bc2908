"""Solves each level, direction and bound, and reinforces the piers until the solutions hold for their bars."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from quakespan.analysis.linear.analysis import Hinging
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.designs.choices import with_least_steel
from quakespan.designs.displacement import caveats
from quakespan.designs.displacement.cantilevers import cantilevers_of
from quakespan.designs.displacement.effects import TargetEffects
from quakespan.designs.displacement.overstrength import add_probable_strength
from quakespan.designs.displacement.solver import DesignCaseSolver
from quakespan.designs.displacement.substitute import DesignCase
from quakespan.designs.iteration import no_pier_yields, settle
from quakespan.designs.outcome import IterationValue, NoDesign
from quakespan.designs.piers import concrete_piers, section_named, sections_of
from quakespan.designs.requirements import Requirements, capacity_requirements
from quakespan.sections.section import ConcreteSection

NEAR_THE_TARGET = 0.6
GOVERNS = 0.85  # of a pier's M_Rd: a case that asks less of every pier did not set the bars


@dataclass
class DisplacementDesignLoop:
    by_modes: bool
    found: list[TargetEffects] = field(default_factory=list)  # what each case asks for
    expected: list[TargetEffects] = field(
        default_factory=list
    )  # the same, or its response with the bars that another set
    history: list[IterationValue] = field(default_factory=list)  # of those `found`, and of any that failed
    _loops: dict[object, DesignCaseSolver] = field(default_factory=dict)
    _least: dict[str, ConcreteSection] = field(default_factory=dict)  # by pier
    _solved_for: object = None

    def run(self, start: Bridge) -> Requirements:
        lightest = with_least_steel(start)
        self._least = _sections(lightest)
        return settle(lightest, self._requirements)

    @property
    def hinging(self) -> Hinging:
        columns: tuple[dict[str, None], ...] = ({}, {})
        for task in (own.solved.task for own in self.found if own.yields):
            columns[task.direction].update((column.name, None) for member in task.members for column in member.columns)
        return tuple(columns[0]), tuple(columns[1])

    def _requirements(self, bridge: Bridge) -> Requirements:
        structure, levels, sections = prepare_linear(bridge), bridge.design.levels, _sections(bridge)
        # The targets depend on the reinforcement through the size of its bars, and through any limits on strain.
        shapes = [section.shape for section in sections.values()]
        key = shapes if any(level.has_strains for level in levels) else [shape.bar_diameter for shape in shapes]
        if key != self._solved_for:
            self._solved_for, self.history = key, []
            self.found = [self._design(task) for task in self._tasks(structure)]
        if not self.found:
            raise no_pier_yields("Displacement-based design")
        if not any(own.yields for own in self.found):
            raise NoDesign(caveats.stay_elastic(self.found))
        self.expected = [self._with_bars(own, sections) for own in self.found]
        factor = max(bridge.level_factor(level.return_period_years) for level in levels)
        requirements = capacity_requirements(bridge, self.hinging, factor)
        add_probable_strength(requirements)
        requirements.rows.extend(row for own in self.found for row in own.bendings(structure))
        requirements.rows.extend(row for own in self.expected for row in own.rotations(structure))
        return requirements

    def _design(self, task: DesignCase) -> TargetEffects:
        """Where the least steel is enough for the equivalent system, the analysis may still ask more of some pier."""
        loops = self._loops_of(task, "least")
        try:
            found = TargetEffects(loops.solve(task))
            limit, target = found.solved.limit, found.solved.target
            near = target.short and target.scale > NEAR_THE_TARGET * limit.scale
            if near and limit.system.displacement < limit.plateau:
                first, loops = loops, self._loops_of(task, "free")
                if (free := TargetEffects(loops.solve(replace(task, floored=False)))).above_least.any():
                    return free
                loops = first
            return found
        finally:
            self.history += loops.history

    def _with_bars(self, found: TargetEffects, sections: dict[str, ConcreteSection]) -> TargetEffects:
        """A case that does not govern moves less than its own design would, and its hinges turn less."""
        task = found.solved.task
        members = [replace(member, least=sections[member.pier.name]) for member in task.members]
        provided = np.array([member.least_moment for member in members])
        if (found.moments > GOVERNS * provided).any() or np.allclose(provided, found.least, rtol=0.03):
            return found
        try:
            solved = self._loops_of(task, "provided").solve(replace(task, members=members, floored=True))
        except NoDesign:  # its own design is on the safe side
            return found
        return TargetEffects(solved, provided=True) if solved.target.short else found

    def _loops_of(self, task: DesignCase, steel: str) -> DesignCaseSolver:
        key = (task.structure.bound, task.direction, task.level.name, steel)
        return self._loops.setdefault(key, DesignCaseSolver(self.by_modes))

    def _tasks(self, structure: Structure) -> Iterator[DesignCase]:
        for variant in structure.variants:
            for direction in (direction for direction in (0, 1) if not variant.isolated[direction]):
                if members := cantilevers_of(variant, self._least, direction):
                    yield from (
                        DesignCase(variant, direction, level, members) for level in structure.bridge.design.levels
                    )


def _sections(bridge: Bridge) -> dict[str, ConcreteSection]:
    """By pier, that of its first hinge."""
    return {
        pier.name: section_named(bridge, sections_of(pier)[(*pier.hinged_ends, "base")[0]])
        for pier in concrete_piers(bridge)
    }
