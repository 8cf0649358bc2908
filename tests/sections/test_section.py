import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import quakespan
from examples import CIRCLE, RECTANGLE, section_of
from quakespan.bridge.national import National
from quakespan.sections.moment_curvature import equal_area_yield, moment_curvature
from quakespan.sections.resistance import design_moment, hinge_shear
from quakespan.sections.surface import curvature_surface

CUMBIA = {
    "shape": "circular",
    "diameter_m": 1.0,
    "cover_mm": 41,
    "fcm_mpa": 35,
    "fym_mpa": 460,
    "ftm_mpa": 620,
    "bars": {"count": 22, "diameter_mm": 25},
    "hoops": {"kind": "spiral", "diameter_mm": 9, "spacing_mm": 120, "fym_mpa": 400},
}


def analyse(table, axial, span, **options):
    return quakespan.section({"sections": {"s": table}}, "s", axial, span, **options)


def test_the_example_of_the_cumbia_guide():
    """Montejo and Kowalsky's published output."""
    result = analyse(CUMBIA, 400, 3.0)
    assert result.first_yield_moment_knm == approx(1524, rel=0.03)
    assert result.first_yield_curvature == approx(0.00352, rel=0.03)
    assert np.interp(0.0194, result.curve["curvature"], result.curve["moment_knm"]) == approx(2192, rel=0.03)


def test_a_circle_is_confined_as_by_hand():
    # ρ_s = 4·201.06/(1384·80) = 0.007264; σ_e = 2.088 MPa; λ_c = 1.3377.
    core = section_of(CIRCLE).core
    assert (core.strength, core.peak_strain, core.ultimate_strain) == approx((50830, 0.005377, 0.012628), rel=1e-3)


def test_a_rectangle_is_confined_as_by_hand():
    # ρ_w = 11·113.1/(100·1920) and 7·113.1/(100·1120); ρ_s = 0.013536; σ_e = 3.892 MPa; λ_c = 1.5764.
    section = section_of(RECTANGLE)
    assert (section.effectiveness, section.core.strength) == approx((1, 59903), rel=1e-3)


def test_sparse_ties_get_manders_effectiveness():
    # Core 1108 × 1908; gaps of 1040 and 1840 between corner bars; s′ = 288; ρ_cc = 0.00932.
    section = section_of(
        RECTANGLE | {"hoops": {"diameter_mm": 12, "spacing_mm": 300, "legs_along": 2, "legs_across": 2}}
    )
    assert section.effectiveness == approx(0.29564 * 0.87004 * 0.92453 / 0.99068, rel=1e-3)


@given(st.sampled_from([CIRCLE, RECTANGLE]), st.floats(4, 30))
def test_few_fibres_keep_the_area_and_inertia_of_the_closed_forms(table, across):
    section = section_of(table)
    concrete = section.fibres(section.geometry.core + section.geometry.cover, across)
    circle = (math.pi * 1.5**2 / 4, math.pi * 1.5**4 / 64, math.pi * 1.5**4 / 64)
    expected = circle if table is CIRCLE else (2.4, 2 * 1.2**3 / 12, 1.2 * 2**3 / 12)

    def moments(fibres):
        return fibres[:, 2].sum(), *(fibres[:, 2] @ fibres[:, :2] ** 2)

    assert moments(concrete) == approx(expected, rel=1e-3)
    assert concrete[:, 2] @ concrete[:, :2] == approx([0, 0], abs=1e-12)
    assert moments(section.fibres(section.geometry.bars, across)) == approx(moments(section.bars))
    assert section.steel_area == approx((28 if table is CIRCLE else 32) * math.pi * 0.014**2)


def test_equal_areas_by_hand():
    # First yield at (1, 10), then a straight rise to (5, 14): 48 = 5·(φ_y² − 1) + 10·φ_y·(5 − φ_y).
    assert equal_area_yield(1, 10, 5, 48) == approx(5 - math.sqrt(14.4))
    assert equal_area_yield(1, 10, 5, 36) == approx(0.9)


def oracle(table, concrete, steel):
    """The section in concreteproperties, in N and mm. Its y is our x, so its theta = 0 is our angle 0."""
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import circular_section_by_area, rectangular_section

    if table["shape"] == "circular":
        geometry = circular_section_by_area(math.pi * 750**2, 48, concrete)
        bars = [(670 * math.sin(a), -670 * math.cos(a)) for a in np.arange(28) * 2 * math.pi / 28]
    else:
        geometry = rectangular_section(d=1200, b=2000, material=concrete).shift_section(-1000, -600)
        grid = [(x, y) for x in np.linspace(-934, 934, 11) for y in np.linspace(-534, 534, 7)]
        bars = [(x, y) for x, y in grid if abs(x) > 933 or abs(y) > 533]
    for x, y in bars:
        geometry = add_bar(geometry, math.pi * 14**2, steel, x, y)
    return ConcreteSection(geometry)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("table", "angle", "axial"), [(CIRCLE, 0, 4000), (RECTANGLE, 90, 12000), (RECTANGLE, 30, -1000)]
)
def test_design_moment_matches_concreteproperties(table, angle, axial):
    from concreteproperties import material
    from concreteproperties import stress_strain_profile as profile

    block = profile.EurocodeParabolicUltimate(17, 0.002, 0.0035, 2, n_points=8)
    concrete = material.Concrete("c", 2.5e-6, profile.ConcreteLinear(33e3), "grey", block, 0)
    steel = material.SteelBar("s", 7.85e-6, profile.SteelElasticPlastic(500 / 1.15, 200e3, 1.0), "black")
    theirs = oracle(table, concrete, steel).ultimate_bending_capacity(theta=math.radians(angle), n=axial * 1e3)
    in_plane = abs(theirs.m_x) * math.cos(math.radians(angle)) + abs(theirs.m_y) * math.sin(math.radians(angle))
    assert design_moment(section_of(table), National(), axial, math.radians(angle)) == approx(in_plane / 1e6, rel=0.005)


def test_ultimate_curvature_matches_a_direct_solution():
    """A rectangle cut into 2,000 layers, with scipy finding the depth at which the core's edge is at ε_cu,c."""
    from scipy.optimize import brentq

    section = section_of(RECTANGLE)
    x = (np.arange(2000) + 0.5) * 1.2 / 2000 - 0.6
    core = np.where(np.abs(x) < 0.554, 1.908, 0)
    bars, counts = np.linspace(-0.534, 0.534, 7), np.array([11, 2, 2, 2, 2, 2, 11])

    def forces(phi):
        concrete, steel = (section.core.ultimate_strain + phi * (u - 0.554) for u in (x, bars))
        layers = (section.core(concrete) * core + section.cover(concrete) * (2 - core)) * 1.2 / 2000
        rods = section.steel(steel) * counts * math.pi * 0.014**2
        return layers.sum() + rods.sum(), layers @ x + rods @ bars

    phi = brentq(lambda phi: forces(phi)[0] - 20000, 0.01, 0.2)
    curve = moment_curvature(section, 20000)
    assert (curve.ultimate_curvature, curve.moment[-1]) == approx((phi, forces(phi)[1]), rel=0.005)
    assert curve.failure == "core crushing"


def test_a_light_load_ends_in_bar_fracture_at_about_the_steel_strain_over_the_depth():
    curve = moment_curvature(section_of(RECTANGLE), 0)
    assert curve.failure == "bar fracture"
    assert 0.075 / 1.134 < curve.ultimate_curvature < 0.075 / (0.85 * 1.134)


@settings(max_examples=20)
@given(st.sampled_from([CIRCLE, RECTANGLE]), st.floats(0, 2 * math.pi), st.floats(-0.02, 0.4))
def test_the_tables_agree_with_a_curve_computed_on_the_spot(table, angle, load):
    section = section_of(table)
    axial = load * section.area * 38e3
    curve = moment_curvature(section, axial, angle)
    yielding, ultimate = curvature_surface(section).limits(*np.array([math.cos(angle), math.sin(angle), axial]))
    assert yielding == approx(curve.yield_curvature, rel=0.025)
    assert 0.95 < ultimate / curve.ultimate_curvature < 1.025  # low where bar fracture gives way to crushing


def test_shear_resistance_by_hand():
    # d_e = 0.692 + 2·0.670/π = 1.1185 m; V_Rd,s = 402.1/80·1006.7·434.8 N.
    circle = hinge_shear(section_of(CIRCLE), National(), 0)
    assert (circle.hoops, circle.strut) == approx((2200, 1.384 * 1.0067 * 0.528 * 17000 / 2), rel=1e-3)
    # Along: 11 legs and d = 0.554 + 0.534. Across: 7 legs and d = 0.954 + 0.934.
    along, across = (hinge_shear(section_of(RECTANGLE), National(), axis).hoops for axis in (0, 1))
    assert (along, across) == approx((5296.5, 5848.9), rel=1e-3)


def test_rotations_follow_annex_e():
    result = analyse(CIRCLE, 3000, 3.0)  # α_s = 2, L_p = 0.3 + 0.21
    plastic = (result.ultimate_curvature - result.yield_curvature) * 0.51 * (1 - 0.51 / 6) * math.sqrt(2 / 3)
    assert result.yield_rotation == approx(result.yield_curvature)
    assert result.ultimate_rotation == approx(result.yield_rotation + plastic)
    assert result.design_plastic_rotation == approx(plastic / 1.4)


@pytest.mark.parametrize(("table", "angle"), [(CIRCLE, 0), (CIRCLE, 40), (RECTANGLE, 0), (RECTANGLE, 90)])
@pytest.mark.parametrize(("fidelity", "tolerance"), [("standard", 0.04), ("reference", 0.03)])
def test_the_opensees_hinge_agrees_with_the_section_analysis(table, angle, fidelity, tolerance):
    alone = analyse(table, 4000, 8.0, angle_deg=angle)
    pushes = np.linspace(0, 8000 * alone.ultimate_rotation, 60)[3:]
    pushed = analyse(table, 4000, 8.0, angle_deg=angle, history=pushes, fidelity=fidelity).history
    expected = np.interp(pushed["curvature"], alone.curve["curvature"], alone.curve["moment_knm"])
    assert pushed["base_moment_knm"].to_numpy() == approx(expected, rel=tolerance)
    assert pushed["curvature"].iloc[-1] == approx(alone.ultimate_curvature, rel=0.04)


def test_a_cantilever_yields_at_the_closed_form_displacement():
    alone = analyse(CIRCLE, 4000, 8.0)
    pushed = analyse(CIRCLE, 4000, 8.0, history=[1000 * alone.first_yield_curvature * 8**2 / 3]).history
    assert pushed["base_moment_knm"][0] == approx(alone.first_yield_moment_knm, rel=0.015)


def test_a_history_file_gives_a_row_for_each_of_its_rows(tmp_path):
    (file := tmp_path / "h.csv").write_text("Test 7\nforce_kn;Disp_mm\n0;0\n1;12,5\n1;12,5\n\n-1;-12,5\n")
    moments = analyse(CIRCLE, 4000, 8.0, history=file).history["base_moment_knm"].to_numpy()
    assert moments[1] > 1000
    assert moments == approx(np.array([0, 1, 1, -1]) * moments[1], rel=0.02, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("d\n1\n", "no column is headed disp_mm"),
        ("disp_mm\n1\n#DIV/0!\n", "line 3"),
        ("disp_mm,f\n1,5,2\n", "more values"),
    ],
)
def test_a_bad_history_file_is_refused(tmp_path, text, message):
    (file := tmp_path / "h.csv").write_text(text)
    with pytest.raises(quakespan.InputError, match=message):
        analyse(CIRCLE, 4000, 8.0, history=file)


@pytest.mark.parametrize(("axial", "span", "place"), [(4e6, 8, "--axial-kn"), (4000, 8000, "--shear-span-m")])
def test_impossible_arguments_are_refused(axial, span, place):
    with pytest.raises(quakespan.InputError, match=place):
        analyse(CIRCLE, axial, span)
