"""`check` on the bridges that it once misjudged. Each expected value was worked by hand, or is published."""

import pytest
from pytest import approx

import quakespan
from verdict_examples import case, rows, worst_row


def test_tall_rubber_buckles():
    result = quakespan.check(case("rubber-buckles"))
    buckling = worst_row(result, "rubber-buckling")
    # S = 550/(4·10) = 13.75, so the limit is 2·550·1.0·13.75/(3·300) = 16.8 MPa.
    assert (buckling.demand, buckling.capacity) == approx((33.0, 16.8), abs=0.05)
    assert (result.verdict, buckling.utilisation) == ("fail", approx(1.96, abs=0.005))


def test_slow_movement_bends_the_piers_under_rubber():
    still = {"supports": {i: {"long_term_mm": 0, "thermal_mm": 0} for i in range(4)}}
    result, without = (quakespan.check(case("rubber-imposed-movement", **changes)) for changes in ({}, still))
    flexure = worst_row(result, "flexure")
    assert worst_row(without, "flexure").demand == approx(6458, abs=5)
    # 17 mm on 8,533 kN/m of rubber in series with the pier gives 795 kN·m. The load, half of that off centre, adds 70.
    assert flexure.demand - 6458 == approx(795 + 70, rel=0.05)
    assert (result.verdict, flexure.utilisation) == ("fail", approx(1.09, abs=0.015))


def test_the_seat_follows_the_ground_under_the_supports():
    result = quakespan.check(case("supports-on-soft-ground"))
    assert (result.verdict, worst_row(result, "seat-length").demand) == ("fail", approx(0.605, abs=0.001))


def test_the_shear_in_a_concrete_deck_has_its_safety_factor():
    result = quakespan.check(case("deck-shear"))
    # 3,295 kN against 3,400/1.25.
    assert (result.verdict, worst_row(result, "deck-vertical-shear").utilisation) == ("fail", approx(1.21, abs=0.005))
    steel = quakespan.check(case("deck-shear", deck={"kind": "steel", "modulus_gpa": 35.2}))
    assert worst_row(steel, "deck-vertical-shear").capacity == 3400


@pytest.mark.parametrize(("resistance", "verdict"), [(None, "incomplete"), (100, "fail"), (400, "pass")])
def test_a_tie_counts_by_its_resistance(resistance, verdict):
    # The earthquake takes about 1,420 kN off a reaction of 20·9.807·12 = 2,354 kN, of which half may go.
    changes = {"links": {"tie": {"resistance_kn": resistance}}} if resistance else {}
    result = quakespan.check(case("tie-without-resistance", **changes))
    assert worst_row(result, "support-uplift").capacity == approx(1177 + (resistance or 0), abs=1)
    assert result.verdict == verdict


def test_a_site_near_a_fault_needs_its_own_spectrum():
    near, far = (quakespan.check(case("near-fault", site={"active_fault_km": km})) for km in (1.0, 11.0))
    assert "a spectrum of its own" in near.caveat
    assert list(rows(near, "site-spectrum").verdict) == ["not-checked"]
    assert rows(far, "site-spectrum").empty and not far.caveat


def test_low_seismicity_must_be_true_of_the_site():
    result = quakespan.check(case("not-low-seismicity"))
    confinement = worst_row(result, "spiral-confinement")
    assert (confinement.demand, confinement.capacity) == approx((0.138, 0.099), abs=0.001)
    assert result.verdict == "fail"
    assert any("low_seismicity has no effect" in warning for warning in result.warnings)
    allowed = quakespan.check(case("not-low-seismicity", national={"low_seismicity_ags_g": 0.24}))
    assert allowed.verdict == "pass" and rows(allowed, "spiral-confinement").empty


@pytest.mark.parametrize("name", ["uplift-sliding", "uplift-flat-slider", "uplift-ties"])
def test_uplift_is_that_of_the_design_combination_whatever_the_bearing(name):
    result = quakespan.check(case(name))
    assert (result.verdict, worst_row(result, "bearing-uplift").utilisation) == ("pass", approx(0.8, abs=0.015))


def test_a_bearing_takes_q_times_its_force_and_no_more():
    result = quakespan.check(case("bearing-force"))
    assert (result.verdict, worst_row(result, "bearing-force", "P").demand) == ("pass", approx(2028, abs=2))


def cerema(**pad):
    return case("cerema-slab", bearings={name: {"side_cover_mm": 5, **pad} for name in "cp"})


def test_the_cerema_slab_is_near_its_published_figures():
    """Cerema, Ponts en zone sismique (2015), annex 1."""
    result, bridge = quakespan.check(cerema()), quakespan.read_bridge(cerema())
    working = result.working.set_index(["quantity", "place", "bound"]).sort_index()["value"]
    assert working["design seismic displacement", "along x", "lower"].item() == approx(0.076, rel=0.01)
    assert working["seismic force", "along x", "upper"].item() == approx(2580, rel=0.025)
    assert working["seismic force", "along y", "upper"].item() == approx(2 * 1970, rel=0.01)
    assert [bridge.bearings[name].shape_factor for name in "cp"] == approx([6.52, 8.13], abs=0.006)
    for member, force, friction in (("C0", 207, 76), ("P1", 278, 166)):
        sliding = worst_row(result, "rubber-sliding", member)
        assert (sliding.demand, sliding.capacity) == (approx(force, rel=0.165), approx(friction, rel=0.2))
        assert sliding.verdict == "not-checked"
    assert "C0, P1, P2, C3: the rubber bearings must be anchored" in result.caveat


def test_a_pad_that_would_slide_fails_without_anchors_and_is_held_by_them():
    assert set(rows(quakespan.check(cerema(anchored=False)), "rubber-sliding").verdict) == {"fail"}
    anchored = quakespan.check(cerema(anchors={"shear_kn": 250}))
    assert rows(anchored, "rubber-sliding").empty and "anchored" not in anchored.caveat
    # The guide's forces are 207 and 278 kN.
    assert [worst_row(anchored, "anchor-shear", member).verdict for member in ("C0", "P1")] == ["pass", "fail"]


def test_anchors_are_refused_on_a_bearing_that_is_said_to_have_none():
    with pytest.raises(quakespan.InputError, match=r"bearings\.c\.anchors.*Remove one"):
        quakespan.read_bridge(cerema(anchored=False, anchors={"shear_kn": 250}))


def test_a_pad_turns_by_at_least_three_milliradians():
    stiff = {"deck": {"inertia_vertical_m4": 4000.0}}
    strains = [
        worst_row(quakespan.check(case("needs-vertical", **stiff, national=national)), "rubber-total-strain").demand
        for national in ({}, {"elastomer_least_rotation_rad": 0})
    ]
    assert strains[0] - strains[1] == approx(600**2 * 0.003 / (2 * 15 * 195), rel=0.01)


def test_the_vertical_component_may_be_left_out_of_the_piers_only_where_the_standard_allows():
    def axial_range(fault_km, choice):
        bridge = case("near-fault", site={"active_fault_km": fault_km}, analysis={"vertical_on_piers": choice})
        demands = quakespan.check(bridge).demands.set_index(["member", "quantity"])["value"]
        return demands["P", "axial_max"] - demands["P", "axial_min"], demands["A1", "bearing_axial_max"]

    always, spared = axial_range(50.0, "always"), axial_range(50.0, "where-required")
    # The bridge is symmetric, so only the vertical component changes the pier's load.
    assert always[0] > 1000 and spared[0] == approx(0, abs=1)
    assert spared[1] == approx(always[1])
    assert axial_range(1.0, "where-required") == approx(always)


def test_an_abutment_that_holds_the_deck_along_it_sets_q_whatever_its_share():
    soft = {"bearings": {"use": "pin"}, "foundation": {"along_kn_per_m": 500.0}}
    bridge = case("weak-in-flexure", supports={0: soft})
    assert quakespan.check(case("weak-in-flexure")).behaviour_factors[0] == 3.5
    assert quakespan.check(bridge).behaviour_factors[0] == 1.5


def test_guides_set_q_only_on_request():
    guided = {"bearings": {"s": {"slides": "along"}}, "deck": {"inertia_lateral_m4": 2.2}}
    factors = [
        quakespan.check(case("uplift-sliding", **guided, national={"guides_are_rigid": rigid})).behaviour_factors[1]
        for rigid in (False, True)
    ]
    assert factors[0] > 1.5 and factors[1] == 1.5
