"""The detailing checks. Expected values are worked by hand, with f_cd = 17 MPa and f_yd = 434.78 MPa."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from examples import CIRCLE, RECTANGLE, section_of
from quakespan.bridge.national import National
from quakespan.bridge.supports import HoopsOutside
from quakespan.errors import InputError
from quakespan.evaluate.catalogue import CATALOGUE
from quakespan.evaluate.catalogue import detailing as rules
from quakespan.evaluate.check import as_check
from quakespan.evaluate.linear.detailing.hinge_zones import (
    HingeZone,
    detailing_measures,
    detailing_steps,
    hinge_zone_length,
)
from quakespan.sections.ultimate import greatest_strain, ultimate
from section_examples import BOX, BUNDLED, CONCRETE_SHAPES, I_SHAPE, LAYERED, OBLONG, RING, TIED_RING, WALL

NATIONAL = National()
STRENGTHS = 500 / 1.15 / 17
SHAPES = CONCRETE_SHAPES | {"circle": CIRCLE, "rectangle": RECTANGLE}


def changed(table, **keys):
    return table | {k: table.get(k, {}) | v if isinstance(v, dict) else v for k, v in keys.items()}


def hoops(table, **keys):
    return changed(table, hoops=keys)


def zone(table, eta=0.2, **keys):
    section = section_of(table)
    return replace(HingeZone("P1", "base", section, eta * section.area * 30e3, (8, 8), 8, True, None, False), **keys)


def measures(table, eta=0.2, national=NATIONAL, **keys):
    found = detailing_measures(zone(table, eta, **keys), national)
    return {measure.rule.name + measure.place.removeprefix("base"): measure for measure in found}


def steps(table, eta=0.2, national=NATIONAL, **keys):
    found = detailing_steps(zone(table, eta, **keys), national)
    return {step.quantity.name + step.place.removeprefix("base"): step for step in found}


def outside(spacing, beyond):
    return {"outside": HoopsOutside(spacing_mm=spacing, beyond_m=beyond)}


def pair(measure):
    return measure.demand, measure.capacity


def near(*values):
    return pytest.approx(values, rel=1e-3)


SPARSE = hoops(RECTANGLE, legs_along=4)
HOOKED = hoops(RECTANGLE, hook_deg=90)
# For each rule, the arguments of a zone that passes it and of one that fails it.
CASES = {
    rules.TIE_CONFINEMENT: ((RECTANGLE, 0.2, {}), (RECTANGLE, 0.5, {})),
    rules.SPIRAL_CONFINEMENT: ((CIRCLE, 0.2, {}), (hoops(CIRCLE, spacing_mm=90), 0.2, {})),
    rules.TIE_SPACING: ((hoops(RECTANGLE, spacing_mm=168), 0.2, {}), (hoops(RECTANGLE, spacing_mm=169), 0.2, {})),
    rules.SPIRAL_SPACING: ((hoops(CIRCLE, spacing_mm=168), 0.2, {}), (hoops(CIRCLE, spacing_mm=169), 0.2, {})),
    rules.LEG_SPACING: ((RECTANGLE, 0.2, {}), (SPARSE, 0.2, {})),
    rules.CONFINEMENT_DEPTH: ((I_SHAPE, 0.1, {}), (WALL, 0.1, {})),
    rules.CONFINEMENT_BEYOND_HINGE: ((CIRCLE, 0.2, outside(160, 2)), (CIRCLE, 0.2, outside(170, 2))),
    rules.BUCKLING_HOOP_SPACING: (
        (hoops(CIRCLE, spacing_mm=143.5), 0.05, {}),
        (hoops(CIRCLE, spacing_mm=144), 0.05, {}),
    ),
    rules.BARS_PER_TIE: ((hoops(RECTANGLE, legs_along=6), 0.05, {}), (hoops(RECTANGLE, legs_along=5), 0.05, {})),
    rules.BUCKLING_LEG_SPACING: ((RECTANGLE, 0.05, {}), (hoops(RECTANGLE, legs_along=10), 0.05, {})),
    rules.TIE_AREA_BY_LEGS: ((RECTANGLE, 0.05, {}), (hoops(RECTANGLE, diameter_mm=8), 0.05, {})),
    rules.TIE_AREA_BY_HOOPS: ((hoops(RECTANGLE, diameter_mm=8), 0.05, {}), (hoops(RECTANGLE, diameter_mm=6), 0.05, {})),
    rules.RIGHT_ANGLE_HOOKS: ((HOOKED, 0.3, {}), (HOOKED, 0.31, {})),
    rules.HINGE_AXIAL_FORCE: ((CIRCLE, 0.6, {}), (CIRCLE, 0.61, {})),
    rules.CLOSE_HOOPS_LENGTH: ((CIRCLE, 0.2, outside(150, 1.6)), (CIRCLE, 0.31, outside(150, 2.3))),
    rules.SPLICES: (
        (changed(CIRCLE, splices={"beyond_m": 1.6}), 0.2, {}),
        (changed(CIRCLE, splices={"beyond_m": 0}), 0.2, {}),
    ),
    rules.SPIRAL_DISTANCE: ((changed(OBLONG, length_m=2.3424), 0.2, {}), (changed(OBLONG, length_m=2.35), 0.2, {})),
    rules.WALL_SLENDERNESS: ((changed(RING, thickness_m=0.3), 0.05, {}), (changed(RING, thickness_m=0.29), 0.05, {})),
}


@pytest.mark.parametrize("rule", CASES, ids=lambda rule: rule.id)
def test_each_rule_passes_one_section_and_fails_another(rule):
    passing, failing = (
        max(measure.utilisation for measure in measures(table, eta, **keys).values() if measure.rule == rule)
        for table, eta, keys in CASES[rule]
    )
    assert passing <= 1 < failing


def test_every_rule_has_its_cases():
    parts = {rule for rule in CATALOGUE if rule.part_of == rules.DETAILING}
    assert parts - set(CASES) == {rules.UNTIED_BARS, rules.CORNER_LEGS}


def test_circle():
    # D_sp = 1.384 m, ρ_L = 0.009756: ω_w,req = 1.17465·0.37·0.4 − 0.00081 = 0.17304, ρ_w = 4·201.06/(1384·80).
    found = measures(CIRCLE, 0.4)
    assert pair(found["confinement"]) == near(1.4 * 0.17304, 0.0072638 * STRENGTHS)
    assert pair(found["hoop spacing against buckling"]) == near(80, 5.125 * 28)
    assert pair(measures(CIRCLE, 0.2, ductile=False)["confinement"]) == near(0.12, 0.18578)
    assert not any("tie" in name or "leg" in name for name in found)
    assert measures(CIRCLE | {"steel_class": "B"})["hoop spacing against buckling"].capacity == pytest.approx(140)


def test_rectangle():
    # The core is 1.108 by 1.908 m, ρ_L = 0.008210: ω_w,req = 1.13526·0.37·0.4 − 0.00595.
    found = measures(RECTANGLE, 0.4)
    assert pair(found["confinement, along"]) == near(0.16207, 11 * 113.1 / (100 * 1920) * STRENGTHS)
    assert pair(found["confinement, across"]) == near(0.16207, 7 * 113.1 / (100 * 1120) * STRENGTHS)
    assert pair(found["leg spacing for confinement, along"]) == near(1868 / 10, 200)


def test_weaker_hoops_confine_less_and_hold_less():
    plain, weak = measures(RECTANGLE, 0.4), measures(hoops(RECTANGLE, fyk_mpa=250), 0.4)
    for name in ("confinement, along", "tie area by the legs' spacing, along"):
        assert weak[name].utilisation == pytest.approx(2 * plain[name].utilisation)


def test_a_tie_at_alternate_bars_holds_two():
    found = measures(hoops(RECTANGLE, legs_along=6))
    assert pair(found["tie area by the legs' spacing, along"]) == near(0.3736 * 2 * 615.75 / 1.6, 113.1)
    assert pair(found["tie area by the hoops' spacing, along"]) == near(0.1 * 2 * 615.75 / 1.6, 113.1)
    assert "stricter" in found["tie area by the legs' spacing, along"].note
    assert not found["tie area by the hoops' spacing, along"].note


def test_a_second_layer():
    # The Ø40 corner bar governs, with half a pitch's share of nine Ø32 over ten pitches.
    held = 1256.6 + 9 * 804.25 / 20
    assert measures(LAYERED)["tie area by the hoops' spacing, along"].demand == pytest.approx(held / 16, rel=1e-3)
    thin = changed(BUNDLED, inner_bars={"diameter_mm": 20})
    assert measures(thin)["hoop spacing against buckling"].capacity == pytest.approx(102.5)
    assert steps(BUNDLED)["bars in the second layer"].value == 28


def test_box():
    # The walls' cores are 308 and 408 mm thick.
    found = measures(BOX, 0.25)
    terms = {term.symbol: term.value for term in found["confinement, along, through the walls"].terms}
    assert (terms["A_c"], terms["A_cc"]) == near(9.6 - 1.6 * 3.0, 2.308 * 3.908 - 1.692 * 3.092)
    assert terms["ρ_w"] == pytest.approx(23 * 113.1 / (100 * 3920), rel=1e-3)
    assert found["confinement, along, within the walls"].capacity == pytest.approx(226.2 / 42000 * STRENGTHS, rel=1e-3)
    assert found["hoop spacing for confinement"].capacity == pytest.approx(308 / 5)
    assert found["wall slenderness"].demand == pytest.approx(3.0 / 0.4)
    assert found["confinement, along, within the walls"].rule.unconfirmed
    assert pair(found["legs in the corners"]) == (pytest.approx(372), None)
    thin = changed(BOX, thickness_m=0.3, thickness_along_m=0.3)
    assert "legs in the corners" not in measures(thin, 0.1)


def test_rings():
    plain, tied = measures(RING), measures(TIED_RING)
    assert plain["confinement"].capacity == pytest.approx(4 * 201.06 / (2904 * 100) * STRENGTHS, rel=1e-3)
    assert plain["depth of confinement"].utilisation > 1
    assert tied["confinement, within the wall"].capacity == pytest.approx(201.06 / 32000 * STRENGTHS, rel=1e-3)
    assert tied["confinement, through the wall"].capacity == pytest.approx(201.06 / 29950 * STRENGTHS, rel=1e-3)
    assert tied["leg spacing against buckling, inner face"].demand == pytest.approx(2 * math.pi * 1170 / 30)
    loose = measures(hoops(TIED_RING, cross_ties=0), 0.05)["bars without ties, inner face"]
    assert loose.capacity is None
    assert not loose.in_scope


def test_wall():
    # Each end's core is 708 by 948 mm. Its five lengthwise legs run across the deck.
    found = measures(WALL)
    assert found["confinement, across"].capacity == pytest.approx(5 * 113.1 / (100 * 720) * STRENGTHS, rel=1e-3)
    assert found["confinement, along"].capacity == pytest.approx(7 * 113.1 / (100 * 960) * STRENGTHS, rel=1e-3)
    assert {term.symbol: term.value for term in found["confinement, along"].terms}["A_cc"] == pytest.approx(1.342368)
    assert found["bars without ties, web"].capacity is None


@pytest.mark.parametrize("table", [WALL, I_SHAPE, OBLONG], ids=lambda table: table["shape"])
def test_turning_a_section_exchanges_its_directions(table):
    turned = measures(table | {"orientation": "along"})
    for name, measure in measures(table).items():
        other = name.replace("along", "#").replace("across", "along").replace("#", "across")
        assert (turned[other].demand, turned[other].capacity or 0) == near(measure.demand, measure.capacity or 0)


@pytest.mark.parametrize("name", ["circle", "rectangle", "box", "tied ring", "wall", "I", "oblong"])
def test_the_core_is_that_of_the_fibres(name):
    section = section_of(SHAPES[name])
    assert section.geometry.layout.core_area == pytest.approx(section.core_fibres[:, 2].sum(), rel=1e-6)


def test_exemptions():
    assert "confinement" not in measures(CIRCLE, 0.08)
    assert "confinement" in measures(CIRCLE, 0.081)
    assert "hoop spacing against buckling" in measures(CIRCLE, -0.05)
    assert "hoop spacing for confinement" not in measures(BOX, 0.2)
    assert "hoop spacing for confinement" in measures(BOX, 0.201)
    assert "hoop spacing for confinement" in measures(RING, 0.15)
    assert "wall slenderness" not in measures(RING, low_seismicity=True)
    assert "confinement" in measures(RING, low_seismicity=True)


def test_limited_ductility():
    assert not measures(CIRCLE, 0.08, ductile=False)
    assert not measures(CIRCLE, 0.3, ductile=False, low_seismicity=True)
    assert "hoop spacing against buckling" in measures(CIRCLE, 0.1, ductile=False)
    assert "hoop spacing against buckling" in measures(BOX, 0.2, ductile=False)


def test_broad_flanges_are_ductile_without_confinement():
    bars = {"count_along": 33, "count_across": 33, "diameter_mm": 20}
    table = changed(BOX, along_m=6.0, across_m=6.0, thickness_m=0.5, thickness_along_m=0.5, bars=bars)
    assert 7 < steps(table, 0.085)["curvature ductility without confinement, along"].value < 13
    assert "ductile enough" in steps(table, 0.085, ductile=False)["normalised axial force"].note
    assert "A box" in steps(table, 0.085)["normalised axial force"].note
    assert "ductile enough" in steps(table, 0.085, National(alpha_cc=1, gamma_c=1.2))["normalised axial force"].note


def test_the_section_analysis_agrees_with_a_direct_solution():
    """The rectangle in 4,000 layers, with its bars 534 mm from the centre at most."""
    section, axial, fyd = section_of(RECTANGLE), 8000.0, 500e3 / 1.15
    layers, bars = (np.arange(4000) + 0.5) * 3e-4 - 0.6, np.linspace(-0.534, 0.534, 7)
    areas = np.array([11, 2, 2, 2, 2, 2, 11]) * math.pi * 0.014**2

    def concrete(strain):
        return 17e3 * (1 - (1 - np.clip(strain / 0.002, 0, 1)) ** 2)

    def forces(centre, curvature):
        strains = centre + curvature * bars
        steel, block = np.clip(2e8 * strains, -fyd, fyd) * areas, concrete(centre + curvature * layers) * 2 * 3e-4
        net = steel - concrete(strains) * areas
        return block.sum() + net.sum() - axial, block @ layers + net @ bars, -steel[steel < 0].sum()

    last = brentq(lambda k: forces(0.0035 - 0.6 * k, k)[0], 1e-3, 0.1)
    first = brentq(lambda k: forces(0.534 * k - fyd / 2e8, k)[0], 1e-4, 0.01)
    _, moment, tension = forces(0.0035 - 0.6 * last, last)
    at_yield = first * moment / forces(0.534 * first - fyd / 2e8, first)[1]
    assert ultimate(section, NATIONAL, 0, axial) == pytest.approx((last, at_yield, moment, tension), rel=5e-3)
    centre = brentq(lambda strain: forces(strain, 0.04)[0], -0.1, 0.1)
    strain = greatest_strain(section, NATIONAL, 0, axial, 0.04, np.array([[0.5, 0.0]]))
    assert strain == pytest.approx(centre + 0.02, rel=0.01)


def test_length():
    assert hinge_zone_length(zone(RECTANGLE)) == 2.0
    assert hinge_zone_length(zone(RECTANGLE, shear_spans=(15, 4))) == pytest.approx(3.0)
    assert hinge_zone_length(zone(RECTANGLE, 0.4)) == 3.0
    assert hinge_zone_length(zone(RECTANGLE, 0.4, height=2.5)) == 2.5
    assert hinge_zone_length(zone(RECTANGLE, shear_spans=(4, math.nan))) == 8


def test_the_zone_beyond_the_hinge():
    assert pair(measures(CIRCLE, **outside(200, 2))["confinement beyond the hinge"]) == near(0.09, 0.18578 * 0.4)
    assert "confinement beyond the hinge" not in measures(CIRCLE, **outside(200, 3.2))
    assert "confinement beyond the hinge" not in measures(CIRCLE, 0.05, **outside(200, 2))
    assert "length of close hoops" not in measures(CIRCLE, **outside(80, 0.5))


def test_what_the_file_does_not_say_is_no_pass():
    found = measures(RECTANGLE, 0.4)
    assert "90° hooks" not in found and as_check(found["splices"]).verdict == "not-checked"
    assert "135° hooks at both ends" in steps(RECTANGLE, 0.4)["hook extension"].note
    assert "Isaković" in measures(HOOKED)["90° hooks"].note
    with pytest.raises(InputError, match="hook_deg"):
        section_of(hoops(RECTANGLE, hook_deg=120))


@given(st.sampled_from(sorted(SHAPES)), st.floats(-0.2, 1.5), st.booleans(), st.floats(50, 200))
def test_measures_are_distinct_and_closer_hoops_never_do_worse(name, eta, ductile, spacing):
    wide, close = (
        list(detailing_measures(zone(hoops(SHAPES[name], spacing_mm=pitch), eta, ductile=ductile), NATIONAL))
        for pitch in (spacing, 0.8 * spacing)
    )
    assert len({(measure.rule.name, measure.place) for measure in wide}) == len(wide)
    for before, after in zip(wide, close, strict=True):
        assert "," not in before.rule.name
        if before.capacity is not None:
            assert before.utilisation == pytest.approx(max(before.demand, 0) / before.capacity)
            assert after.utilisation <= before.utilisation
    assert steps(SHAPES[name], eta, ductile=ductile)
