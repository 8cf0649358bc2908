"""The model against beam theory and the linear oscillator."""

import math

import numpy as np
import pytest
from pytest import approx

import quakespan
from examples import CIRCLE, PAD, RECTANGLE, G, noise, on_pads, one_pier, oscillator_peak, shake, structure_of, viaduct
from quakespan.analysis.demands import peak_demands

PIER_MASS = 2.5 * math.pi * 1.5**2 / 4 * 8
MASS = 500 + PIER_MASS / 2
PIER_LOAD = G * (1.25 * 250 + PIER_MASS)  # the middle reaction of two equal spans, on rigid supports


def cracked(table, axial, angle=0):
    result = quakespan.section({"sections": {"s": table}}, "s", axial, 8.0, angle_deg=angle)
    return result.first_yield_moment_knm / result.first_yield_curvature


def flexible_deck(bridge):
    """So that the pier's shortening does not change the reactions."""
    bridge["deck"]["inertia_vertical_m4"] = 0.3
    return bridge


def peak(response, member, quantity):
    return next(row.value for row in peak_demands(response) if row[:2] == (member, quantity))


def test_a_cantilevers_period():
    structure = structure_of(flexible_deck(one_pier()))
    assert structure.columns["P"].axial == approx(PIER_LOAD, rel=0.002)
    stiffness = 3 * cracked(CIRCLE, PIER_LOAD) / 8**3
    assert structure.modes.dominant(0) == approx(2 * math.pi * math.sqrt(MASS / stiffness), rel=0.002)
    assert structure.columns["P"].hinges["base"].shear_spans == approx((8, 8))


def test_a_rectangle_bends_about_the_right_axes():
    bridge = one_pier(RECTANGLE)
    bridge["deck"]["inertia_lateral_m4"] = 9000
    bridge["bearings"]["guide"] = PAD | {"rubber_mm": 1000, "shear_modulus_mpa": 0.2}  # 60 kN/m each
    structure = structure_of(bridge)
    for axis in (0, 1):
        stiffness = 3 * cracked(RECTANGLE, structure.columns["P"].axial, 90 * axis) / 8**3 + 240
        assert structure.modes.dominant(axis) == approx(2 * math.pi * math.sqrt(524 / stiffness), rel=0.003)


def test_a_monolithic_pier_under_a_rigid_deck_bends_in_double_curvature():
    bridge = one_pier()
    bridge["deck"]["inertia_vertical_m4"] = 9000
    bridge["supports"][1] |= {"connection": "monolithic", "bearings": []}
    structure = structure_of(bridge)
    stiffness = 12 * cracked(CIRCLE, structure.columns["P"].axial) / 8**3
    assert structure.modes.dominant(0) == approx(2 * math.pi * math.sqrt(MASS / stiffness), rel=0.005)
    assert [hinge.shear_spans[0] for hinge in structure.columns["P"].hinges.values()] == approx([4, 4], rel=0.002)


def test_a_deck_on_pads_has_the_modes_of_a_rigid_body_and_of_a_beam():
    bridge = on_pads(layer_mm=2, rubber_mm=150)
    periods = structure_of(bridge).modes.periods
    sway = 2 * math.pi * math.sqrt(250 / 8000)
    turn = 2 * math.pi * math.sqrt(250 * (25**2 / 12 + 2**2) / (8000 * (12.5**2 + 3**2)))
    assert periods[:3] == approx([sway, sway, turn], rel=0.002)
    bridge["deck"]["inertia_vertical_m4"] = 0.3
    bounce = 2 / math.pi * 25**2 * math.sqrt(10 / (35e6 * 0.3))
    assert structure_of(bridge).modes.dominant(2) == approx(bounce, rel=0.003)


def test_reactions_equal_the_weight():
    bridge = viaduct() | {"traffic": {"kind": "busy-road", "load_kn_per_m": 50}}
    bridge["supports"][2]["head_mass_t"] = 40
    weight = G * (21 * 144 + 2.5 * math.pi * 30 + 40) + 0.2 * 50 * 144
    structure = structure_of(bridge)
    assert structure.reaction == approx(weight, rel=1e-9)
    _, response = shake(structure, noise(1, 0.01, 1.0))
    piers = sum(response.total(name, "base_axial")[0] for name in ("P1", "P2", "P3"))
    pads = sum(response.total(f"{name}/bearing {i}", "axial")[0] for name in ("A1", "A2") for i in (1, 2))
    assert piers + pads == approx(weight, rel=1e-5)


def uncracked_period(structure):
    """A barely shaken hinge stays closed, so its length counts with the gross, transformed section."""
    axial = structure.columns["P"].axial
    gross = 32.84e6 * math.pi * 1.5**4 / 64 + 200e6 * 28 * math.pi * 0.014**2 * 0.67**2 / 2
    length, interior = 1.01 * (1 - 1.01 / 16), cracked(CIRCLE, axial)
    flexibility = 8**3 / (3 * interior) - length * 8**2 * (1 / interior - 1 / gross)
    stiffness = 1 / flexibility - axial / 8
    return 2 * math.pi * math.sqrt(MASS / stiffness)


def rayleigh_ratio(ratio, anchors, period):
    (a, b), omega = (2 * math.pi / t for t in anchors), 2 * math.pi / period
    return ratio * (a * b / omega + omega) / (a + b)


def test_free_vibration_decays_as_the_damping_says():
    structure = structure_of(one_pier(analysis={"damping": {"ratio": 0.04, "periods_s": [1.5, 0.3]}}))
    summary, response = shake(structure, np.array([0, 0.3, 0.3, 0]), fidelity="reference")
    x = response.seismic("P", "deck_disp_x")
    crests = np.flatnonzero((x[1:-1] > x[:-2]) & (x[1:-1] >= x[2:]))[:5] + 1
    period = uncracked_period(structure)
    assert np.diff(response.time[crests]).mean() == approx(period, rel=0.01)
    assert math.log(x[crests[0]] / x[crests[4]]) / (8 * math.pi) == approx(
        rayleigh_ratio(0.04, (1.5, 0.3), period), rel=0.02
    )
    assert summary.at_rest
    assert {row.quantity: row.value for row in peak_demands(response, at_rest=True)}[
        "residual_disp_x"
    ] < 0.005 * x.max()


def test_a_bridge_that_stays_elastic_gives_the_peak_of_its_spectrum():
    structure = structure_of(one_pier(analysis={"damping": {"periods_s": [1.2, 0.3]}}))
    summary, response = shake(structure, ground := noise(4, 0.008))
    period = uncracked_period(structure)
    expected = oscillator_peak(ground, period, rayleigh_ratio(0.05, (1.2, 0.3), period))
    assert peak(response, "P", "deck_disp_x") == approx(expected, rel=0.02)
    assert peak(response, "P", "plastic_rotation") == 0
    assert not summary.at_rest


@pytest.mark.parametrize("damping", [0.0, 0.08])
def test_an_isolated_deck_gets_only_the_damping_of_its_bearings(damping):
    structure = structure_of(on_pads(damping_ratio=damping))
    assert structure.isolated == (True, True)
    _, response = shake(structure, x := noise(1), y := noise(2))
    for quantity, ground in (("deck_disp_x", x), ("deck_disp_y", y)):
        expected = oscillator_peak(ground, 2 * math.pi * math.sqrt(250 / 8000), damping)
        assert peak(response, "A", quantity) == approx(expected, rel=0.02)


def test_slow_ground_acceleration_loads_the_bearings_with_the_right_signs():
    bridge = on_pads(damping_ratio=0.3)
    bridge["deck"]["centroid_above_soffit_m"] = 1.5
    ramp = np.sin(np.linspace(0, math.pi, 2000)) ** 2
    _, response = shake(structure_of(bridge), 0 * ramp, 1.0 * ramp, 2.0 * ramp, fidelity="reference")
    i = np.searchsorted(response.time, 10.0)
    # The ground accelerates to +y and up, so the deck lags to −y and presses on the bearings there.
    low, high = (response.seismic(f"A/bearing {n}", "axial")[i] for n in (1, 2))
    assert (low, high) == approx((125 + 31.25, 125 - 31.25), rel=0.01)
    assert response.seismic("A/bearing 1", "disp_y")[i] == approx(-250 / 8000, rel=0.01)


def test_a_pad_on_a_pier_adds_half_of_its_p_delta_moment():
    bridge = one_pier()
    bridge["bearings"]["pin"] = PAD | {"damping_ratio": 0.001}
    ramp = np.sin(np.linspace(0, math.pi, 4000)) ** 2
    _, response = shake(structure_of(bridge), 0.4 * ramp)
    i = np.searchsorted(response.time, 20.0)
    pad = {q: response.total("P/bearing 1", q)[i] for q in ("axial", "disp_x", "force_x")}
    assert pad["force_x"] == approx(-200, rel=0.02)
    assert response.total("P", "top_moment_x")[i] == approx(pad["axial"] * pad["disp_x"] / 2, rel=0.01)


@pytest.mark.parametrize(
    ("bearings", "count", "message"),
    [
        ({"pin": {"type": "sliding", "slides": "along"}}, 2, "free to slide along its axis"),
        ({"guide": {"type": "sliding"}, "pin": {"type": "sliding", "slides": "across"}}, 2, "slide or turn sideways"),
        ({"guide": {"type": "sliding"}}, 2, "slide or turn sideways"),
        ({}, 1, "free to roll about its axis"),
    ],
)
def test_a_mechanism_is_refused_by_its_motion(bearings, count, message):
    bridge = one_pier()
    bridge["bearings"] |= bearings
    for end in (0, 2):
        bridge["supports"][end]["bearings"]["count"] = count
    with pytest.raises(quakespan.InputError, match=f"mechanism.*{message}"):
        structure_of(bridge)


@pytest.mark.parametrize(
    ("height", "mass", "message"),
    [
        (8, 200, r"supports\[P\].section: the pier cannot carry its load"),
        (70, 10, "buckles sideways under its own weight"),
    ],
)
def test_a_pier_that_cannot_stand_is_refused(height, mass, message):
    bridge = one_pier(height=height)
    bridge["deck"]["mass_t_per_m"] = mass
    with pytest.raises(quakespan.InputError, match=message):
        structure_of(flexible_deck(bridge))
