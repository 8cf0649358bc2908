"""Takeda hinges, strain penetration and the laws for measured materials."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import quakespan
from examples import CIRCLE, RECTANGLE, noise, one_pier, section_of, shake, structure_of, viaduct, write_set
from section_examples import TUBE

GIVEN = {"yield_moment_knm": [4000, 6000], "stiffness_knm2": [2e6, 3e6], "post_yield_ratio": 0.05}
MEASURED = CIRCLE | {"fcm_mpa": 38, "fym_mpa": 500, "ftm_mpa": 750}
MASS = 500 + 2.5 * math.pi * 1.5**2 / 4 * 4


def with_pier(section=CIRCLE, **keys):
    bridge = one_pier(section)
    bridge["supports"][1] |= keys
    return bridge


def push(bridge, moves_mm, axial=4000, **options):
    return quakespan.section(bridge, "s", axial, 8.0, history=moves_mm, pier="P", **options)


@pytest.mark.parametrize(("angle", "strength", "stiffness"), [(0, 4000, 2e6), (90, 6000, 3e6)])
@pytest.mark.parametrize("alpha", [0.5, 0.25])
def test_takedas_loop_by_hand(angle, strength, stiffness, alpha):
    """In units of yield: out to 4, back to −2 and out again to 5."""
    top, bottom = 1 + 0.05 * 3, -1 - 0.05
    down, up = 4 - top * 4**alpha, -2 - bottom * 2**alpha  # where unloading at μ^−α ends
    loop = [(0.5, 0.5), (1, 1), (4, top), (3.5, top - 0.5 * 4**-alpha), (down, 0), ((down - 1) / 2, -0.5), (-1, -1)]
    loop += [(-2, bottom), ((up - 2) / 2, bottom / 2), ((up + 4) / 2, top / 2), (4, top), (5, 1.2)]
    moves, moments = np.transpose(loop)
    bridge = with_pier(model="takeda", takeda=GIVEN | {"unloading_exponent": alpha})
    found = push(bridge, 1000 * moves * strength / stiffness * 8**2 / 3, angle_deg=angle).history
    assert found["base_moment_knm"].to_numpy() / strength == approx(moments, abs=1e-6)


@pytest.mark.parametrize(("table", "angle"), [(CIRCLE, 0), (RECTANGLE, 90)])
def test_takeda_takes_its_envelope_from_the_section(table, angle):
    alone = quakespan.section(one_pier(table), "s", 4000, 8.0, angle_deg=angle)
    moves = 8000 * np.array([alone.yield_rotation, alone.ultimate_rotation])
    found = push(with_pier(table, model="takeda"), moves, angle_deg=angle).history
    assert found["base_moment_knm"].tolist() == approx([alone.yield_moment_knm, alone.peak_moment_knm], rel=0.003)
    assert found["curvature"].tolist() == approx([alone.yield_curvature, alone.ultimate_curvature], rel=0.02)


def takeda_oscillator(ground, stiffness, strength, lean, dt=0.01, parts=20):
    """An undamped mass on Takeda's rules with r = 0.05 and α = 0.5, by central differences. `lean` is P/H."""
    at_yield, step = strength / stiffness, dt / parts
    reach, zero = {1: at_yield, -1: at_yield}, {1: 0.0, -1: 0.0}
    before = u = force = 0.0
    path = []

    def envelope(size):
        return strength + 0.05 * stiffness * (size - at_yield)

    for acceleration in np.interp(np.arange(0, len(ground) - 1, 1 / parts), np.arange(len(ground)), ground):
        before, u = u, 2 * u - before - step**2 * (acceleration + (force - lean * u) / MASS)
        way, move = (1 if u > before else -1), u - before
        if way * force < 0:
            unloading = stiffness * math.sqrt(at_yield / reach[-way])
            zero[way] = before - force / unloading
            if way * (force := force + unloading * move) < 0:
                path.append(u)
                continue
        reach[way] = max(reach[way], way * u)
        reloading = envelope(reach[way]) * way * (u - zero[way]) / (reach[way] - way * zero[way])
        force = way * min(reloading, way * force + stiffness * math.sqrt(at_yield / reach[way]) * abs(move))
        path.append(u)
    return np.array(path)


def test_a_takeda_pier_moves_as_an_independent_oscillator():
    bridge = with_pier(model="takeda", takeda=GIVEN) | {"analysis": {"damping": {"ratio": 0.0}}}
    structure, ground = structure_of(bridge), np.append(noise(3, 0.6), np.zeros(200))
    summary, response = shake(structure, ground)
    stiffness, lean = 3 * 2e6 / 8**3, structure.columns["P"].axial / 8
    assert structure.modes.dominant(0) == approx(2 * math.pi * math.sqrt(MASS / stiffness), rel=0.002)
    peak = np.abs(takeda_oscillator(ground, stiffness, 4000 / 8, lean)).max()
    assert (summary.status, peak > 3 * 500 / stiffness) == ("completed", True)
    assert np.abs(response.seismic("P", "drift_x")).max() == approx(peak, rel=0.03)
    rotation = response.hinges["P", "base"].plastic_rotation.max()
    assert rotation == approx((peak - 500 / stiffness) / 8, rel=0.045)


@pytest.mark.parametrize("segments", [1, 4])
def test_two_takeda_hinges_make_the_mechanism_of_a_portal(segments):
    """Under a rigid deck the shear is 2·M/H, and both hinges turn by the drift beyond M_y·H²/6EI."""
    bridge = with_pier(model="takeda", takeda=GIVEN, connection="monolithic", bearings=[], segments=segments)
    bridge["deck"]["inertia_vertical_m4"] = 9000
    _, response = shake(structure_of(bridge), 2.1 * np.sin(np.linspace(0, math.pi, 1000)) ** 2)
    i = np.abs(response.seismic("P", "drift_x")).argmax()
    drift, at_yield = abs(response.seismic("P", "drift_x")[i]), 4000 * 8**2 / 12e6
    assert drift > 2 * at_yield
    for end in ("base", "top"):
        moment = abs(response.total("P", f"{end}_moment_x")[i])
        assert moment == approx(4000 * (1 + 0.05 * (drift / at_yield - 1)), rel=0.01)
        assert response.hinges["P", end].plastic_rotation[i] == approx((drift - at_yield) / 8, rel=0.03)


def test_a_takeda_pier_collapses_when_its_load_uses_up_its_strength():
    structure = structure_of(with_pier(model="takeda", takeda={"yield_moment_knm": 800, "post_yield_ratio": 0.001}))
    summary, response = shake(structure, 1.5 * np.sin(np.linspace(0, math.pi, 300)))
    assert (summary.status, summary.collapse.cause) == ("collapsed", "instability")
    before, after = np.abs(response.seismic("P", "drift_x")[-2:])
    assert before < 800 / structure.columns["P"].axial <= after


def test_takeda_piers_are_assessed_exported_and_warned_of(tmp_path):
    bridge, records = viaduct(), write_set(tmp_path / "set", 1, pga_g=0.7, duration=4.0, axes="xyz")
    for pier in bridge["supports"][1:-1]:
        pier |= {"model": "takeda", "strain_penetration": True}
    result = quakespan.assess(bridge, records, tmp_path / "out", scale=1.0, jobs=1, confirm=False)
    assert set(result.runs["status"]) == {"completed"}
    assert result.checks.query("check == 'plastic rotation, base'")["demand"].max() > 0.002
    report = (tmp_path / "out/report.html").read_text("utf-8")
    for words in ("yield separately", "the axial load changed", "Unloading exponent", "Shear strength side by side"):
        assert words in report

    script = quakespan.export(bridge, tmp_path / "model.py")
    line = [sys.executable, script, *(records.with_name(f"r0{axis}.AT2") for axis in "xyz")]
    theirs = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)["peaks"]["P2"]
    ours = result.demands.query("member == 'P2'").set_index("quantity")["value"]
    assert {quantity: ours[quantity] for quantity in theirs} == approx(theirs, rel=0.03)


@pytest.mark.parametrize(
    ("bridge", "message"),
    [
        (with_pier(takeda=GIVEN), "would ignore these values"),
        (with_pier(TUBE, model="takeda"), "section is steel"),
        (with_pier(TUBE, strain_penetration=True), "section is steel"),
        (with_pier(model="takeda", takeda={"yield_moment_knm": [1, 2, 3]}), "yield_moment_knm"),
        (
            with_pier(model="takeda", columns={"count": 2, "spacing_m": 6}, cap={"width_m": 2, "depth_m": 2}),
            "cannot be used in a bent",
        ),
    ],
)
def test_what_would_mislead_is_refused(bridge, message):
    with pytest.raises(quakespan.InputError, match=message):
        quakespan.read_bridge(bridge)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "takeda", "history": [1], "angle_deg": 45}, "too strong in any other direction"),
        ({"model": "takeda"}, "changes only the history"),
        ({"model": "lumped", "history": [1]}, "not a pier model"),
        ({"pier": "Q", "history": [1]}, "no pier 'Q'"),
        ({"pier": "P", "model": "fibre", "history": [1]}, "own keys"),
    ],
)
def test_options_that_do_not_go_together_are_refused(options, message):
    with pytest.raises(quakespan.InputError, match=message):
        quakespan.section(one_pier(), "s", 4000, 8.0, **options)


@pytest.mark.parametrize(("model", "tolerance"), [("fibre", 0.015), ("takeda", 0.004)])
@pytest.mark.parametrize(("table", "angle"), [(CIRCLE, 0), (RECTANGLE, 90)])
def test_strain_penetration_gives_the_yield_displacement_of_a_longer_cantilever(model, tolerance, table, angle):
    """φ·(L + L_sp)²/3, with L_sp = 0.022·575·0.028 m (Kappos)."""
    alone = quakespan.section(one_pier(table), "s", 4000, 8.0, angle_deg=angle)
    move = 1000 * alone.first_yield_curvature * (8 + 0.3542) ** 2 / 3
    found = push(with_pier(table, model=model, strain_penetration=True), [move], angle_deg=angle).history
    assert found["base_moment_knm"][0] == approx(alone.first_yield_moment_knm, rel=tolerance)


def test_strain_penetration_softens_both_ends_of_a_portal():
    bridge = with_pier(connection="monolithic", bearings=[], strain_penetration=True)
    bridge["deck"]["inertia_vertical_m4"] = 9000
    structure = structure_of(bridge)
    alone = quakespan.section(bridge, "s", structure.columns["P"].axial, 4.0)
    stiffness = 3 * alone.first_yield_moment_knm / alone.first_yield_curvature / (2 * 4 * (4 + 0.3542) ** 2)
    assert structure.modes.dominant(0) == approx(2 * math.pi * math.sqrt(MASS / stiffness), rel=0.005)


def test_measured_bars_harden_on_the_usual_parabola_and_never_pass_their_strength():
    """From the end of a plateau at 0.008 to f_t at 0.12."""
    strains = np.linspace(0.008, 0.12, 30)
    parabola = 750e3 - 250e3 * ((0.12 - strains) / 0.112) ** 2
    assert -section_of(MEASURED).steel(-strains) == approx(parabola, abs=0.08 * 250e3)
    assert 749e3 < -section_of(MEASURED).steel(np.array(-0.5)) < 750e3


@pytest.mark.parametrize(("axial", "excess"), [(2000, 0.04), (15000, 0.10)])
def test_a_measured_hinge_exceeds_the_section_analysis_only_by_its_cover(axial, excess):
    alone = quakespan.section(one_pier(MEASURED), "s", axial, 8.0)
    found = push(one_pier(MEASURED), np.linspace(0, 8000 * alone.ultimate_rotation, 40)[3:], axial).history
    ratios = found["base_moment_knm"] / np.interp(found["curvature"], *alone.curve.to_numpy().T)
    assert 0.97 < ratios.min() <= ratios.max() < 1 + excess


def test_a_column_that_is_crushed_finishes_its_history_with_no_strength():
    brittle = CIRCLE | {"fcm_mpa": 100, "hoops": {"diameter_mm": 8, "spacing_mm": 300}}
    result = push(one_pier(brittle), np.linspace(0, 400, 21), axial=0.55 * 100e3 * 1.767)
    moments = result.history["base_moment_knm"]
    assert (moments.max() > 1e4, moments.iloc[-1]) == (True, 0)
    assert "collapses at row" in result.warnings[-1]
