"""Carries deformation-based design from the elastic estimate to a bridge that its own histories bear out."""

from dataclasses import dataclass, field, replace

from quakespan.analysis.demands import Demand
from quakespan.analysis.history.runs import scale_records
from quakespan.analysis.history.settings import ResponseHistorySettings, require_enough
from quakespan.analysis.linear.analysis import Hinging, analyse
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.linear.load_path import connection
from quakespan.analysis.structure import Structure, prepare
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.pier_model import Takeda
from quakespan.bridge.reader import read_bridge
from quakespan.designs.choices import design_judgement, governed_by, with_all_hoops, with_least_steel
from quakespan.designs.deformation import working
from quakespan.designs.deformation.hoops import add_histories
from quakespan.designs.deformation.levels import DesignLevel, LevelResponse, run_level
from quakespan.designs.deformation.strength import HingeStrengths, target_ductility
from quakespan.designs.iteration import no_pier_yields, require_ductile, settle, steel_pier
from quakespan.designs.outcome import WHOLE_BRIDGE, DesignOutcome, IterationValue, NoDesign, NoReinforcement
from quakespan.designs.piers import concrete_piers, flexure, section_named, sections_of, with_own_sections
from quakespan.designs.requirements import Requirements, capacity_requirements
from quakespan.designs.sizing import obstacles_to, refusal
from quakespan.evaluate.caveats import caveat_of
from quakespan.evaluate.envelope import in_order
from quakespan.evaluate.linear.shear import ShearDemand
from quakespan.evaluate.verdict import Judgement, judge_checks
from quakespan.motions.scaling import Scaling
from quakespan.sections.section import ConcreteSection

METHOD, TITLE = "deformation", "Deformation-based design"
AIM, CLOSE = 0.95, 0.85  # of the target μ_θ: what a correction aims at, and what needs none
FREE_ROUNDS, MOST_ROUNDS = 3, 10
MOST_CORRECTION = 1.5  # of β in one round


@dataclass
class DeformationDesignLoop:
    """Its fields are those of the last round."""

    history_settings: ResponseHistorySettings
    factors: dict[str, float] = field(default_factory=dict)  # β, by pier
    history: list[IterationValue] = field(default_factory=list)
    strengths: list[HingeStrengths] = field(default_factory=list)  # by bound
    levels: list[LevelResponse] = field(default_factory=list)
    stronger: list[LevelResponse] = field(default_factory=list)  # the last at the two higher levels
    scaling: Scaling | None = None

    def elastic(self, bridge: Bridge) -> Requirements:
        """Step 1, with capacity design."""
        structure, rules = prepare(bridge, vertical=True), bridge.design.deformation
        hinging = _hinging(structure)
        columns = [structure.columns[name] for name in dict.fromkeys((*hinging[0], *hinging[1]))]
        targets: dict[str, float] = {}
        for column in columns:
            targets[column.support] = min(target_ductility(bridge, column), targets.get(column.support, 100.0))
            self.factors.setdefault(column.support, rules.inelastic_factor)
        self.strengths = [
            HingeStrengths(analyse(own), hinging, dict(self.factors), targets) for own in structure.variants
        ]
        requirements = capacity_requirements(bridge, hinging)
        requirements.rows.extend(row for own in self.strengths for row in own.requirements())
        if self.stronger:
            add_histories(requirements, structure, *self.stronger)
        else:  # a first estimate that is too strong must not be refused for its shear
            requirements.rows[:] = (row for row in requirements.rows if not isinstance(row.need, ShearDemand))
        return requirements

    def run(self, start: Bridge) -> Requirements:
        requirements, lightened = settle(with_least_steel(start), self.elastic), False
        for number in range(1, MOST_ROUNDS + 1):
            bridge = requirements.bridge
            self.levels = [self._shake(bridge, 0)]
            self.history += working.figures(number, bridge, self.strengths[0], self.levels[0])
            if self._correct(requirements, may_fall=(free := number < FREE_ROUNDS and not lightened)):
                requirements = settle(bridge, self.elastic, afresh=free)
                continue
            self.stronger = [self._shake(bridge, 1), self._shake(bridge, 2)]
            self.levels += self.stronger
            if not lightened:  # the hoops so far are those of the standard
                found, obstacles = with_all_hoops(bridge, self.elastic(bridge).needs(), keep=False)
                if obstacles:
                    raise NoReinforcement(obstacles)
                lightened = True
            else:
                found = bridge
            requirements = settle(found, self.elastic, afresh=False)
            if requirements.bridge == bridge:
                return requirements
        raise NoDesign(
            f"The design and its response histories did not agree in {MOST_ROUNDS} rounds, so there is no design."
        )

    def _shake(self, bridge: Bridge, which: int) -> LevelResponse:
        rules, structure = bridge.design.deformation, self.history_settings.prepare(bridge)
        self.scaling = scale_records(
            structure, self.history_settings.records(bridge), "ec8", margin=rules.record_margin
        )
        level = (
            DesignLevel(
                "operational",
                4,
                bridge.level_factor(rules.operational_years),
                rules.operational_bearing_strain,
                self.strengths[0].targets,
            ),
            DesignLevel("life-safety", 5, 1.0, rules.life_safety_bearing_strain),
            DesignLevel(
                "collapse-prevention", 7, bridge.level_factor(rules.collapse_years), rules.collapse_bearing_strain
            ),
        )[which]
        return run_level(level, structure, self.scaling, self.history_settings)

    def _correct(self, requirements: Requirements, may_fall: bool) -> bool:
        """Whether any β changes. Strength and stiffness go together, which makes μ_θ go about as 1/β."""
        bridge, needs, changed = requirements.bridge, requirements.needs(), False
        governs = dict(governed_by(bridge, needs))
        for pier in (pier for pier in concrete_piers(bridge) if pier.name in self.factors):
            ratio = self.levels[0].design(pier.name, "", "ductility") / self.strengths[0].targets[pier.name]
            if ratio > 1 or (may_fall and ratio < CLOSE and governs[pier.name] == "flexure"):
                # Bars that are there for another reason hide a rise, so it starts from the strength that they give.
                names = sections_of(pier).values()
                used = (
                    max(flexure(bridge, section_named(bridge, own), needs[own]) for own in names) if ratio > 1 else 1.0
                )
                self.factors[pier.name] *= min(max(ratio / AIM, 1 / MOST_CORRECTION), MOST_CORRECTION) / min(
                    max(used, 0.2), 1.0
                )
                changed = True
        return changed


def _hinging(structure: Structure) -> Hinging:
    bridge = structure.bridge
    elastic = LinearModel(bridge, structure.columns, structure.devices)
    x, y = (
        tuple(
            column.name
            for pier in bridge.piers
            if pier.hinged_ends and not structure.isolated[axis] and connection(elastic, pier).engaged(axis)
            for column in structure.columns_at(pier.name)
        )
        for axis in (0, 1)
    )
    if not x and not y:
        raise no_pier_yields(TITLE)
    for column in (structure.columns[name] for name in (*x, *y)):
        if not isinstance(column.section, ConcreteSection):
            raise steel_pier(bridge, column.support, TITLE)
    return x, y


def design_by_deformation(given: Bridge, history_settings: ResponseHistorySettings) -> DesignOutcome:
    require_ductile(given, METHOD)
    start, search, records = (
        with_own_sections(given),
        DeformationDesignLoop(history_settings),
        history_settings.records(given),
    )
    require_enough(records, "the design")
    try:
        requirements = search.run(start)
    except NoDesign as error:
        return DesignOutcome(METHOD, given, None, Judgement("incomplete", str(error), None), tuple(search.history))
    except NoReinforcement as error:
        # A size is looked for by step 1 alone, since each trial would take its own histories.
        attempt = obstacles_to(
            lambda bridge: settle(
                with_least_steel(bridge),
                DeformationDesignLoop(history_settings, dict(search.factors), stronger=search.stronger).elastic,
            )
        )
        found = refusal(start, error.obstacles, attempt)
        found = replace(found, reason=f"{found.reason} Sizes were tried without new response histories.")
        return DesignOutcome(METHOD, given, None, found, tuple(search.history))
    bridge, strength, life = read_bridge(requirements.bridge), search.strengths[0], search.levels[1]
    assert search.scaling is not None
    checks = (*(check for level in search.levels for check in level.checks), *requirements.checks(strength.hinging))
    governs = dict(governed_by(bridge, requirements.needs()))
    base_shears = (max(own.base_shear(axis) for own in search.strengths) for axis in (0, 1))
    judgement = design_judgement(judge_checks(checks))
    return DesignOutcome(
        method=METHOD,
        given=given,
        bridge=bridge,
        judgement=judgement,
        history=tuple(search.history),
        governed_by=governs,
        checks=tuple(in_order(checks, bridge)),
        demands=(
            *life.demands(),
            *(
                Demand(WHOLE_BRIDGE, f"base_shear_{axis}", shear, "kN")
                for axis, shear in zip("xy", base_shears, strict=True)
            ),
        ),
        steps=working.chapters(strength, search.levels, search.scaling),
        warnings=(*records.warnings, *search.scaling.warnings),
        assumptions=working.ASSUMPTIONS,
        caveat=f"{working.caveat(strength, search.levels[0], governs)} {caveat_of(checks, judgement)}".strip(),
        hinges=dict.fromkeys(search.factors, Takeda()),
    )
