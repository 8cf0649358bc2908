"""The joint rules as functions of numbers, against hand values, EN 1992-1-1 Table 3.1 and Mohr's circle."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakespan.ec8 import joints


@pytest.mark.parametrize(("fck", "tabulated"), [(20, 1.5), (30, 2.0), (50, 2.9), (70, 3.2), (90, 3.5)])
def test_tensile_strength(fck, tabulated):
    assert joints.design_tensile_strength(fck * 1e3, 1.0) / 1e3 == pytest.approx(tabulated, abs=0.06)


def test_width_and_stresses():
    assert joints.effective_width(2, 1, 5) == 2.5
    assert joints.effective_width(2, 1, 2.2) == 2.2
    assert joints.vertical_shear(1.35, 4000, joints.adverse_beam_shear(3000)) == pytest.approx(6900)
    assert joints.adverse_beam_shear(-500) == 0
    assert joints.shear_stress(6900, 2.5, 1.38) == pytest.approx(2000)
    assert joints.vertical_stress(3000, 2, 2.5, 2) == pytest.approx(600)
    assert joints.vertical_stress(3000, 2, 1, 2) == pytest.approx(750)


@given(st.floats(-900, 3000), st.floats(-900, 3000))
def test_it_cracks_when_the_principal_tension_is_fctd(nx, nz):
    v = joints.cracking_stress(1000, nx, nz, limit=np.inf)
    assert np.linalg.eigvalsh([[nx, v], [v, nz]])[0] == pytest.approx(-1000)


def test_limits_on_cracking():
    assert joints.cracking_stress(1000, 3000, 3000) == 1500
    assert joints.cracking_stress(1000, -2000, -2000) == 0


def test_crushing():
    assert joints.confinement_gain(500, 0.005, 20e3) == pytest.approx(1.2)
    assert joints.confinement_gain(9000, 0.005, 20e3) == 1.5
    assert joints.crushing_stress(1.2, 30e3, 20e3) == pytest.approx(0.5 * 1.2 * 0.528 * 20e3)


def test_steel():
    assert joints.required_ratio(3000, 500, 1800, 1300, 400e3) == pytest.approx(0.00625)
    assert joints.required_ratio(1700, 0, 1800, 1300, 400e3) == pytest.approx(0.00325)
    assert joints.required_ratio(3000, 2500, 1800, 1300, 400e3) == pytest.approx(0.00325)
    assert joints.greatest_ratio(30e3, 20e3, 400e3) == pytest.approx(0.0132)
