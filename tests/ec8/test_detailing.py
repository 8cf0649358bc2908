"""Section 6 as functions of numbers. Every expected value is worked by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakespan.ec8 import detailing


def test_mechanical_ratio():
    assert detailing.mechanical_ratio(0.01, 435, 17) == pytest.approx(0.25588, rel=1e-4)


@pytest.mark.parametrize(("ductile", "expected"), [(True, 0.0888 + 0.0325), (False, 0.0672 + 0.0325)])
def test_basic_confinement(ductile, expected):
    # 1.2·λ·0.2, and 0.13·25·0.01
    assert detailing.basic_confinement(1.2, 0.2, 0.02, 500, 20, 13 if ductile else 7) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("basic", "circular", "ductile", "expected"),
    [
        (0.05, False, True, 0.12),
        (0.05, False, False, 0.08),
        (0.05, True, True, 0.18),
        (0.05, True, False, 0.12),
        (0.2, False, True, 0.2),
        (0.2, True, True, 0.28),
    ],
)
def test_least_confinement(basic, circular, ductile, expected):
    assert detailing.least_confinement(basic, circular, 13 if ductile else 7) == pytest.approx(expected)


@pytest.mark.parametrize(("span", "eta", "expected"), [(5, 0.1, 1.5), (10, 0.3, 2.0), (10, 0.31, 3.0), (5, 0.5, 2.25)])
def test_hinge_zone_length(span, eta, expected):
    assert detailing.hinge_zone_length(1.5, span, eta) == pytest.approx(expected)


@pytest.mark.parametrize(("ratio", "expected"), [(1.08, 5.0), (1.15, 5.125), (1.35, 5.625), (1.6, 6.0)])
def test_buckling_factor(ratio, expected):
    assert detailing.buckling_factor(ratio) == pytest.approx(expected)


def test_tie_area_is_a_sixteenth_of_the_bars_at_100_mm():
    assert detailing.least_tie_area(1600, 0.1, 500, 500) == pytest.approx(100)
    assert detailing.least_tie_area(1600, 0.2, 500, 250) == pytest.approx(400)


@given(st.floats(1, 3), st.floats(0.08, 0.6), st.floats(0.002, 0.06), st.booleans())
def test_ductile_behaviour_never_needs_less(area_ratio, eta, rho, circular):
    limited, full = (
        detailing.least_confinement(
            detailing.basic_confinement(area_ratio, eta, rho, 435, 17, ductility), circular, ductility
        )
        for ductility in (7, 13)
    )
    assert 0.08 - 1e-12 <= limited < full
