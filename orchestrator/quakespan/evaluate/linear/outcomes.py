"""What follows from the analysis and is given for information: displacements, capacity effects and design actions."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.linear.analysis import Combination, LinearAnalysis
from quakespan.analysis.linear.ductility import estimate
from quakespan.analysis.response import Response
from quakespan.bridge.supports import Abutment, Pier, Support
from quakespan.ec8.hinges import curvature_ductility
from quakespan.evaluate.check import Quantity, Step, Term
from quakespan.evaluate.linear.piles import pile_steps
from quakespan.evaluate.linear.working import DIRECTIONS
from quakespan.model.builder import deck_end
from quakespan.model.column import Column
from quakespan.units import G

_ACTIONS = "capacity design effects if ductile, and else G + q·A_Ed"
DUCTILITY = Quantity(
    "2.3.6.1", "displacement ductility", "-", "μ_d = q from T_0 = 1.25·T_C on; (q − 1)·T_0/T + 1 ≤ 5·q − 4 below"
)
SEISMIC = Quantity(
    "2.3.6.1",
    "design seismic displacement",
    "m",
    "d_E = η·μ_d·d_Ee at the deck's centre of mass",
    unconfirmed="leaving the floor β·a_g out of d_Ee",
)
TOTAL = Quantity("2.3.6.3", "total design displacement", "m", "d_Ed = d_E + d_G + ψ2·d_T of the deck above the support")
CURVATURE = Quantity(
    "Annex B",
    "estimated curvature ductility",
    "-",
    "μ_φ = 1 + (μ_d − 1)/(3·λ·(1 − 0.5·λ)), with λ = L_p/L and μ_d from the elastic rotation at d_E",
    unconfirmed="the whole rule",
)
OVERSTRENGTH = Quantity(
    "5.3", "overstrength moment", "kNm", "M_o = γ_o·M_Rd, with γ_o raised by 1 + 2·(η_k − 0.1)² above η_k = 0.1"
)
CAPACITY_SHEAR = Quantity(
    "Annex G",
    "capacity design shear",
    "kN",
    "V_C,o = V_G + V_E·(M_o − M_G)/M_E, and up to ΣM_o/H as the top takes more moment",
    unconfirmed="the whole rule",
)
OVERALL = Quantity("Annex G", "factor on the deck's effects", "-", "ΣV_C/ΣV_E", unconfirmed="the whole rule")
FOUNDATION = Quantity("5.8.2", "shear on the foundation", "kN", f"At the column's foot: {_ACTIONS}")
ABUTMENT = Quantity(
    "6.7",
    "force on the abutment",
    "kN",
    f"From the deck: {_ACTIONS}. Add its own mass under a_g·S, and the earth pressure of EN 1998-5",
)
CULVERT = Quantity("6.7.4", "free-field shear strain", "-", "γ_s = v_g/v_s, with v_g = S·T_C·a_g/2π")


def displacement_steps(analysis: LinearAnalysis) -> Iterator[Step]:
    effects, bridge = analysis.effects, analysis.structure.bridge
    for component, behaviour, levels, place in zip(
        effects.components, effects.behaviours, effects.plain, DIRECTIONS, strict=False
    ):
        mu = 1.0 if component.isolated else component.ductility(behaviour.q)
        eta = 1.0 if component.locked_in else float(component.corrections[component.shapes.main])
        centre = float(levels.displaced[effects.elastic.at("", f"centre_{'xy'[component.axis]}")])
        if not component.isolated:
            corner = Term("T_0", 1.25 * max(own.tc for own in component.spectra), "s")
            yield Step(
                DUCTILITY, "", place, mu, (Term("q", behaviour.q), Term("T", component.shapes.period, "s"), corner)
            )
        yield Step(SEISMIC, "", place, centre, (Term("η", eta), Term("μ_d", mu), Term("d_Ee", centre / eta / mu, "m")))
    for support in bridge.supports:
        ends = [deck_end(support.name, side) for side in bridge.sides(support)]
        along, across = (
            max(
                float(case.design.seismic(end, f"deck_disp_{axis}").max())
                for case in analysis.combinations
                for end in ends
            )
            for axis in "xy"
        )
        slow = bridge.slow_movement(support)
        terms = (Term("d_E", along, "m"), Term("d_G + ψ2·d_T", slow, "m"), Term("d_E across", across, "m"))
        yield Step(TOTAL, support.name, "along", along + slow, terms)
    for column in filter(effects.yields, analysis.structure.columns.values()):
        end, found = max(
            ((end, estimate(analysis, column, end)) for end in column.hinges), key=lambda pair: pair[1].ductility
        )
        length, span = column.hinges[end].lengths[found.axis], column.hinges[end].shear_spans[found.axis]
        mu_phi = curvature_ductility(found.ductility, length, span) if found.ductility > 1 else found.ductility
        terms = (Term("μ_d", found.ductility), Term("L_p", length, "m"), Term("L", span, "m"))
        yield Step(CURVATURE, column.support, column.place(end), mu_phi, terms)


def capacity_steps(analysis: LinearAnalysis) -> Iterator[Step]:
    """In the combinations that a horizontal component leads."""
    for case in analysis.combinations:
        if case.capacity is None or case.mix.leading == 2:
            continue
        for name, mechanisms in case.capacity.mechanisms.items():
            column = analysis.structure.columns[name]
            for own in (own for own in mechanisms if own.factors):
                # The lesser plane of an oblong column is shown only if it reaches its overstrength.
                if own.sway.shear < max(other.sway.shear for other in mechanisms) and own.shear > _peak(
                    case.ceiling, column, own.sway.axis
                ):
                    continue
                where = ", ".join([case.mix.name, *[("along", "across")[own.sway.axis]] * (len(mechanisms) > 1)])
                for end, factor in own.factors.items():
                    terms = (
                        Term("γ_o", factor),
                        Term("M_Rd", own.resistances[end], "kNm"),
                        Term("η_k", analysis.effects.eta_k(column, end)),
                    )
                    yield Step(OVERSTRENGTH, column.support, column.place(f"{end}, {where}"), own.moment(end), terms)
                numbers = [Term("V_G", own.sway.gravity_shear, "kN"), Term("V_E", own.sway.shear, "kN")]
                for end in own.factors:
                    numbers += [
                        Term(f"M_G {end}", own.sway.gravity_moments[end], "kNm"),
                        Term(f"M_E {end}", own.sway.moments[end], "kNm"),
                    ]
                yield Step(CAPACITY_SHEAR, column.support, column.place(where), own.shear, tuple(numbers))
        if np.isfinite(case.capacity.overall):
            yield Step(OVERALL, "", case.mix.name, case.capacity.overall)


def _peak(response: Response, column: Column, axis: int) -> float:
    return float(np.abs(response.shears(column.name, "base")[axis]).max())


def design_actions(analysis: LinearAnalysis) -> Iterator[Step]:
    """For the engineer's own verification of foundations, abutments and culverts."""
    bridge = analysis.structure.bridge
    for support in bridge.supports:
        for case in analysis.combinations:
            yield from (_abutment if isinstance(support, Abutment) else _foundations)(analysis, case, support)
        yield from pile_steps(support)
    if speed := bridge.site.shear_wave_m_per_s:
        velocity = bridge.spectrum.ground_velocity
        note = "For a culvert under fill deeper than half its span."
        yield Step(CULVERT, "", "", velocity / speed, (Term("v_g", velocity, "m/s"), Term("v_s", speed, "m/s")), note)


def _foundations(analysis: LinearAnalysis, case: Combination, pier: Support) -> Iterator[Step]:
    assert isinstance(pier, Pier)
    for column in analysis.structure.columns_at(pier.name):
        axial, terms = case.extreme.total(column.name, "base_axial"), []
        for axis, side in enumerate(("along", "across")):
            moment = float(np.abs(case.extreme.total(column.name, f"base_moment_{'xy'[axis]}")).max())
            terms += [Term(f"V {side}", _peak(case.extreme, column, axis), "kN"), Term(f"M {side}", moment, "kNm")]
        terms += [Term("greatest N", float(axial.max()), "kN"), Term("least N", float(axial.min()), "kN")]
        shear = float(np.hypot(*case.extreme.shears(column.name, "base")).max())
        yield Step(FOUNDATION, pier.name, column.place(case.mix.name), shear, tuple(terms))


def _abutment(analysis: LinearAnalysis, case: Combination, abutment: Support) -> Iterator[Step]:
    x, y, load = (case.extreme.total(abutment.name, quantity) for quantity in ("total_x", "total_y", "reaction"))
    ground = max(own.ag * own.soil_factor for own in analysis.effects.components[0].spectra)
    terms = (
        *(Term(f"F {side}", float(np.abs(force).max()), "kN") for side, force in zip(DIRECTIONS, (x, y), strict=False)),
        *(Term("greatest R", float(load.max()), "kN"), Term("least R", float(load.min()), "kN")),
        Term("a_g·S", ground / G, "g"),
    )
    yield Step(ABUTMENT, abutment.name, case.mix.name, float(np.hypot(x, y).max()), terms)
