"""Designs a bridge for its target displacements: at each level, in both directions and at both bounds."""

from collections.abc import Sequence

from quakespan.analysis.linear.stiffness import prepare_linear
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.pier_model import Takeda
from quakespan.bridge.reader import read_bridge
from quakespan.designs.choices import design_judgement, governed_by
from quakespan.designs.displacement import caveats as remarks
from quakespan.designs.displacement import working
from quakespan.designs.displacement.design_loop import DisplacementDesignLoop
from quakespan.designs.displacement.effects import TargetEffects
from quakespan.designs.force_based import assumed_hinges
from quakespan.designs.iteration import require_ductile
from quakespan.designs.outcome import DesignOutcome, NoDesign, NoReinforcement, plastic_hinge
from quakespan.designs.piers import with_own_sections
from quakespan.designs.sizing import obstacles_to, refusal
from quakespan.evaluate.caveats import caveat_of
from quakespan.evaluate.envelope import in_order, worst_of
from quakespan.evaluate.verdict import Judgement, judge_checks


def design_by_displacement(given: Bridge, by_modes: bool) -> DesignOutcome:
    method = "modal-ddbd" if by_modes else "ddbd"
    require_ductile(given, method)
    start, search = with_own_sections(given), DisplacementDesignLoop(by_modes)
    try:
        requirements = search.run(start)
    except NoDesign as error:
        return DesignOutcome(method, given, None, Judgement("incomplete", str(error), None), tuple(search.history))
    except NoReinforcement as error:
        judgement = refusal(
            start, error.obstacles, obstacles_to(lambda bridge: DisplacementDesignLoop(by_modes).run(bridge))
        )
        return DesignOutcome(method, given, None, judgement, tuple(search.history))
    bridge, found = read_bridge(requirements.bridge), search.expected
    structure = prepare_linear(bridge)
    stability = worst_of({own.case: own.stability(structure) for own in found}, "worst case")
    checks = tuple(in_order([*stability, *requirements.checks(search.hinging)], bridge))
    mild = all(bridge.level_factor(level.return_period_years) < 0.999 for level in bridge.design.levels)
    nearest = _nearest_to_the_site(found)
    judgement = design_judgement(judge_checks(checks))
    return DesignOutcome(
        method=method,
        given=given,
        bridge=bridge,
        judgement=judgement,
        history=tuple(search.history),
        governed_by=dict(governed_by(bridge, requirements.needs())),
        checks=checks,
        demands=tuple(row for own in nearest for row in working.demands(own)),
        steps={own.title: tuple(working.steps(own)) for own in dict.fromkeys((*search.found, *found))},
        warnings=tuple(text for own in found for text in remarks.warnings(own, by_modes)),
        assumptions=remarks.ASSUMPTIONS,
        caveat=" ".join(
            [*filter(None, map(remarks.caveat, found)), *[remarks.TOO_MILD] * mild, caveat_of(checks, judgement)]
        ).strip(),
        hinges=_assumed_hinges(structure, found),
        counts_on_slip=True,
    )


def _nearest_to_the_site(found: Sequence[TargetEffects]) -> list[TargetEffects]:
    """For each direction, the level whose action is nearest to the site's, at the bound that moves it further."""

    def rank(effects: TargetEffects) -> tuple[float, float]:
        task = effects.solved.task
        factor = task.bridge.level_factor(task.level.return_period_years)
        return abs(factor - 1), -effects.solved.target.system.displacement

    directions = ([own for own in found if own.solved.task.direction == axis] for axis in (0, 1))
    return [min(own, key=rank) for own in directions if own]


def _assumed_hinges(structure: Structure, found: Sequence[TargetEffects]) -> dict[str, Takeda]:
    """The design moment at φ_y along each axis that was designed by displacement."""
    designed: dict[tuple[str, int], tuple[float, float]] = {}
    for effects in (own for own in found if own.yields):
        for member, needed in zip(effects.solved.task.members, effects.moments.tolist(), strict=True):
            key, moment = (member.pier.name, member.axis), max(needed, member.least_moment)
            designed[key] = max(designed.get(key, (0.0, 0.0)), (moment, moment / member.curvature))
    hinges = {}
    for name, by_force in assumed_hinges(structure):
        assert by_force.yield_moment_knm and by_force.stiffness_knm2
        x, y = (designed.get((name, i), (by_force.yield_moment_knm[i], by_force.stiffness_knm2[i])) for i in (0, 1))
        hinges[name] = plastic_hinge((x[0], y[0]), (x[1], y[1]))
    return hinges
