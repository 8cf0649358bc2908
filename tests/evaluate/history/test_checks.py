"""The evaluator on responses that are written by hand, or pushed slowly to a known state."""

import math

import numpy as np
import pytest
from pytest import approx

import quakespan
from examples import CIRCLE, RECTANGLE, find, made_up_rule, on_pads, one_pier, respond, structure_of
from quakespan.analysis.cantilever import push_cyclically
from quakespan.analysis.history.collapse import Collapse, first_collapse
from quakespan.analysis.history.runs import RunSummary
from quakespan.evaluate.check import Measure
from quakespan.evaluate.history.combine import SetMeasures, collapse_checks
from quakespan.evaluate.rules.registry import nonlinear_measures
from quakespan.evaluate.verdict import judge


def alone(table, structure, span=8.0, angle=0):
    return quakespan.section({"sections": {"s": table}}, "s", structure.columns["P"].axial, span, angle_deg=angle)


@pytest.mark.parametrize(("table", "angle"), [(CIRCLE, 0), (CIRCLE, 45), (RECTANGLE, 0), (RECTANGLE, 90)])
def test_a_cantilever_pushed_to_its_ultimate_curvature_has_a_utilisation_of_gamma(table, angle):
    structure = structure_of(one_pier(table))
    column, section = structure.columns["P"], alone(table, structure, angle=angle)
    pushes = np.linspace(0, 1.1 * 8 * section.ultimate_rotation, 400)
    pushed = push_cyclically(column, pushes, math.radians(angle), "standard")
    reached = np.hypot(pushed["base_curvature_x"], pushed["base_curvature_y"]) <= section.ultimate_curvature
    response = respond(structure, {f"P/{name}": series[reached] for name, series in pushed.items()})
    assert find(response, "P", "plastic rotation").utilisation == approx(1.4, rel=0.015)
    assert find(response, "P", "curvature ductility").demand == approx(
        section.ultimate_curvature / section.yield_curvature, rel=0.015
    )
    # The tip's own displacement bears out the rotation and the ductility that were worked from curvature.
    assert pushes[reached][-1] / 8 == approx(section.ultimate_rotation, rel=0.04)
    assert find(response, "P", "displacement ductility").demand == approx(
        pushes[reached][-1] / 8 / section.yield_rotation, rel=0.04
    )


def test_biaxial_demand_is_combined_step_by_step():
    structure = structure_of(one_pier())
    yielding = alone(CIRCLE, structure).yield_curvature
    length = 1.01 * (1 - 1.01 / 16)
    apart = respond(structure, {"P/base_curvature_x": [0.012, 0], "P/base_curvature_y": [0, -0.016]})
    together = respond(structure, {"P/base_curvature_x": [0.012], "P/base_curvature_y": [-0.016]})
    assert find(apart, "P", "plastic rotation").demand == approx((0.016 - yielding) * length, rel=0.002)
    assert find(together, "P", "plastic rotation").demand == approx((0.020 - yielding) * length, rel=0.002)


def test_capacity_follows_the_axial_load_and_the_directions_own_shear_span():
    bridge = one_pier()
    bridge["supports"][1] |= {"connection": "monolithic", "bearings": []}
    bridge["deck"]["torsion_m4"] = 0.01
    structure = structure_of(bridge)
    spans = structure.columns["P"].hinges["base"].shear_spans
    assert spans == approx((4, 8), rel=0.02)
    for axis, span in zip("xy", spans, strict=True):
        response = respond(structure, {f"P/base_curvature_{axis}": [0.01], "P/base_axial": [15000]})
        expected = quakespan.section(bridge, "s", 15000, span).design_plastic_rotation
        assert find(response, "P", "plastic rotation", "base").capacity == approx(expected, rel=0.01)


def test_a_squat_pier_that_yields_is_outside_annex_e():
    structure = structure_of(one_pier(RECTANGLE, height=1.8))
    assert find(respond(structure, {"P/base_curvature_x": [0.01]}), "P", "plastic rotation").in_scope
    across = respond(structure, {"P/base_curvature_y": [0.004]})
    tally = SetMeasures()
    for name in "abc":
        tally.add(name, nonlinear_measures(across))
    runs = [run(name) for name in "abc"]
    judgement = judge(list(tally.checks(runs, 3)), runs, 3)
    assert (judgement.verdict, "α_s = 0.90" in judgement.reason) == ("incomplete", True)


def test_shear_by_hand():
    forces = {"P/shear_x": [-600, 900], "P/shear_y": [800, 0]}
    circle = find(respond(structure_of(one_pier()), forces), "P", "shear")
    assert (circle.demand, circle.capacity) == approx((1250, 2200), rel=1e-3)
    wall = find(respond(structure_of(one_pier(RECTANGLE)), forces), "P", "shear", "across")
    assert (wall.demand, wall.capacity) == approx((1000, 5848.9), rel=1e-3)


def test_an_isolating_pad_by_hand():
    bridge = on_pads()
    bridge["supports"][0] |= {"long_term_mm": 20, "thermal_mm": 20, "seat_length_m": 0.6}
    state = {"disp_x": [-0.06], "disp_y": [0.06], "axial": [900], "rotation_x": [0], "rotation_y": [0.009]}
    response = respond(structure_of(bridge), {f"A/bearing 1/{key}": value for key, value in state.items()})
    # 1.5·0.06 + 0.03 along and 1.5·0.06 across make 0.15 m; A_r = 0.3·(1 − 0.24 − 0.15).
    assert find(response, "A", "bearing shear strain").utilisation == approx(0.5)
    assert find(response, "A", "bearing total strain").demand == approx(
        1350 / (1000 * 0.183 * 9.0909) + 1 + 0.5, rel=1e-4
    )
    # d_g = 0.025·0.2 g·1.2·0.5·2 = 0.05884 m, and the anchor is 12.5 m away.
    assert find(response, "A", "seat length").demand == approx(0.4 + 2 * 0.05884 * 12.5 / 500 + 0.12, rel=1e-4)
    assert find(response, "B", "seat length").utilisation is None


def test_uplift_travel_and_force_by_hand():
    bridge = one_pier()
    bridge["bearings"]["guide"]["travel_mm"] = 200
    bridge["bearings"]["pin"]["resistance_kn"] = 1000
    structure = structure_of(bridge)
    gravity = structure.gravity["A/bearing 2/axial"]
    changes = {"A/bearing 2/axial": [-0.5 * gravity], "A/bearing 2/disp_x": [0.25], "P/bearing 1/force_x": [-640]}
    response = respond(structure, changes)
    pulled = find(response, "A", "bearing anchor tension", "bearing 2")
    assert (pulled.demand, pulled.capacity) == (approx(0.5 * gravity), None)
    assert "bearing-uplift" not in {measure.rule.id for measure in nonlinear_measures(response)}
    strict = respond(structure_of(bridge | {"national": {"bearing_uplift": "every-analysis"}}), changes)
    assert find(strict, "A", "bearing uplift", "bearing 2").utilisation == approx(1.5)
    assert find(response, "A", "bearing travel", "bearing 2").utilisation == approx(1.25)
    assert find(response, "P", "bearing force").utilisation == approx(640 / 1000)  # with no γ_Bd1
    assert find(response, "A", "bearing force").capacity is None


def test_collapse_is_physical():
    bridge = one_pier()
    bridge["supports"][0]["seat_length_m"] = 0.7
    structure = structure_of(bridge)
    section, axial = alone(CIRCLE, structure), structure.columns["P"].axial
    for channel, limit, expected in (
        ("P/base_curvature_y", 2 * section.ultimate_curvature, ("P", "core crushing at the base")),
        ("A/bearing 1/off_seat", 0.7, ("A", "unseating")),
        ("P/drift_x", section.yield_moment_knm / axial, ("P", "instability")),
    ):
        collapse = first_collapse(respond(structure, {channel: [0.97 * limit, -1.03 * limit, 2 * limit]}))
        assert (collapse.member, collapse.cause, collapse.state) == (*expected, 2)


def run(name, status="completed"):
    collapse = Collapse("P", "unseating", 1, 1.0) if status == "collapsed" else None
    return RunSummary(name, status, 1.0, 0.0, None, 1, 0, False, False, "", "", collapse)


def verdict(demands, *, brittle=False, capacity=10.0, independent=None, collapsed=()):
    """A demand of None is a run that did not converge."""
    rule, tally, runs = made_up_rule(brittle=brittle), SetMeasures(), []
    for i, demand in enumerate(demands):
        runs.append(run(f"r{i}", "not-converged" if demand is None else "collapsed" if i in collapsed else "completed"))
        if demand is not None:
            tally.add(f"r{i}", [Measure(rule, "P", "", demand, capacity, capacity and demand / capacity)])
    (check,) = tally.checks(runs, independent or len(runs))
    return check, judge([check, *collapse_checks(runs)], runs, independent or len(runs)).verdict


@pytest.mark.parametrize(
    ("demands", "options", "demand", "check", "bridge"),
    [
        ([7] * 6 + [14], {}, 8, "pass", "pass"),
        ([7] * 6 + [14], {"brittle": True}, 14, "fail", "fail"),
        ([7] * 6 + [14], {"independent": 6}, 14, "fail", "fail"),
        ([7] * 5 + [14], {}, 14, "fail", "fail"),
        ([7, 8, 10], {}, 10, "pass", "pass"),
        ([7, 8], {}, 8, "not-checked", "incomplete"),
        ([7, 80], {}, 80, "not-checked", "incomplete"),
        ([7, 8, 9], {"independent": 1}, 9, "not-checked", "incomplete"),
        ([7] * 7 + [None], {}, math.nan, "not-checked", "incomplete"),
        ([16] * 7 + [None], {}, 14, "fail", "incomplete"),
        ([7] * 7, {"collapsed": [3]}, math.nan, "not-checked", "fail"),
        ([7] * 3, {"capacity": None}, 7, "not-checked", "incomplete"),
    ],
)
def test_the_design_value_of_a_set(demands, options, demand, check, bridge):
    found, outcome = verdict(demands, **options)
    assert (found.demand, found.verdict, outcome) == (approx(demand, nan_ok=True), check, bridge)


def test_a_shear_span_that_the_response_shortens_lowers_the_capacity():
    bridge = one_pier()
    bridge["supports"][1] |= {"connection": "monolithic", "bearings": []}
    bridge["deck"]["torsion_m4"] = 0.01
    structure = structure_of(bridge)
    for moment, span in ((5000, 5.0), (2000, 4.0), (9000, structure.columns["P"].hinges["base"].shear_spans[1])):
        state = {"P/base_curvature_y": [0.01], "P/base_moment_y": [moment], "P/shear_y": [1000]}
        expected = alone(CIRCLE, structure, span).design_plastic_rotation
        assert find(respond(structure, state), "P", "plastic rotation", "base").capacity == approx(expected, rel=0.01)


def test_the_top_of_a_pier_under_two_bearings_can_yield_and_is_checked():
    bridge = one_pier()
    bridge["supports"][1]["bearings"] |= {"count": 2, "spacing_m": 4.0}
    structure = structure_of(bridge)
    assert find(respond(structure, {"P/top_curvature_y": [0.06]}), "P", "plastic rotation", "top").utilisation > 1
    assert structure.columns["P"].hinges["base"].shear_spans[0] == approx(8)


def test_movement_across_a_skewed_support_takes_seat_too():
    bridge = on_pads()
    bridge["supports"][0] |= {"skew_deg": 45, "seat_length_m": 0.45}
    structure = structure_of(bridge)
    response = respond(structure, {"A/bearing 1/disp_x": [0.02], "A/bearing 1/disp_y": [0.1]})
    assert find(response, "A", "seat length").demand == approx(0.4 + 2 * 0.05884 * 12.5 / 500 + 1.5 * 0.12, rel=1e-4)
    channels = structure.model("standard").channels
    expected = channels["A/bearing 1/disp_x"] + channels["A/bearing 1/disp_y"]
    assert dict(channels["A/bearing 1/off_seat"].terms) == approx(dict(expected.terms))


def test_a_pier_under_isolators_may_hardly_yield():
    bridge = one_pier()
    bridge["bearings"]["pin"] = on_pads()["bearings"]["pad"]
    structure = structure_of(bridge)
    assert structure.isolated == (True, False)
    # At twice φ_y, μ_d = 1 + 3·L_p·(1 − L_p/2L)/L.
    twice = [2 * alone(CIRCLE, structure).yield_curvature]
    along, across = (respond(structure, {f"P/base_curvature_{axis}": twice}) for axis in "xy")
    assert find(along, "P", "ductility under isolation").utilisation == approx((1 + 3 * 0.9462 / 8) / 1.5, rel=0.005)
    assert find(across, "P", "ductility under isolation").utilisation < 0.01
