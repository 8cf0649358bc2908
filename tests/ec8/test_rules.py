"""Every expected value here is worked by hand from the standard's formula."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from quakespan.bridge.national import National
from quakespan.bridge.site import Site
from quakespan.ec8 import confinement, elastomer, hinges, materials, overlap, shear
from quakespan.ec8.action import spectra, time_histories

G = 9.80665
SITE = Site(agr_g=0.24, ground="C")


def test_elastic_spectrum_on_each_branch():
    # a_g·S = 0.276 g, with corners at 0.2, 0.6 and 2 s.
    ordinates = SITE.horizontal(National()).elastic([0, 0.1, 0.4, 1.2, 4]) / G
    assert ordinates == approx([0.276, 0.483, 0.69, 0.345, 0.05175])


def test_type_2_and_importance():
    site = Site(agr_g=0.1, ground="D", spectrum_type=2, importance_class="III")
    assert site.horizontal(National()).elastic([0.2, 0.6, 2.4]) / G == approx([0.585, 0.2925, 0.0365625])
    assert site.vertical(National()).elastic(0.1) / G == approx(0.45 * 0.13 * 3)


def test_vertical_spectrum():
    assert SITE.vertical(National()).elastic([0, 0.1, 0.3, 2]) / G == approx([0.216, 0.648, 0.324, 0.0243])


def test_design_spectrum_and_its_floor():
    ordinates = SITE.horizontal(National()).design([0, 0.1, 0.4, 1.2, 3], q=3.5) / G
    assert ordinates == approx([0.184, 0.190571, 0.197143, 0.098571, 0.048], rel=1e-5)


def test_displacements():
    spectrum = SITE.horizontal(National())
    assert spectrum.displacement([1.0, 2.0, 3.0]) == approx([0.10284, 0.20568, 0.20568], rel=1e-4)
    assert spectrum.ground_displacement == approx(0.0812, rel=1e-3)


@pytest.mark.parametrize(("damping", "eta"), [(0.05, 1), (0.02, 1.19523), (0.2, 0.63246), (0.5, 0.55)])
def test_damping_correction(damping, eta):
    assert SITE.horizontal(National()).elastic([0, 0.4], damping) / G == approx([0.276, 0.69 * eta], rel=1e-5)


def test_national_values_replace_recommended_ones():
    national = National(importance_factor=1.5, soil_factor=1.0, td_s=4.0, vertical_ratio=0.5)
    assert SITE.horizontal(national).elastic(3.0) / G == approx(0.36 * 2.5 * 0.6 / 3)
    assert SITE.vertical(national).elastic(0) / G == approx(0.18)


@given(st.sampled_from([1, 2]), st.sampled_from("ABCDE"), st.floats(0, 0.4), st.floats(0.001, 6))
def test_a_spectrum_has_no_jumps_and_its_displacement_never_falls(kind, ground, damping, period):
    spectrum = spectra.Spectrum(3.0, *spectra.HORIZONTAL_SHAPES[kind][ground])
    for corner in (spectrum.tb, spectrum.tc, spectrum.td):
        assert spectrum.elastic(corner - 1e-9, damping) == approx(spectrum.elastic(corner + 1e-9, damping))
    assert spectrum.displacement(1.01 * period, damping) >= spectrum.displacement(period, damping) * (1 - 1e-12)


def test_concrete_matches_table_3_1_of_en_1992():
    assert materials.concrete_modulus(38e3) == approx(33e6, rel=0.01)
    assert materials.unconfined_peak_strain(38e3) == approx(0.0022, abs=5e-5)
    assert materials.unconfined_peak_strain(98e3) == 0.0028


def test_mander():
    assert materials.confinement_gain(0, 38e3) == approx(1)
    assert materials.confinement_gain(3.8e3, 38e3) == approx(1.565, abs=1e-3)  # 2.254·√1.794 − 1.454
    assert materials.confined_peak_strain(1.5) == approx(0.007)
    assert materials.confined_ultimate_strain(0.01, 575e3, 0.075, 50e3) == approx(0.016075)
    assert materials.confining_pressure(0.8, 0.01, 500e3) == approx(2000)


def test_confinement_ratios_and_effectiveness():
    assert confinement.circular_ratio(200e-6, 1.0, 0.08) == approx(0.01)
    assert confinement.orthogonal_ratio(0.004, 0.009) == approx(0.012)
    assert confinement.circular_effectiveness(0.2, 1.0, 0.02, spiral=True) == approx(0.9 / 0.98)
    assert confinement.circular_effectiveness(0.2, 1.0, 0.02, spiral=False) == approx(0.81 / 0.98)
    assert confinement.tie_effectiveness(0.1, 0.5, 1.0, 0.6, 0.02) == approx(0.8 * 0.9 * 0.95 / 0.98)


def test_hinge():
    assert hinges.hinge_length(8, 500e3, 0.032) == approx(1.04)
    assert hinges.yield_rotation(0.003, 8) == approx(0.008)
    assert hinges.plastic_rotation_capacity(0.04, 1.04, 8, 4) == approx(0.038896)
    assert hinges.plastic_rotation_capacity(0.04, 1.04, 8, 0.75 * 3) == approx(0.038896 * math.sqrt(0.75))


def test_shear_matches_structuralcodes():
    from structuralcodes.codes import ec2_2004

    theirs = ec2_2004.VRds(Asw=628, s=75, z=1370, theta=45, fyk=500) / 1e3
    assert shear.hoop_resistance(628e-6, 0.075, 1.37, 500e3 / 1.15) == approx(theirs)
    theirs = ec2_2004.VRdmax(bw=1880, z=1370, fck=30, theta=45, NEd=0, Ac=3e6, fcd=17) / 1e3
    assert shear.strut_resistance(1.88, 1.37, 30e3, 17e3) == approx(theirs)


def test_elastomer():
    # The T7 overpass of Kappos (2015): 2,506 kN/m.
    assert elastomer.shear_stiffness(1400, 0.35 * 0.45, 0.088) == approx(2506, abs=1)
    assert elastomer.shape_factor(0.3, 2.2, 0.015) == approx(9.0909, rel=1e-4)
    # Two circles one radius apart share 2/3 − √3/2π of their area.
    assert elastomer.circular_overlap(np.array([0, 0.25, 0.6]), 0.5) == approx([1, 0.39100, 0], abs=1e-5)
    assert elastomer.rotation_strain(0.5, np.array(-0.009), 0.015, 0.15) == approx(0.5)


def test_overlap():
    assert overlap.ground_strain_displacement(0.08, 100, 400, near_fault=False) == approx(0.04)
    assert overlap.ground_strain_displacement(0.08, 900, 400, near_fault=True) == approx(0.32)


def test_design_statistic():
    assert [time_histories.design_statistic(n) for n in (3, 6, 7)] == ["maximum", "maximum", "mean"]
