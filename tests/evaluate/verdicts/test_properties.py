"""What must hold for any bridge. The oracle is a second description of the same bridge, or a second command."""

import copy
import tempfile

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import quakespan
from examples import write_set
from linear_examples import merged
from verdict_examples import case

FEW = settings(max_examples=6, phases=[Phase.generate])
BEARINGS = {
    "slider": {"type": "sliding", "travel_mm": 200},
    "guide": {"type": "sliding", "slides": "along"},
    "pad": {
        "type": "elastomeric",
        "length_mm": 600,
        "width_mm": 700,
        "rubber_mm": 120,
        "layer_mm": 15,
        "shear_modulus_mpa": 0.9,
    },
    "pin": {"type": "fixed"},
}
WITHOUT_CAPACITY = [
    {"type": "holding-down", "stiffness_kn_per_m": 1e6},
    {"type": "shear-key", "slack_mm": 0, "stiffness_kn_per_m": 1e5},
    {"type": "seismic-link", "slack_mm": 0, "stiffness_kn_per_m": 1e5, "yield_kn": 800},
    {"type": "shock-transmitter", "stiffness_kn_per_m": 2e5},
    {"type": "hysteretic-damper", "direction": "both", "yield_kn": 500, "stiffness_kn_per_m": 5e4},
    {"type": "viscous-damper", "direction": "along", "force_kn": 800, "exponent": 0.3, "stiffness_kn_per_m": 1e5},
]


@st.composite
def bridges(draw, ends=("slider", "guide", "pad"), heads=("monolithic", "pad", "pin"), agr=(0.08, 0.3)):
    """Two to four spans on round piers, of which all meet the deck in one way."""
    spans = draw(st.lists(st.integers(22, 36).map(float), min_size=2, max_size=4))
    end, head = draw(st.sampled_from(ends)), draw(st.sampled_from(heads))
    joined = {"connection": head} if head == "monolithic" else {"bearings": {"use": head, "count": 2, "spacing_m": 2.0}}
    piers = [
        {"name": f"P{i}", "type": "pier", "height_m": float(draw(st.integers(7, 13))), "section": "m1", **joined}
        for i in range(1, len(spans))
    ]
    first, last = (
        {
            "name": name,
            "type": "abutment",
            "bearings": {"use": end, "count": 2, "spacing_m": 7.0},
            "seat_length_m": draw(st.sampled_from([0.55, 0.9])),
            "thermal_mm": draw(st.sampled_from([0, 20])),
        }
        for name in ("A", "B")
    )
    site = {"agr_g": draw(st.floats(*agr)), "ground": draw(st.sampled_from("BCD"))}
    column = {"diameter_m": draw(st.sampled_from([1.5, 1.8])), "bars": {"count": draw(st.sampled_from([24, 40]))}}
    bridge = case("uplift-sliding", deck={"spans_m": spans}, sections={"m1": column})
    return copy.deepcopy(bridge | {"site": site, "bearings": BEARINGS, "supports": [first, *piers, last]})


def utilisations(result):
    """The greatest of each rule in each member."""
    return result.checks.groupby(["rule", "member"])["utilisation"].max().dropna().to_dict()


def assert_agree(first, second, tolerance):
    assert first.verdict == second.verdict
    assert utilisations(first) == approx(utilisations(second), abs=tolerance, rel=tolerance)


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    return write_set(tmp_path_factory.mktemp("records"), 3, duration=4.0)


@FEW
@given(bridges(), st.sampled_from("ABCDE"))
def test_one_ground_under_every_support_is_the_ground_of_the_site(bridge, other):
    grounds = {i: {"ground": bridge["site"]["ground"]} for i in range(len(bridge["supports"]))}
    by_supports = merged(bridge, {"site": {"ground": other}, "supports": grounds})
    assert_agree(quakespan.check(bridge), quakespan.check(by_supports), 1e-9)


@FEW
@given(bridges(ends=("slider", "guide"), heads=("monolithic", "pin")))
def test_a_slider_with_next_to_no_friction_is_a_sliding_bearing(bridge):
    # On one pier, even the least friction that a file may give resists much of the deck's turning in plan.
    assume(len(bridge["supports"]) > 3)
    slight = {"type": "flat-slider", "friction_ratio": 0.002, "vertical_kn_per_m": 1e8}
    sliders = merged(bridge, {"bearings": {"slider": slight, "guide": slight}})
    assert_agree(quakespan.check(bridge), quakespan.check(sliders), 0.03)


@FEW
@given(bridges())
def test_a_bridge_is_the_same_from_its_other_end(bridge):
    mirror = merged(bridge, {"deck": {"spans_m": bridge["deck"]["spans_m"][::-1]}})
    mirror["supports"].reverse()
    assert_agree(quakespan.check(bridge), quakespan.check(mirror), 2e-3)


def just_failing_at_the_ends(bridge):
    """With seats a little too short, which a link would relieve."""
    needed = quakespan.check(bridge).checks.query("rule == 'seat-length'")["demand"].max()
    return merged(bridge, {"supports": {i: {"seat_length_m": round(0.99 * needed, 4)} for i in (0, -1)}})


@pytest.mark.parametrize("link", WITHOUT_CAPACITY, ids=lambda link: link["type"])
@settings(FEW, max_examples=2)
@given(bridge=bridges(agr=(0.08, 0.14)))
def test_a_device_without_its_capacity_never_turns_a_fail_into_a_pass(link, bridge):
    bridge = just_failing_at_the_ends(bridge)
    assert quakespan.check(bridge).verdict == "fail"
    linked = merged(bridge, {"links": {"added": link}, "supports": {i: {"links": {"use": "added"}} for i in (0, -1)}})
    assert quakespan.check(linked).verdict != "pass"


@settings(FEW, max_examples=4)
@given(bridges(agr=(0.08, 0.14)))
def test_a_backfill_without_its_capacity_never_turns_a_fail_into_a_pass(bridge):
    needed = quakespan.check(bridge).checks.query("rule == 'clearance'")["demand"].max()
    tight = merged(bridge, {"supports": {i: {"gap_mm": 950 * needed} for i in (0, -1)}})
    assert quakespan.check(tight).verdict == "fail"
    backfill = {"backfill": {"stiffness_kn_per_m": 2e5, "yield_kn": 4000}}
    assert quakespan.check(merged(tight, {"supports": {0: backfill, -1: backfill}})).verdict != "pass"


@FEW
@given(bridges(), st.floats(1e2, 1e6))
def test_a_capacity_that_is_added_changes_no_other_check(bridge, size):
    anchors = {"anchors": {"tension_kn": size}}
    given = {"pin": {"resistance_kn": size, **anchors}, "guide": {"resistance_kn": size}, "pad": anchors}
    before, after = quakespan.check(bridge), quakespan.check(merged(bridge, {"bearings": given}))
    assert utilisations(before).items() <= utilisations(after).items()
    assert (before.verdict, after.verdict) != ("fail", "pass")


@FEW
@given(bridge=bridges(agr=(0.06, 0.25)))
def test_verify_passes_only_where_check_allows_it(records, bridge):
    with tempfile.TemporaryDirectory() as out:
        verified, assessed = (
            run(bridge, records, out, report=False, confirm=False) for run in (quakespan.verify, quakespan.assess)
        )
    checked = quakespan.check(bridge)
    # Isolation and irregularity, read from the working of `check`.
    working = checked.working
    isolated = (working["quantity"] == "spectrum of the isolated deck").any()
    irregular = (working.query("quantity == 'regularity'")["value"] > 2).any()
    if not (isolated or irregular):
        assert (verified.verdict == "fail") == ("fail" in (checked.verdict, assessed.verdict))
        assert verified.verdict != "pass" or checked.verdict == "pass"
    assert verified.verdict != "pass" or assessed.verdict == "pass"
    linear_only = checked.checks.query("clause.str.startswith('6.2') and verdict == 'fail'")
    assert linear_only.empty or verified.verdict == "fail"
