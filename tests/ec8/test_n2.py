"""The N2 rules. Expected values are worked by hand."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from quakespan.ec8 import n2

DISPLACEMENT, HARDENING = np.array([0.0, 0.02, 0.1]), np.array([0.0, 2.0, 3.0])


def test_elasto_plastic():
    # The area is 0.02 + 0.2, so d_y = 2·(0.1 − 0.22/3).
    found = n2.elasto_plastic(DISPLACEMENT, HARDENING)
    assert found == approx((0.05333, 3.0, 0.1, 3.0), rel=1e-3)
    assert found.period == approx(2 * math.pi * math.sqrt(0.05333 / 3), rel=1e-3)


def test_a_bilinear_curve_is_its_own_hardening_idealisation():
    assert n2.hardening(DISPLACEMENT, HARDENING) == approx((0.02, 2.0, 0.1, 3.0))


def test_a_straight_or_a_stiffening_curve_is_elastic():
    for curve in (10 * DISPLACEMENT, 100 * DISPLACEMENT**2):
        for idealise in (n2.elasto_plastic, n2.hardening):
            assert idealise(DISPLACEMENT, curve) == approx((0.1, 1.0, 0.1, 1.0))


@given(st.floats(0.005, 0.05), st.floats(0, 20))
def test_both_idealisations_keep_the_area(knee, slope):
    moved = np.linspace(0, 0.1, 400)
    curve = np.tanh(moved / knee) + slope * moved
    for idealise in (n2.elasto_plastic, n2.hardening):
        dy, fy, end, last = idealise(moved, curve)
        exact = knee * math.log(math.cosh(0.1 / knee)) + slope * 0.005
        assert dy * fy / 2 + (fy + last) / 2 * (end - dy) == approx(exact, rel=1e-3)


def test_targets():
    elastic = 6.0 * (0.4 / (2 * math.pi)) ** 2
    assert n2.target_displacement(0.4, 6.0, 2.0, 0.3) == approx(elastic)
    assert n2.target_displacement(0.4, 6.0, 7.0, 0.6) == approx(elastic)
    assert n2.target_displacement(0.4, 6.0, 2.0, 0.6) == approx(elastic * 4 / 3)
    assert n2.target_displacement(0.4, 6.0, 0.1, 6.0) == approx(elastic * 3)
