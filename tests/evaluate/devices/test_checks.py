"""Bounds, effective properties, checks and refusals of devices, against hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from device_examples import FLAT, KEY, LEAD, LINK, PENDULUM, STEEL, TIE, UNIT, VISCOUS, span_on, two_spans
from examples import G, find, made_up_rule, one_pier, respond, structure_of, viaduct
from quakespan import InputError
from quakespan.analysis.history.collapse import first_collapse
from quakespan.analysis.history.runs import history_cases, scale_records
from quakespan.ec8.isolation import viscous_energy
from quakespan.evaluate.bounds import governing
from quakespan.evaluate.catalogue.rule import HISTORY
from quakespan.evaluate.check import Check
from quakespan.evaluate.omissions import omissions
from quakespan.motions.record import Component, Motion, RecordSet

BOUNDS = {"lower": 0.8, "upper": 1.1, "ageing": 1.2, "temperature": 1.5}
ONE_MOTION = RecordSet("test", (Motion("m", *(Component(axis, 0.01, np.sin(np.arange(300) / 9)) for axis in "xy")),))


@pytest.mark.parametrize(("importance", "upper"), [("I", 1.1 * 1.12 * 1.3), ("III", 1.1 * 1.18 * 1.45)])
def test_bounds_by_annex_j(importance, upper):
    bridge = span_on(PENDULUM | {"friction_bounds": BOUNDS})
    bridge["site"]["importance_class"] = importance
    frictions = [variant.bridge.bearings["pad"].friction for variant in structure_of(bridge).variants]
    assert frictions == approx([0.04, 0.05 * upper])


def test_low_damping_rubber_has_an_upper_bound_only_under_an_isolated_deck():
    periods = [variant.modes.dominant(0) for variant in structure_of(span_on()).variants]
    assert periods == approx([2 * math.pi * math.sqrt(250 / k) for k in (8000, 12000)], rel=1e-3)
    assert [variant.bound for variant in structure_of(viaduct()).variants] == ["nominal"]


def test_an_isolator_without_bounds_is_named():
    structure = structure_of(span_on(LEAD | {"stiffness_bounds": BOUNDS}))
    (check,) = (check for check in omissions(structure, HISTORY, []) if check.rule.id == "property-bounds")
    assert "strength_bounds for pad" in check.note and "stiffness_bounds" not in check.note


def test_the_effective_period_by_hand_sets_the_range_for_scaling():
    def by_hand(friction):
        def oscillator(d):
            stiffness = G / 2.5 + friction * G / d
            damping = 4 * friction * G * (d - 0.0005) / (2 * math.pi * stiffness * d**2)
            period, eta = 2 * math.pi / math.sqrt(stiffness), max(math.sqrt(0.1 / (0.05 + damping)), 0.4)
            return period, damping, 0.3 * G * 1.2 * 2.5 * eta * 0.5 / period * min(1, 2 / period) / stiffness

        return oscillator(brentq(lambda d: oscillator(d)[2] - d, 0.01, 1))

    bridge = span_on(PENDULUM | {"friction_bounds": {"lower": 0.8, "upper": 1.5}})
    bridge["site"]["agr_g"] = 0.3
    structure, (lower, upper) = structure_of(bridge), (by_hand(0.04), by_hand(0.075))
    for variant, expected in zip(structure.variants, (lower, upper), strict=True):
        found = variant.effective[1]
        assert (found.period, found.damping, found.displacement) == approx(expected, rel=0.01)
        assert (variant.isolated, variant.damping.alpha) == ((True, True), 0)
    assert scale_records(structure, ONE_MOTION, 1.0).period_range == approx((0.2 * upper[0], 1.5 * lower[0]), rel=0.01)


def test_a_link_with_slack_settles_on_its_secant():
    structure = structure_of(span_on(link=LINK))
    moved = structure.effective[0].displacement
    assert structure.settled
    assert structure.devices["A/link 1"].stiffness == approx((5e4 * (1 - 0.02 / moved), 0), rel=0.03)


def test_a_guide_does_not_isolate():
    assert structure_of(span_on(FLAT | {"slides": "along"})).isolated == (True, False)


@pytest.mark.parametrize("exponent", [0.15, 1.0])
def test_a_viscous_loop_against_quadrature(exponent):
    work = 4 * quad(lambda t: 300 * (0.2 * math.cos(2 * t)) ** (1 + exponent), 0, math.pi / 4)[0]
    assert viscous_energy(300, exponent, 0.1, 2.0) == approx(work)


def test_a_safety_factor_changes_no_job():
    def specs(**national):
        bridge = span_on(PENDULUM | {"friction_bounds": BOUNDS}, VISCOUS) | {"national": national}
        structure = structure_of(bridge)
        scaling = scale_records(structure, ONE_MOTION, "ec8")
        return [history_cases(variant, ONE_MOTION, scaling, "standard")[0].job().spec for variant in structure.variants]

    assert specs() == specs(gamma_is=2.0, gamma_bd1=1.4, gamma_rp=2.0)


def test_the_worse_bound_governs_and_an_unknown_is_never_passed():
    def check(utilisation, verdict):
        return [Check(made_up_rule(), "A", "", utilisation, 1, utilisation, verdict)]

    for lower, upper, expected in (
        (check(0.9, "pass"), check(0.5, "pass"), ("lower", "pass")),
        (check(0.9, "pass"), check(math.nan, "not-checked"), ("upper", "not-checked")),
        (check(1.2, "fail"), check(math.nan, "not-checked"), ("lower", "fail")),
    ):
        (worse,) = governing({"lower": lower, "upper": upper})
        assert (worse.bound, worse.verdict) == expected


def test_a_pendulum_and_a_damper_by_hand():
    bearing, damper = (
        PENDULUM | {"travel_mm": 300, "slider_mm": 200},
        VISCOUS | {"travel_mm": 240, "resistance_kn": 200},
    )
    structure = structure_of(span_on(bearing, damper, thermal_mm=60))
    state = {"bearing 1/disp_x": [0.06], "bearing 1/disp_y": [-0.06], "link 1/disp_x": [-0.06], "link 1/force_x": [150]}
    response = respond(structure, {f"A/{key}": value for key, value in (state | {"bearing 1/rise": [6e-5]}).items()})
    assert find(response, "A", "isolator travel").utilisation == approx(math.hypot(0.12, 0.09) / 0.3, rel=1e-3)
    assert find(response, "A", "damper travel").utilisation == approx(0.5, rel=1e-3)
    assert find(response, "A", "viscous damper force").demand == approx(150 * 1.5**0.15)
    # A quarter of the weight compresses it by 613 kN over 10,000 MN/m.
    assert find(response, "A", "bearing lift-off").utilisation == approx(1 + 6 / 6.129, rel=1e-3)
    off = respond(structure, {"A/bearing 1/disp_x": [0.27, 0.29], "A/bearing 1/disp_y": [0.27, 0.29]})
    assert (first_collapse(off).cause, first_collapse(off).state) == ("unseating", 2)


@pytest.mark.parametrize(
    ("link", "state", "rule", "expected"),
    [
        (STEEL | {"travel_mm": 100}, {"disp_x": 0.03, "disp_y": 0.04}, "damper travel", 0.75),
        (STEEL, {"force_x": 100}, "damper force", None),
        (UNIT | {"resistance_kn": 1000}, {"force_x": -400}, "shock transmitter force", 400 / 1000),
        (UNIT | {"travel_mm": 50}, {"disp_x": 0.01}, "shock transmitter travel", 0.2),
        (KEY | {"resistance_kn": 1000}, {"force_y": 960}, "link force", 960 / 1000),
        (KEY | {"yield_kn": 500, "deformation_mm": 40}, {"disp_y": -0.04}, "link deformation", (1.5 * 40 - 10) / 40),
        (TIE | {"resistance_kn": 500}, {"axial": -200}, "holding-down force", 200 / 500),
    ],
)
def test_links_by_hand(link, state, rule, expected):
    """A force is set against its resistance with no γ_Bd1."""
    response = respond(structure_of(span_on(link=link)), {f"A/link 1/{key}": [value] for key, value in state.items()})
    assert find(response, "A", rule).utilisation == (expected and approx(expected, rel=1e-3))


def test_a_support_that_loses_most_of_its_reaction_needs_holding_down():
    # It loses 0.6 of its reaction. An isolated deck has q ≤ 1.5, and so p = 0.5, whatever the file calls it.
    for bridge, behaviour, share in (
        (viaduct(), "ductile", 0.8),
        (viaduct(), "limited-ductile", 0.5),
        (span_on(), "ductile", 0.5),
        (span_on(), "limited-ductile", 0.5),
    ):
        structure, end = structure_of(bridge | {"behaviour": behaviour}), bridge["supports"][0]["name"]
        loads = [f"{end}/bearing {i}/axial" for i in (1, 2)]
        response = respond(structure, {name: [0.4 * structure.gravity[name]] for name in loads})
        assert find(response, end, "support uplift").utilisation == approx(0.6 / share, rel=1e-3)


def test_a_seat_adds_the_slack_of_the_links_that_hold_the_deck():
    response = respond(structure_of(span_on(link=LINK, thermal_mm=60)), {"B/bearing 1/disp_x": [0.05]})
    # d_g = 0.05884 m, and the link is 25 m away.
    assert find(response, "B", "seat length").demand == approx(
        0.4 + 2 * 0.05884 * 25 / 500 + 1.5 * 0.05 + 0.02, rel=1e-3
    )
    assert find(response, "A", "link slack").utilisation == approx(1.5)


def test_gaps_by_hand():
    soil = {"stiffness_kn_per_m": 1e5, "yield_kn": 400, "deformation_mm": 100}
    bridge = two_spans(gap_mm=120, long_term_mm=15)
    bridge["supports"][0] |= {"gap_mm": 20, "backfill": soil}
    response = respond(structure_of(bridge), {f"{name}/gap/closing_left": [0.05, -0.2] for name in "APB"})
    assert find(response, "A", "backfill deformation").utilisation == approx((1.5 * 50 - 20) / 100, rel=1e-3)
    assert find(response, "P", "clearance").utilisation == approx((1.5 * 0.05 + 0.015) / 0.12, rel=1e-3)
    unknown = find(response, "B", "clearance")
    assert (unknown.demand, unknown.capacity) == (approx(0.075, rel=1e-3), None)


def test_a_skewed_gap_closes_at_its_corner_square_to_its_line():
    model = structure_of(span_on(skew_deg=30.0)).model("standard")
    # The deck's end moves 10 mm along, 20 mm across and turns by 1 mrad. Its left corner is 5/cos 30° m away.
    moved = [0.01, 0.02, 0, 0, 0, 0.001]
    closing = sum(weight * moved[i] for (_, i), weight in model.channels["A/gap/closing_left"].terms.items())
    assert closing == approx(-0.01 * 0.8660 - 0.02 * 0.5 + 0.001 * 5 / 0.8660, rel=1e-3)


def with_pier(**keys):
    bridge = one_pier(links={"cable": LINK | {"action": "tension"}})
    bridge["supports"][1] |= keys
    return bridge


def overhanging():
    bridge = span_on(FLAT)
    for support in bridge["supports"]:
        support["bearings"] |= {"spacing_m": 2.0, "offset_m": 2.0}
    return bridge


@pytest.mark.parametrize(
    ("bridge", "words"),
    [
        (with_pier(links={"use": "cable"}), "tension alone cannot be modelled under a continuous deck"),
        (with_pier(links={"use": "cable"}, bearings=[], connection="monolithic"), "monolithic pier has no movement"),
        (with_pier(links={"use": "cabel"}), "Did you mean cable"),
        (with_pier(gap_mm=50), "no joint"),
        (two_spans(pounding={}), "pounding needs the joint's gap"),
        (span_on(backfill={"stiffness_kn_per_m": 1e5, "yield_kn": 400}), "needs the gap"),
        (span_on({"type": "sliding", "slides": "along"}, UNIT), "only a hysteretic damper resists slow movement"),
        (span_on(PENDULUM | {"travel_mm": 900}), "0.3 of its radius"),
        (span_on(FLAT | {"friction_ratio": 5}), "per cent"),
        (span_on(LEAD | {"lead_diameter_mm": 400}), "half as wide"),
        (span_on(link=VISCOUS | {"direction": "both"}), "'along' or 'across'"),
        (overhanging(), "gravity alone lifts the deck off bearing 2"),
    ],
)
def test_refusals(bridge, words):
    with pytest.raises(InputError, match=words):
        structure_of(bridge)
