"""The rules of linear analysis. Every expected value is worked by hand from the rule, unless it says otherwise."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate

from quakespan.ec8 import behaviour, capacity, hinges, isolation, modal, modelling, overlap, shear
from quakespan.ec8.action import spatial
from quakespan.ec8.action.spectra import Spectrum


@pytest.mark.parametrize(
    ("material", "members", "limited", "ductile"),
    [
        ("concrete", "vertical-piers", 1.5, 3.5),
        ("concrete", "inclined-struts", 1.2, 2.1),
        ("steel", "vertical-piers", 1.5, 3.5),
        ("steel", "inclined-struts", 1.2, 2.0),
        ("steel", "normal-bracing", 1.5, 2.5),
        ("steel", "eccentric-bracing", None, 3.5),
        ("steel", "arch", 1.2, 2.0),
        ("concrete", "arch", 1.2, 2.0),
        ("concrete", "normal-bracing", None, None),
    ],
)
def test_table_4_1(material, members, limited, ductile):
    assert [behaviour.table_factor(material, members, kind, 4.0) for kind in (False, True)] == [limited, ductile]


def test_squat_piers():
    assert behaviour.table_factor("concrete", "vertical-piers", True, 1.92) == approx(2.8)
    assert behaviour.table_factor("concrete", "inclined-struts", True, 1.08) == approx(1.26)
    assert behaviour.table_factor("concrete", "vertical-piers", True, 0.9) == 1.5
    assert behaviour.table_factor("steel", "vertical-piers", True, 1.5) == 3.5


def test_reductions():
    assert behaviour.normalised_axial(9000, 2.0, 30e3) == approx(0.15)
    assert [behaviour.axial_reduction(3.5, eta) for eta in (0.1, 0.3, 0.45, 0.6, 0.8)] == approx([3.5, 3.5, 2.25, 1, 1])
    assert [behaviour.inaccessible_reduction(q) for q in (3.5, 1.5)] == approx([2.1, 1.0])
    assert [behaviour.irregular_reduction(3.5, rho, 2.0) for rho in (1.5, 2.8, 10)] == approx([3.5, 2.5, 1.0])
    assert behaviour.local_reduction(3.5, 0.8) == approx(2.8)


def test_regularity_leaves_out_a_fifth_of_the_shear():
    assert behaviour.regularity([3.0, 1.0, 2.0], [0.5, 0.2, 0.3]) == (1.5, (1,))
    assert behaviour.regularity([3.0, 1.0, 2.0], [0.5, 0.21, 0.29]) == (3.0, ())
    assert behaviour.regularity([6.0, 1.0, 2.0, 2.5], [0.1, 0.1, 0.4, 0.4]) == (1.25, (0, 1))


@given(st.lists(st.tuples(st.floats(0.1, 5), st.floats(0.01, 1)), min_size=1, max_size=6))
def test_regularity_is_the_best_of_every_subset(members):
    ratios, shares = np.array(members).T
    shares /= shares.sum()
    masks = (np.array([bool(n >> i & 1) for i in range(len(ratios))]) for n in range(1, 2 ** len(ratios)))
    best = min(ratios[kept].max() / ratios[kept].min() for kept in masks if shares[~kept].sum() <= 0.2 + 1e-12)
    assert behaviour.regularity(list(ratios), list(shares)).ratio == approx(best)


def test_displacement_ductility():
    assert [behaviour.displacement_ductility(3.5, t, 0.6) for t in (1.0, 0.75, 0.5, 0.05)] == approx(
        [3.5, 3.5, 4.75, 13.5]
    )
    assert hinges.curvature_ductility(3.5, 1.0, 10.0) == approx(1 + 2.5 / 0.285)
    assert overlap.joint_movement(0.1, 0.02, 0.03, (0.4, 0.5)) == approx(0.075)


def test_the_mass_rule():
    assert [modal.mass_factor(share) for share in (0.95, 0.8, 0.69)] == [1.0, 1.25, None]


@pytest.mark.parametrize(("periods", "damping"), [((1.0, 0.9), (0.05, 0.05)), ((1.0, 0.7), (0.3, 0.02))])
def test_correlation_is_that_of_two_oscillators_under_white_noise(periods, damping):
    def product(i, j):
        def transfer(k, w):
            omega = 2 * math.pi / periods[k]
            return 1 / (omega**2 - w**2 + 2j * damping[k] * omega * w)

        w = np.linspace(0, 200, 200_001)
        return integrate.trapezoid((transfer(i, w) * transfer(j, w).conjugate()).real, w)

    expected = product(0, 1) / math.sqrt(product(0, 0) * product(1, 1))
    found = modal.correlation(np.array(periods), np.array(damping))
    assert found == approx(np.array([[1, expected], [expected, 1]]), rel=1e-3)


def test_combinations():
    effects = np.array([[3.0], [-4.0]])
    assert modal.combine_modes(effects, np.eye(2)) == approx(5)
    assert modal.combine_modes(effects, np.array([[1, 0.5], [0.5, 1]])) == approx(math.sqrt(13))
    assert modal.component_weights(1) == approx([0.3, 1, 0.3])


def test_the_fundamental_mode():
    assert modal.rigid_deck_period(1000, 4000 * math.pi**2) == approx(1.0)
    period, forces = modal.flexible_deck(np.array([1.0, 2.0]), np.array([0.01, 0.02]))
    assert period == approx(2 * math.pi * math.sqrt(0.018))
    assert forces == approx([1 / 1.8, 4 / 1.8])
    cases = ((20, 10, 50), (25, 10, 50), (0, 21, 10))
    assert [modal.accidental_eccentricity(*case, normal=50) for case in cases] == approx([0, 4, 4])


def test_displacement_sets():
    strain = 0.1 * math.sqrt(2) / 400
    assert spatial.set_a(np.array([0.0, 100, 500]), 0.1, 400) == approx([0, 100 * strain, 0.1 * math.sqrt(2)])
    assert spatial.set_b([30, 50, 40], "CCCD", 0.1, 400, (0.5, 1.0)) == approx(strain * np.array([7.5, -10, 22.5, -20]))
    cases = ((266, "CCC"), (267, "CC"), (50, "CCD"), (50, "CD"))
    assert [spatial.is_required(length, 400, grounds) for length, grounds in cases] == [False, True, True, False]


def test_capacity_design():
    assert [capacity.overstrength_factor(1.35, eta) for eta in (0.05, 0.3)] == approx([1.35, 1.458])
    assert capacity.capacity_shear(50, 700, 9000, 6000) == approx(1100)
    assert [capacity.brittle_factor(1.25, shear, 1000) for shear in (900, 1100, 1500)] == approx([1.25, 1.15, 1.0])
    assert capacity.second_order_factor(3.5) == 2.25


@given(st.floats(1, 1e4), st.floats(1, 1e4))
def test_the_strut_is_the_best_of_a_scan(hoops, strut):
    def resistance(cot):
        return np.minimum(hoops * cot, 2 * strut / (cot + 1 / cot))

    assert resistance(shear.best_strut(hoops, strut)) == approx(resistance(np.linspace(1, 2.5, 3001)).max(), rel=1e-3)


def test_annex_c():
    assert modelling.stiffness_by_curvature(1e7, 3e6) == approx(3.8e6)
    assert modelling.stiffness_by_resistance(8000, 0.002, 1.2, 2.4) == approx(2.4e6)


def test_restoring_and_culverts():
    assert isolation.accumulation_factor(0.0, 0.1, math.inf) == approx(2.35)
    assert isolation.accumulation_factor(0.01, 0.1, 0.4) == approx(1 + 1.35 * 0.7488 / 11, rel=1e-4)
    assert Spectrum(2.0, 1.2, 0.15, 0.5, 2.0).ground_velocity == approx(0.19099, rel=1e-4)
