"""Artificial motions against EN 1998-1 3.2.3.1.2 and Annex D, with eqsig's spectra and scipy's cross-spectra."""

from itertools import combinations

import numpy as np
import pytest
from eqsig.sdof import pseudo_response_spectra
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, signal

from quakespan import InputError
from quakespan.ec8.action.other_spectra import SecondGenerationSpectrum, TabulatedSpectrum
from quakespan.ec8.action.spectra import HORIZONTAL_SHAPES, Spectrum
from quakespan.motions.artificial import artificial_set
from quakespan.motions.sets import read_set
from quakespan.motions.spatial import SupportCoherency
from quakespan.motions.spectra import response_spectrum

TARGET = Spectrum(2.35, 1.15, 0.2, 0.6, 2.0)
SHAPES = [Spectrum(1.5, *shape) for kind in HORIZONTAL_SHAPES.values() for shape in kind.values()]
SHAPES += [Spectrum(3, 1, 0.15, 0.6, 4), SecondGenerationSpectrum.horizontal(5, 1.5, 1.2, 1.6, 1)]
PERIODS = np.geomspace(0.1, 4, 120)
SUPPORTS = {"A": 0.0, "B": 40.0, "C": 150.0}


def horizontals(records):
    return [component for motion in records.motions for component in (motion.x, motion.y)]


@pytest.fixture(scope="module")
def three():
    return read_set("artificial:3", target=TARGET)


def test_the_mean_spectrum_by_eqsig(three):
    spectra = [pseudo_response_spectra(c.acceleration, c.dt, PERIODS, 0.05)[2] for c in horizontals(three)]
    ratio = np.mean(spectra, axis=0) / TARGET.elastic(PERIODS)
    assert 0.9 < ratio.min() < ratio.max() < 1.15
    assert three.independent == 3


def test_the_ground_ends_at_rest_after_a_stationary_part(three):
    for component in horizontals(three):
        velocity = integrate.cumulative_trapezoid(component.acceleration, dx=component.dt, initial=0)
        displacement = integrate.cumulative_trapezoid(velocity, dx=component.dt)
        assert (velocity[-1], displacement[-1]) == pytest.approx((0, 0), abs=1e-9)
        assert 0.5 < np.abs(displacement).max() / TARGET.ground_displacement < 2.5
    power = np.mean([component.acceleration**2 for component in horizontals(three)], axis=0)
    quarters = np.sqrt(power[250:1250].reshape(4, -1).mean(axis=1))
    assert quarters == pytest.approx(quarters.mean(), rel=0.15)


@settings(max_examples=3)
@given(st.sampled_from(SHAPES), st.integers(0, 10**6))
def test_any_site_and_seed_meets_the_rules(target, seed):
    records = artificial_set(target, 3, seed=seed)
    ratio = np.mean([response_spectrum(c, PERIODS).psa for c in horizontals(records)], axis=0) / target.elastic(PERIODS)
    assert 0.9 < ratio.min() < ratio.max() < 1.15
    assert np.mean([c.pga for c in horizontals(records)]) >= target.ag * target.soil_factor
    assert all(abs(np.corrcoef(m.x.acceleration, m.y.acceleration)[0, 1]) < 0.16 for m in records.motions)


def test_the_seed_alone_decides():
    first, again, other = (artificial_set(TARGET, 1, seed=seed).motions[0].x.acceleration for seed in (5, 5, 6))
    assert np.array_equal(first, again)
    assert abs(np.corrcoef(first, other)[0, 1]) < 0.4


def test_the_coherency_achieved_is_annex_ds():
    alpha, vs, v_app = 0.1, 300.0, 1000.0
    records = artificial_set(
        TARGET, 4, stationary=30, longest=4, variability=SupportCoherency(SUPPORTS, alpha, vs, v_app)
    )
    series = {
        name: np.array([getattr(m.at_supports[name], axis).acceleration for m in records.motions for axis in "xy"])
        for name in SUPPORTS
    }

    def cross(first, second):
        frequencies, density = signal.csd(series[first], series[second], fs=100, nperseg=512)
        band = (frequencies > 0.3) & (frequencies < 10)
        return 2 * np.pi * frequencies[band], density.mean(axis=0)[band]

    for first, second in combinations(SUPPORTS, 2):
        omega, density = cross(first, second)
        achieved = np.conj(density) / np.sqrt(cross(first, first)[1] * cross(second, second)[1])
        distance = SUPPORTS[second] - SUPPORTS[first]
        expected = np.exp(-((alpha * omega * distance / vs) ** 2) + 1j * omega * distance / v_app)
        # About 100 segments are averaged, so the estimate of no coherency at all is itself 0.1.
        error = np.abs(achieved - expected)
        assert np.sqrt(np.mean(error**2)) < 0.13
        assert error[np.abs(expected) > 0.9].max() < 0.08


@pytest.mark.parametrize(("v_app", "first", "last"), [(500.0, "A", "C"), (-500.0, "C", "A")])
def test_full_coherency_is_a_pure_delay(v_app, first, last):
    (motion,) = artificial_set(TARGET, 1, variability=SupportCoherency(SUPPORTS, 0, 300, v_app)).motions
    early, late = (motion.at_supports[name].x.acceleration for name in (first, last))
    assert late == pytest.approx(np.roll(early, 30), abs=1e-6)  # 150 m at 500 m/s is 30 steps


@pytest.mark.parametrize("source", ["artificial", "artificial:", "artificial:0", "artificial:2.5", "artificial:999"])
def test_bad_counts(source):
    with pytest.raises(InputError, match=r"artificial:7|1 to 200"):
        read_set(source, target=TARGET)


def test_without_a_site():
    with pytest.raises(InputError, match="records generate"):
        read_set("artificial:3")


def test_a_spectrum_that_no_record_can_follow_is_flagged():
    flat = TabulatedSpectrum.through([0, 0.5, 1, 4], [3, 3, 1.5, 0.3])  # resonance always lifts a peak above the PGA
    assert "cannot reach the spectrum's PGA" in artificial_set(flat, 1).warnings[0]
