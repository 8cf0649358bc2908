"""Joints and piles. Expected values are worked by hand, with f_cd = 17, f_ctd = 1.3517 and f_sy = 434.78 MPa."""

import math

import pytest

from examples import CIRCLE, RECTANGLE, section_of, viaduct
from quakespan.bridge.joints import Joint
from quakespan.bridge.national import National
from quakespan.bridge.reader import read_bridge
from quakespan.errors import InputError
from quakespan.evaluate.linear.joints import joint_measures
from quakespan.evaluate.linear.piles import pile_steps
from section_examples import CONCRETE_SHAPES, I_SHAPE, RING, TUBE

NATIONAL = National()
SIZES = {"depth_m": 2.0, "along_m": 6.0, "across_m": 6.0, "fck_mpa": 30, "fyk_mpa": 500}
STEEL = {"steel_ratio_along": 0.005, "steel_ratio_across": 0.005, "steel_ratio_vertical": 0.005}
# Four bars, so that T_Rc is the yield force of two: 2·1256.6 mm²·434.78 MPa.
SQUARE = RECTANGLE | {
    "along_m": 0.8,
    "across_m": 0.6,
    "bars": {"count_along": 2, "count_across": 2, "diameter_mm": 40},
    "hoops": {"diameter_mm": 12, "spacing_mm": 100, "legs_along": 2, "legs_across": 2},
}


def measures(table=SQUARE, axis=0, national=NATIONAL, axial=1000.0, **keys):
    joint = Joint(**SIZES | STEEL | keys)
    found = joint_measures("P1", "base", "base", section_of(table), joint, axis, 1000.0, axial, 1.35, national)
    return {measure.rule.name: measure for measure in found}


def terms(measure):
    return {term.symbol: term.value for term in measure.terms}


def test_a_joint_by_hand():
    # V_jz = 1.35·1092.7 + 500 = 1975.2 kN, b_j = 1.0 m, z_b = 0.81 m; n_z = 0.6·1000/(2·0.48) = 625 kN/m².
    found = measures(depth_m=1.0, compression_mpa=(0.5, 1.0))
    crushing, horizontal, vertical = found.values()
    assert crushing.place == "base, along"
    assert crushing.demand == pytest.approx(2.4385, rel=1e-3)
    assert crushing.capacity == pytest.approx(0.5 * (1 + 2 * 2.5 / 17) * 0.528 * 17)
    assert terms(horizontal)["v_j,cr"] == pytest.approx(math.sqrt(1.8517 * 1.9767), rel=1e-3)
    assert (horizontal.demand, vertical.demand) == pytest.approx((1.9385 / 4.3478, 1.8135 / 4.3478), rel=1e-3)
    assert all(measure.rule.unconfirmed and measure.utilisation < 1 for measure in found.values())


def test_an_uncracked_joint_needs_the_least_steel():
    assert measures()["vertical joint steel"].demand == pytest.approx(1.3517 / 4.3478, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("joint crushing", {"depth_m": 0.4}),
        ("horizontal joint steel", {"steel_ratio_along": 0.003}),
        ("vertical joint steel", {"steel_ratio_vertical": 0.003}),
        ("horizontal joint steel", {"depth_m": 0.5, "steel_ratio_along": 0.04}),
        ("vertical joint steel", {"depth_m": 0.4, "steel_ratio_vertical": None}),
    ],
)
def test_each_rule_passes_one_joint_and_fails_another(name, keys):
    assert measures()[name].utilisation <= 1 < measures(**keys)[name].utilisation


def test_sizes():
    assert terms(measures(axis=1)["joint crushing"])["b_j"] == pytest.approx(0.8 + 0.3)
    assert terms(measures(axis=1, along_m=0.9)["joint crushing"])["b_j"] == 0.9
    assert terms(measures(CIRCLE)["joint crushing"])["b_j"] == pytest.approx(1.5 * 0.9 * 1.5)
    assert terms(measures(I_SHAPE)["joint crushing"])["b_c"] == pytest.approx(2 * 0.5)
    assert terms(measures(RING)["vertical joint steel"])["n_z"] == pytest.approx(1 / (1.5 * 2 * 2.7**2))


def test_overrides():
    assert measures(beam_shear_kn=(200, 0))["joint crushing"].demand == pytest.approx(1.2752 / 1.62, rel=1e-3)
    halved = measures(national=National(pier_joint_crushing_share=0.25))["joint crushing"]
    assert halved.utilisation == pytest.approx(2 * measures()["joint crushing"].utilisation)


@pytest.mark.parametrize("name", CONCRETE_SHAPES)
def test_every_shape_has_a_joint(name):
    assert all(
        0 < measure.utilisation < math.inf for i in (0, 1) for measure in measures(CONCRETE_SHAPES[name], i).values()
    )


def test_what_is_not_given_is_not_checked():
    (alone,) = joint_measures("P1", "top", "top", section_of(SQUARE), None, 1, 1000, 1000, 1.35, NATIONAL)
    assert (alone.capacity, alone.note) == (None, "Give the pier's top_joint.")
    bare = measures(axis=1, steel_ratio_across=None)["horizontal joint steel"]
    assert bare.capacity is None
    assert "steel_ratio_across" in bare.note
    assert not measures(axial=1e5)["joint shear"].in_scope


def bridge_with(section=None, **keys):
    file = viaduct()
    file["supports"][1] |= keys
    if section:
        file["sections"][file["supports"][1]["section"]] = section
    return read_bridge(file)


def test_a_top_joint_takes_the_sizes_of_the_cap():
    joint = {"across_m": 4.0, "fck_mpa": 30, "fyk_mpa": 500}
    pier = bridge_with(cap={"width_m": 1.8, "depth_m": 1.4}, top_joint=joint).piers[0]
    assert (pier.top_joint.depth_m, pier.top_joint.along_m) == (1.4, 1.8)
    with pytest.raises(InputError, match="depth_m"):
        bridge_with(top_joint=joint)


@pytest.mark.parametrize(
    "keys",
    [
        {"base": "pinned", "base_joint": SIZES},
        {"section": TUBE, "base_joint": SIZES},
        {"base_joint": SIZES | {"effective_depth_m": 2.0}},
        {"base_joint": SIZES | {"steel_ratio_along": 0.5}},
    ],
)
def test_refusals(keys):
    with pytest.raises(InputError, match="base_joint"):
        bridge_with(**keys)


def test_piles():
    assert not list(pile_steps(bridge_with().piers[0]))
    pier = bridge_with(foundation={"pile_diameter_m": 1.2}).piers[0]
    assert [step.value for step in pile_steps(pier)] == pytest.approx([3.6, 2.4])
