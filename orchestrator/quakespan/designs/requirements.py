"""All that the columns must resist, by load case, to choose their reinforcement by and then to check it against."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from quakespan.analysis.linear.analysis import Hinging, LinearAnalysis
from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.supports import Pier
from quakespan.designs.piers import SectionDemands, sections_of
from quakespan.designs.rotation import RotationDemand
from quakespan.evaluate.catalogue.piers import FLEXURE, FLEXURE_BETWEEN_HINGES
from quakespan.evaluate.catalogue.rule import Category
from quakespan.evaluate.check import Check, Measure
from quakespan.evaluate.envelope import worst_of
from quakespan.evaluate.linear.bending import BendingDemand, bending_demands
from quakespan.evaluate.linear.detailing.hinge_zones import HingeZone, detailing_measures
from quakespan.evaluate.linear.piers import halves, hinge_zones
from quakespan.evaluate.linear.shear import ShearDemand, shears
from quakespan.evaluate.linear.verification import analyses_of, check_linear
from quakespan.evaluate.rules.shear import outside_hoops
from quakespan.model.column import Column


class Requirement(NamedTuple):
    case: str  # empty if it depends on none
    column: Column
    end: str  # whose section it falls on
    need: BendingDemand | ShearDemand | HingeZone | RotationDemand


@dataclass(frozen=True, eq=False)
class Requirements:
    bridge: Bridge
    rows: list[Requirement] = field(default_factory=list)

    def _pier(self, column: Column) -> Pier:
        pier = self.bridge.support(column.support)
        assert isinstance(pier, Pier)
        return pier

    def needs(self) -> dict[str, SectionDemands]:
        """By section."""
        found: dict[str, SectionDemands] = defaultdict(SectionDemands)
        for _, column, end, need in self.rows:
            own = found[sections_of(self._pier(column))[end]]
            if isinstance(need, BendingDemand):
                own.bendings.append(need)
            elif isinstance(need, ShearDemand):
                own.shears.append(need)
            elif isinstance(need, HingeZone):
                own.zones.append(need)
            else:
                own.rotations.append(need)
        return found

    def _measures(self, row: Requirement) -> Iterator[Measure]:
        need, section, national = row.need, row.column.section_at(row.end), self.bridge.national
        if isinstance(need, BendingDemand):
            yield need.measure(row.column, national)
        elif isinstance(need, ShearDemand):
            yield from need.measures(section, national, outside_hoops(self._pier(row.column)))
        elif isinstance(need, HingeZone):
            yield from detailing_measures(need, national)
        else:
            yield need.measure(section)

    def checks(self, hinging: Hinging) -> list[Check]:
        """Its own, and those of `check` on all else: joints, bearings, seats and the deck."""
        cases: dict[str, list[Measure]] = defaultdict(list)
        for row in self.rows:
            cases[row.case] += self._measures(row)
        # Of two measures in one case, as at two bounds, the last counts.
        ranked = {name: sorted(found, key=lambda own: own.utilisation or 0.0) for name, found in cases.items()}
        own = list(worst_of(ranked, "worst case"))
        replaced = {FLEXURE, FLEXURE_BETWEEN_HINGES, *(check.rule for check in own)}
        rest = check_linear(self.bridge, hinging=hinging).checks
        return own + [c for c in rest if c.rule not in replaced and c.rule.category is not Category.DETAILING]


def capacity_requirements(bridge: Bridge, hinging: Hinging, factor: float = 1.0) -> Requirements:
    """For a method that sets the strength of the `hinging` columns itself, under `factor` times the site's action."""
    stronger = prepare_linear(bridge.amplified(factor) if factor > 1 else bridge)
    return replace(code_requirements(analyses_of(stronger, "multimode", hinging).values(), hinging), bridge=bridge)


def code_requirements(analyses: Iterable[LinearAnalysis], hinging: Hinging = ((), ())) -> Requirements:
    """Those of `check`, less the bending of the `hinging` columns under effects that q has reduced."""
    rows = []
    for analysis in analyses:
        bridge = analysis.structure.bridge
        for column in analysis.structure.columns.values():
            for case in analysis.combinations:
                name, free = case.mix.name, any(column.name in hinging[axis] for axis in case.mix.directions)
                rows += [
                    Requirement(name, column, bending.half, bending)
                    for bending in bending_demands(analysis.effects, case, column)
                    if not (free and bending.reduced)
                ]
                for end in halves(column):
                    rows += [Requirement(name, column, end, own) for own in shears(analysis.effects, case, column, end)]
            rows += [Requirement("", column, end, zone) for end, zone in hinge_zones(analysis, column).items()]
    return Requirements(bridge, rows)
