"""The figures of a converged displacement-based design, for its tables and its calculation."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.demands import Demand
from quakespan.designs.displacement import rules
from quakespan.designs.displacement.effects import TargetEffects
from quakespan.designs.displacement.solver import DesignSolution
from quakespan.designs.displacement.substitute import DesignCase
from quakespan.designs.outcome import WHOLE_BRIDGE
from quakespan.evaluate.check import Quantity, Step, Term
from quakespan.model.builder import deck_end

LEVEL = Quantity("Kappos step 0", "action of this level", "-", "as a multiple of the site's design action")
PATTERN = Quantity(
    "Kappos step 1", "spread of the deck's displacements", "-", "(δ_max − δ_min)/δ_mean, with δ_i = √Σu_ij²"
)
LIMIT = Quantity(
    "Kappos (7.6)", "damage-based displacement", "m", "Δ_D: the least of drift·(h + L_sp), the strains' and γ·t_r"
)
CANTILEVER = Quantity("Kappos (7.13)", "equivalent cantilever", "m", "h_eq = M/V; k_pier = (h_eq/h)·3·EI/h_eq³")
YIELD = Quantity(
    "Kappos (7.14)", "yield displacement", "m", "Δ_y = φ_y·(h_eq + L_sp)·(h + L_sp)/3, with φ_y = 2.25·ε_y/D"
)
DUCTILITY = Quantity("Kappos (7.11)", "displacement ductility", "-", "μ = Δ/Δ_y; ξ = ξ_v + (50/π)·(μ − 1)/μ %")
SYSTEM = Quantity("Kappos (7.10)", "system displacement", "m", "Δ_sys = Σm·Δ²/Σm·Δ; M_sys = Σm·Δ/Δ_sys")
DAMPING = Quantity("Kappos (7.16)", "system damping", "%", "ξ_sys = ΣV·Δ·ξ/ΣV·Δ")
PERIOD = Quantity("Kappos step 5", "effective period", "s", "T_eff, at which η·S_d = Δ_sys, with η = √(10/(5 + ξ_sys))")
BASE_SHEAR = Quantity("Kappos (7.20)", "base shear", "kN", "V_B = 4π²·M_sys·Δ_sys/T_eff²")
SHARE = Quantity(
    "Kappos (7.21)", "column shear", "kN", "V ∝ min(μ, 1)/h_eq, but no less than the least steel and θ_Δ ask"
)
MODE = Quantity("Kappos (7.9)", "modal base shear", "kN", "V_B,j = 4π²·M_sys,j·U_sys,j/T_eff,j²")
ANALYSED = Quantity(
    "Kappos step 7", "column shear from the analysis", "kN", "under F = V_B·m·Δ/Σm·Δ, or for each mode and combined"
)


def steps(effects: TargetEffects) -> Iterator[Step]:
    solved = effects.solved
    target, task, system = solved.target, solved.task, solved.target.system
    yield _level(task)
    deck = solved.shape.pattern[task.elastic.deck]
    yield Step(
        PATTERN,
        "",
        "",
        float(np.ptp(deck) / deck.mean()),
        note=f"The {'rigid' if solved.rigid else 'flexible'} pattern is used.",
    )
    for name, (moved, limit) in target.limits.items():
        support, place = (name, "") if name in {m.pier.name for m in task.members} else name.rsplit("/", 1)
        yield Step(
            LIMIT,
            support,
            place,
            limit,
            (Term("Δ", moved, "m"),),
            "The critical member." * (name == solved.limit.critical),
        )
    yield from _members(solved)
    yield Step(SYSTEM, "", "", system.displacement, (Term("M_sys", system.mass, "t"), Term("x_sys", system.place, "m")))
    yield Step(DAMPING, "", "", 100 * target.damping)
    yield Step(PERIOD, "", "", target.period, (Term("η·S_d on its plateau", target.plateau, "m"),))
    piers = float(target.shears @ target.counts) / target.base_shear
    yield Step(
        BASE_SHEAR, "", "", target.base_shear, (Term("share of the abutments and of flexible bearings", 1 - piers),)
    )
    for member, shear, least in zip(task.members, target.shears.tolist(), effects.at_least_steel, strict=True):
        yield Step(
            SHARE,
            member.pier.name,
            "",
            shear,
            note=f"The {'chosen' if effects.provided else 'least'} steel gives it." * bool(least),
        )
    for own in solved.analysed.systems:
        terms = (
            Term("U_sys", own.system.displacement, "m"),
            Term("M_sys", own.system.mass, "t"),
            Term("x_sys", own.system.place, "m"),
            Term("ξ_sys", 100 * own.damping, "%"),
            Term("T_eff", own.period, "s"),
        )
        yield Step(MODE, "", f"mode {own.number}", own.base_shear, terms)
    for member in task.members:
        peaks = solved.analysed.peaks
        yield Step(ANALYSED, member.pier.name, "", member.shear(peaks), (Term("Δ", member.moved(peaks), "m"),))


def _level(task: DesignCase) -> Step:
    level = task.level
    limits = {
        "drift": level.drift_limit,
        "ε_c": level.concrete_strain,
        "ε_s": level.steel_strain,
        "γ": level.bearing_strain,
    }
    terms = tuple(Term(f"limit on {name}", limit) for name, limit in limits.items() if limit)
    return Step(LEVEL, "", "", task.bridge.level_factor(level.return_period_years), terms)


def _members(solved: DesignSolution) -> Iterator[Step]:
    target = solved.target
    dampings = rules.member_damping(target.ductilities, solved.task.viscous).tolist()
    for i, member in enumerate(solved.task.members):
        name, cantilever, rigidity = (
            member.pier.name,
            float(target.assumed.cantilevers[i]),
            float(solved.shape.rigidities[i]),
        )
        stiffness = rules.pier_stiffness(rigidity, cantilever, member.height)
        terms = (Term("h", member.height, "m"), Term("secant EI", rigidity, "kN·m²"), Term("k_pier", stiffness, "kN/m"))
        yield Step(CANTILEVER, name, "", cantilever, terms)
        yield Step(
            YIELD,
            name,
            "",
            float(target.yields[i]),
            (Term("φ_y", member.curvature, "1/m"), Term("L_sp", member.penetration, "m")),
        )
        yield Step(
            DUCTILITY,
            name,
            "",
            float(target.ductilities[i]),
            (Term("Δ", float(target.moved[i]), "m"), Term("ξ", 100 * dampings[i], "%")),
        )


def demands(effects: TargetEffects) -> Iterator[Demand]:
    """Those of its own direction. The deck's displacements and the shears are those of the structural analysis."""
    solved = effects.solved
    target, task, peaks, axis = solved.target, solved.task, solved.analysed.peaks, "xy"[solved.task.direction]
    rows = [
        (WHOLE_BRIDGE, "base_shear", target.base_shear, "kN"),
        (WHOLE_BRIDGE, "effective_period", target.period, "s"),
        (WHOLE_BRIDGE, "system_damping", target.damping, "-"),
        (WHOLE_BRIDGE, "system_disp", target.system.displacement, "m"),
    ]
    for support in task.bridge.supports:
        ends = [
            task.elastic.at(deck_end(support.name, side), f"deck_disp_{axis}") for side in task.bridge.sides(support)
        ]
        rows += [
            (support.name, "deck_disp", peaks[ends].max(), "m"),
            (support.name, "target_disp", target.scale * target.peaks[ends].max(), "m"),
            (support.name, "support_shear", peaks[task.elastic.at(support.name, f"total_{axis}")], "kN"),
        ]
    for i, member in enumerate(task.members):
        rows += [
            (member.pier.name, "shear", member.shear(peaks), "kN"),
            (member.pier.name, "cantilever", target.assumed.cantilevers[i], "m"),
            (member.pier.name, "yield_disp", target.yields[i], "m"),
            (member.pier.name, "limit_disp", target.limits[member.pier.name][1], "m"),
            (member.pier.name, "ductility", member.moved(peaks) / target.yields[i], "-"),
        ]
    for name, quantity, value, unit in rows:
        yield Demand(name, f"{quantity}_{axis}", float(value), unit, task.structure.bound)
