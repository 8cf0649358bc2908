"""The choice of motions, on made-up spectra whose best set is known by construction."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakespan.motions.selection import RecordPool

PERIODS = np.geomspace(0.2, 2, 41)
TILT = np.linspace(-1, 1, 41)


def test_two_that_cancel_beat_the_best_single_fits():
    ratios = np.array([1 + 0.2 * TILT, 1 + 0.22 * TILT, 2 * (1 + 0.4 * TILT), 0.5 * (1 - 0.4 * TILT)])
    pool = RecordPool(PERIODS, ratios, (0.25, 4))
    assert sorted(pool.choose(2, "abcd", 1)) == [2, 3]
    assert pool.factors(np.array([[2, 3]]))[0] == pytest.approx([0.5, 2], rel=1e-4)
    assert sorted(pool.choose(2, "abcc", 1)) == [1, 3]


def test_a_perfect_shape_that_is_too_weak_is_left():
    pool = RecordPool(PERIODS, np.array([0.01 + 0 * TILT, 1 + 0.3 * TILT]), (0.25, 4))
    assert pool.choose(1, "ab", 1) == [1]
    assert pool.factors(np.array([[0], [1]]))[:, 0] == pytest.approx([4, 1 / 0.7], rel=1e-4)


@settings(max_examples=10)
@given(st.integers(0, 10_000), st.integers(1, 5), st.integers(1, 2))
def test_limits_hold_and_the_mean_just_complies(seed, count, per_event):
    random = np.random.default_rng(seed)
    ratios = np.exp(random.normal(0, 0.4, (10, 1)) + np.cumsum(random.normal(0, 0.04, (10, 41)), axis=1))
    events, pool = "aabbccddee", RecordPool(PERIODS, ratios, (0.25, 4))
    chosen = pool.choose(count, events, per_event)
    factors = pool.factors(np.array([chosen]))[0]
    assert len(set(chosen)) == count
    assert max(Counter(events[i] for i in chosen).values()) <= per_event
    assert 0.25 <= factors.min() <= factors.max() <= 4
    assert 1 <= (factors @ ratios[chosen]).min() / count < 1.001
