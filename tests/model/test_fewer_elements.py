"""What makes the nonlinear model quick leaves it the same model."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from examples import PAD, noise, one_pier, shake, structure_of
from quakespan.model.column_elements import interior_points


@given(st.floats(0.01, 0.29), st.floats(0.0, 0.2))
def test_the_integration_rule_is_exact_for_a_quadratic(base, top):
    """∫xᵏ dx from 0 to 1 is 1/(k + 1)."""
    ends = [(0.0, base), (1.0, top)]
    places, weights = np.array([*ends, *interior_points(ends)]).T
    assert [weights @ places**k for k in range(3)] == approx([1, 1 / 2, 1 / 3])
    assert places.min() >= 0 and places.max() <= 1


def test_a_row_of_bearings_as_one_element_equals_an_element_for_each(monkeypatch):
    bridge = one_pier()
    bridge["deck"] |= {"radius_m": 120.0, "centroid_above_soffit_m": 1.0}
    bridge["bearings"]["guide"] = PAD | {"damping_ratio": 0.1}
    bridge["supports"][0]["bearings"] = {"use": "guide", "count": 3, "spacing_m": 3.0, "offset_m": -0.8}
    structure, ground = structure_of(bridge), (noise(1, 0.1, 2.0), noise(2, 0.1, 2.0))
    elements, (_, as_one) = str(structure.model("standard").blocks).count("zeroLength"), shake(structure, *ground)
    monkeypatch.setattr("quakespan.model.builder.act_as_one_spring", lambda *_: False)
    _, each = shake(structure, *ground)
    assert str(structure.model("standard").blocks).count("zeroLength") == elements + 3
    assert as_one.channels == each.channels
    assert (np.abs(as_one.values - each.values) <= 1e-4 * np.abs(each.values).max(axis=0) + 1e-6).all()
