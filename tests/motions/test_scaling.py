import re
from dataclasses import replace

import numpy as np
import pytest

from quakespan.ec8.action.spectra import Spectrum
from quakespan.errors import InputError
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.motions.scaling import scale_set
from quakespan.motions.spectra import srss_spectrum

TARGET = Spectrum(2.0, 1.2, 0.15, 0.5, 2.0)  # a plateau of 6 m/s²
VERTICAL = Spectrum(1.8, 1.0, 0.05, 0.15, 1.0, 3.0)  # a plateau of 5.4 m/s²
RANGE = (0.1, 0.75)
OVERSHOOT = 1 + np.exp(-np.pi * 0.05 / np.sqrt(1 - 0.05**2))


def step(size):
    """A sudden, lasting acceleration, whose spectrum is flat at OVERSHOOT·size in closed form."""
    return Component("step", 0.01, size * np.r_[np.ones(100), np.linspace(1, 0, 400)])


def steps(*motions):
    return RecordSet("steps", motions)


# SRSS of 5 and, with its own scale, of 2 × 1.3: a mean of 3.8·OVERSHOOT.
PAIRS = steps(Motion("a", step(3), step(4)), Motion("b", step(0.5), step(1.2), scale=2))
LEAST = 1.3 * 6 / (3.8 * OVERSHOOT)


def test_the_common_factor_by_hand():
    scaling = scale_set(PAIRS, "ec8", TARGET, RANGE)
    assert scaling.factors == pytest.approx((LEAST, 2 * LEAST), rel=2e-3)
    assert (scaling.compliance, scaling.vertical_compliance, scaling.warnings) == (1.0, None, ())
    assert scaling.periods[0] < 0.1 and scaling.periods[-1] > 0.75 and {0.1, 0.15, 0.5, 0.75} <= set(scaling.periods)
    assert scaling.srss[0] == pytest.approx(5 * OVERSHOOT * LEAST, rel=3e-3)
    assert scaling.required.max() == pytest.approx(7.8)


def test_only_the_range_counts_and_the_margin_can_change():
    # S_e is 6·0.5/0.8 at the range's start, and larger only below it.
    factor = scale_set(PAIRS, "ec8", TARGET, (0.8, 1.5), margin=1.1).common_factor
    assert factor == pytest.approx(1.1 * 3.75 / (3.8 * OVERSHOOT), rel=2e-3)


def test_the_factor_holds_on_a_much_finer_grid():
    rng = np.random.default_rng(5)
    motions = [Motion(str(n), *(Component("noise", 0.01, rng.normal(size=1500)) for _ in "xy")) for n in range(3)]
    periods = np.geomspace(*RANGE, 1000)
    mean = np.mean([srss_spectrum(m.x, m.y, periods) for m in motions], axis=0)
    needed = np.max(1.3 * TARGET.elastic(periods) / mean)
    assert scale_set(steps(*motions), "ec8", TARGET, RANGE).common_factor == pytest.approx(needed, rel=1e-3)


def test_a_given_factor_that_falls_short_names_one_that_complies():
    scaling = scale_set(PAIRS, 0.5, TARGET, RANGE)
    assert scaling.factors == scaling.vertical_factors == (0.5, 1.0)
    assert scaling.compliance == pytest.approx(0.5 / LEAST, rel=2e-3)
    enough = float(re.search(r"A factor of ([\d.]+) would comply", scaling.warnings[0])[1])
    assert 1 <= scale_set(PAIRS, enough, TARGET, RANGE).compliance < 1.002


def test_verticals_have_their_own_factor_by_hand():
    records = steps(PAIRS.motions[0], replace(PAIRS.motions[1], z=step(0.5)))
    vertical = {"vertical_target": VERTICAL, "vertical_range": (0.04, 0.3)}
    scaling = scale_set(records, "ec8", TARGET, RANGE, **vertical)
    assert scaling.vertical_factors[1] == pytest.approx(0.9 * 5.4 / (0.5 * OVERSHOOT), rel=2e-3)
    assert scaling.vertical_compliance == 1.0
    assert "Only 1 of the 2 motions have a vertical" in scaling.warnings[0]
    assert "Extreme vertical scale factors" in scaling.warnings[1]
    assert "mean vertical spectrum" in scale_set(records, 1.5, TARGET, RANGE, **vertical).warnings[0]
    assert "not checked" in scale_set(records, "ec8", TARGET, RANGE).warnings[0]


def test_extreme_factors_are_named():
    (warning,) = scale_set(PAIRS, 3.0, TARGET, RANGE).warnings
    assert "b × 6" in warning and "a ×" not in warning


@pytest.mark.parametrize("scale", [0, -1, float("nan"), float("inf"), "auto"])
def test_impossible_factors(scale):
    with pytest.raises(InputError, match="positive factor"):
        scale_set(PAIRS, scale, TARGET, RANGE)


@pytest.mark.parametrize("scale", ["ec8", 1.0])
def test_a_motion_of_zeros(scale):
    with pytest.raises(InputError, match=r"motion dead: .*all zero"):
        scale_set(steps(*PAIRS.motions, Motion("dead", step(0), step(0))), scale, TARGET, RANGE)
