"""What depends on the bridge as a whole: which parts are isolated, how it is damped, and what the action lacks."""

import math

import pytest
from pytest import approx

import quakespan
from examples import PAD, RECTANGLE, noise, on_pads, one_pier, oscillator_peak, shake, structure_of, viaduct, write_set
from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.analysis.structure import prepare
from quakespan.evaluate.rules.registry import nonlinear_measures


def test_a_short_isolated_length_beside_a_long_fixed_one_gets_gamma_is():
    bridge = viaduct()
    bridge["supports"][3] |= {"connection": "bearings", "joint": True}
    bridge["supports"][3]["bearings"] = {"use": "pad", "count": 2, "spacing_m": 4.0}
    structure = structure_of(bridge)
    assert (structure.isolation, structure.damping.alpha) == (((False, False), (True, True)), 0)
    _, response = shake(structure, noise(1, 0.1, 3.0))
    strains = (m for m in nonlinear_measures(response) if m.rule.name == "bearing shear strain")
    factors = {(m.member, m.place[-1]): next(t.value for t in m.terms if t.symbol == "γ_IS along") for m in strains}
    assert [factors[key] for key in (("A1", "1"), ("P3", "2"), ("P3", "3"), ("A2", "1"))] == [1, 1, 1.5, 1.5]


def test_one_soft_span_among_many_sets_the_fundamental_period():
    bridge = on_pads()
    bridge["deck"] |= {"spans_m": [25.0] * 24, "continuity": "simply-supported"}
    bridge["sections"] = {"s": RECTANGLE}
    bridge["bearings"] = {"pad": PAD | {"rubber_mm": 30}, "soft": PAD | {"rubber_mm": 600}}
    row = {"use": "pad", "count": 2, "spacing_m": 1.5}
    piers = [{"name": f"P{i}", "type": "pier", "height_m": 4.0, "section": "s", "bearings": row} for i in range(23)]
    piers[0]["bearings"] = [row | {"use": "soft", "side": "before"}, row | {"side": "after"}]
    bridge["supports"][1:1] = piers
    bridge["supports"][0]["bearings"]["use"] = "soft"
    assert prepare(quakespan.read_bridge(bridge)).modes.fundamental == approx(
        2 * math.pi * math.sqrt(250 / 2000), rel=0.02
    )


@pytest.mark.parametrize("isolated", [False, True])
def test_the_vertical_mode_has_the_damping_that_was_asked_for(isolated):
    """A simply supported span's reaction: the first mode's 8/π² of the mass as an oscillator, and the rest rigidly."""
    bridge = on_pads(layer_mm=2, shear_modulus_mpa=0.6)
    bridge["deck"]["inertia_vertical_m4"] = 0.5
    bridge["analysis"] = {"damping": {"mass_proportional": not isolated}}
    structure = prepare_nonlinear(quakespan.read_bridge(bridge), vertical=True)
    period = 2 / math.pi * 25**2 * math.sqrt(10 / (35e6 * 0.5))
    _, response = shake(structure, 1e-3 * noise(1), z=(ground := noise(2)))
    modal = 8 / math.pi**2 * 250 / 4 * (2 * math.pi / period) ** 2 * oscillator_peak(ground, period, 0.05)
    assert abs(response.seismic("A/bearing 1", "axial")).max() == approx(modal, rel=0.08)


def test_what_the_action_lacks_is_listed_and_poor_choices_earn_a_warning(tmp_path):
    sparse = RECTANGLE | {"hoops": RECTANGLE["hoops"] | {"legs_along": 4, "legs_across": 3}}
    bridge = one_pier(sparse, analysis={"damping": {"periods_s": [0.3, 0.1]}, "wave_speed_m_per_s": 2000})
    bridge["national"] = {"lg_m": 60}
    records = write_set(tmp_path / "set", 3, pga_g=0.02, duration=2.0)
    result = quakespan.assess(bridge, records, tmp_path / "out", scale=1, report=False, confirm=False)
    left_out = set(result.checks.query("verdict == 'not-checked'")["check"])
    assert result.verdict == "pass"
    assert {"design seismic action", "spatial variability"} <= left_out
    assert "vertical component" not in left_out  # the spectrum's serves, until the piers need one too
    assert all(any(words in warning for warning in result.warnings) for words in ("damping, not 5 %", "6.2.1"))

    bridge["site"]["active_fault_km"] = 3
    near = quakespan.assess(bridge, records, tmp_path / "out", scale=1, report=False, confirm=False)
    assert (near.verdict, "vertical component" in near.reason) == ("incomplete", True)


def test_each_length_of_deck_has_its_bearings_damping_at_its_own_period():
    bridge = on_pads(damping_ratio=0.05)
    bridge["deck"] |= {"spans_m": [25.0, 25.0], "continuity": "simply-supported"}
    bridge["sections"] = {"s": RECTANGLE}
    bridge["bearings"] |= {"soft": PAD | {"rubber_mm": 900, "damping_ratio": 0.05}, "free": {"type": "sliding"}}
    row = {"use": "free", "count": 2, "spacing_m": 1.5}
    bridge["supports"].insert(1, {"name": "P", "type": "pier", "height_m": 4.0, "section": "s", "bearings": row})
    bridge["supports"][0]["bearings"]["use"] = "soft"
    _, response = shake(structure_of(bridge), ground := noise(1, 0.05))
    for name, stiffness in (("A", 2 * 300 / 0.9), ("B", 4000)):
        expected = oscillator_peak(ground, 2 * math.pi * math.sqrt(250 / stiffness), 0.05)
        assert abs(response.seismic(name, "deck_disp_x")).max() == approx(expected, rel=0.03)


@pytest.mark.parametrize(("check", "stiffness"), [("link deformation", 100), ("backfill deformation", 1000)])
def test_slow_movement_takes_up_a_gap_or_a_slack(check, stiffness):
    """The earthquake alone, by the linear oscillator, stops 10 mm short; 30 mm of creep closes it."""
    ground = noise(1, 0.2)
    bridge = on_pads(damping_ratio=0.05)
    room = 1000 * oscillator_peak(ground, 2 * math.pi * math.sqrt(250 / 8000), 0.05) + 10
    law = {"stiffness_kn_per_m": stiffness, "yield_kn": 500, "deformation_mm": 10}  # too soft to change the motion
    bridge["links"] = {"bolt": {"type": "seismic-link", "slack_mm": room, **law}}
    for end in bridge["supports"]:
        end |= {"links": {"use": "bolt"}} if check == "link deformation" else {"gap_mm": room, "backfill": law}
        end["long_term_mm"] = 30
    _, response = shake(structure_of(bridge), ground)
    worst = max((m for m in nonlinear_measures(response) if m.rule.name == check), key=lambda m: m.demand)
    assert worst.demand == approx((0.5 * (room - 10) + 20) / 1000, rel=0.05)
    name, quantity = ("link 1", "force_x") if check == "link deformation" else ("gap", "force")
    assert abs(response.total(f"{worst.member}/{name}", quantity)).max() == approx(stiffness * 0.02, rel=0.1)


def test_an_isolator_with_no_travel_gets_no_pass(tmp_path):
    bridge = on_pads()
    bridge["bearings"]["pad"] = {"type": "friction-pendulum", "radius_m": 2.5, "friction_ratio": 0.05}
    result = quakespan.assess(
        bridge, write_set(tmp_path / "set", 3, 0.1, 1.0), tmp_path / "out", scale=1, report=False, confirm=False
    )
    assert (result.verdict, "no travel_mm" in result.reason) == ("incomplete", True)
