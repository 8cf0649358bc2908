import numpy as np
import pytest

from motions.samples import wave
from quakespan.errors import InputError
from quakespan.motions import intensity
from quakespan.motions.reading import GivenStepAndUnits, read_record
from quakespan.motions.record import Component
from quakespan.motions.spectra import response_spectrum, rotd_spectra
from quakespan.units import G

QUAKE = Component("quake", 0.01, G * wave(3, 1001))


def read(shared, name, units=None):
    return read_record(shared / "data/records" / name, GivenStepAndUnits(units=units))[0].component


def test_peers_own_spectra_within_two_percent(shared):
    table = np.loadtxt(shared / "data/records/peer/RSN8883_spectra.csv", delimiter=",", skiprows=1)
    periods, psa_360, psa_090, rotd50 = table[(table[:, 0] >= 0.05) & (table[:, 0] <= 10)].T
    x, y = (read(shared, f"peer/RSN8883_14383980_13849{azimuth}.AT2") for azimuth in ("360", "090"))
    assert response_spectrum(x, periods).psa / G == pytest.approx(psa_360, rel=0.02)
    assert response_spectrum(y, periods).psa / G == pytest.approx(psa_090, rel=0.02)
    assert rotd_spectra(x, y, periods)[0] / G == pytest.approx(rotd50, rel=0.02)


@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_chopras_el_centro_displacements_within_one_percent(shared, period, damping, inches):
    spectrum = response_spectrum(read(shared, "plain/elcentro.csv", "g"), [period], damping)
    assert spectrum.sd[0] / 0.0254 == pytest.approx(inches, rel=0.01)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.3])
def test_against_eqsig_on_a_finer_step_with_a_quiet_tail(damping):
    from eqsig.sdof import pseudo_response_spectra

    noise = np.r_[0, np.random.default_rng(1).normal(size=150), 0]
    periods = np.geomspace(0.03, 3, 15)
    fine = np.interp(np.arange(0, 6, 0.0005), 0.02 * np.arange(len(noise)), noise)
    expected = pseudo_response_spectra(fine, 0.0005, periods, damping)[0]
    assert response_spectrum(Component("noise", 0.02, noise), periods, damping).sd == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("period", [0.013, 0.05, 0.37])
@pytest.mark.parametrize("damping", [0.0, 0.05])
def test_the_closed_form_overshoot_of_a_step_even_between_samples(period, damping):
    step = Component("step", 0.02, np.r_[np.ones(100), np.linspace(1, 0, 500)])
    overshoot = 1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    assert response_spectrum(step, [period], damping).psa[0] == pytest.approx(overshoot, rel=0.0015)


@pytest.mark.parametrize("period", [2.0, 50.0, 1000.0])
def test_the_closed_form_peak_after_an_impulse_that_ends_the_record(period):
    omega, damping = 2 * np.pi / period, 0.05
    expected = 0.001 / omega * np.exp(-damping * np.arccos(damping) / np.sqrt(1 - damping**2))
    pulse = Component("pulse", 0.001, np.array([0.0, 1.0, 0.0]))
    assert response_spectrum(pulse, [period]).sd[0] == pytest.approx(expected, rel=1e-4)


def test_a_rigid_oscillator_feels_the_pga():
    assert response_spectrum(QUAKE, [0, 1e-9, 1e-4]).psa == pytest.approx([0.3 * G] * 3, rel=1e-3)


def test_the_order_and_number_of_periods_do_not_matter():
    periods = np.random.default_rng(0).uniform(0.02, 5, 300)
    singly = [response_spectrum(QUAKE, [period]).sd[0] for period in periods[-3:]]
    assert response_spectrum(QUAKE, periods).sd[-3:] == pytest.approx(singly, rel=1e-9)


def test_rotd_of_motion_along_one_line():
    # Along a line the peak varies as |cos θ|, whose median is 1/√2. The second component has half the step.
    finer = np.interp(np.arange(2001) / 2, np.arange(1001), QUAKE.acceleration)
    periods = [0, 0.3, 1, 20]
    median, largest = rotd_spectra(QUAKE, Component("y", 0.005, finer), periods)
    assert largest == pytest.approx(np.sqrt(2) * response_spectrum(QUAKE, periods).psa, rel=2e-3)
    assert median == pytest.approx(largest / np.sqrt(2), rel=1e-3)


@pytest.mark.parametrize(("periods", "damping"), [([-1], 0.05), ([np.nan], 0.05), ([], 0.05), ([1], 5), ([1], -0.1)])
def test_impossible_periods_and_damping(periods, damping):
    with pytest.raises(InputError):
        response_spectrum(QUAKE, periods, damping)


def test_closed_form_intensities_of_a_sine():
    # a = 2·sin(2πt) for 20 s: v = (1 − cos 2πt)/π, ∫a² dt = 40, and the energy grows evenly from cycle to cycle.
    sine = Component("sine", 0.002, 2 * np.sin(2 * np.pi * 0.002 * np.arange(10001)))
    assert intensity.peak_velocity(sine) == pytest.approx(2 / np.pi, rel=1e-4)
    assert intensity.arias_intensity(sine) == pytest.approx(np.pi / (2 * G) * 40)
    assert intensity.significant_duration(sine) == pytest.approx(18, abs=0.01)


def test_pgv_in_the_cgs_header(shared):
    assert intensity.peak_velocity(read(shared, "csmip/CE89146.V2")) == pytest.approx(0.03150, rel=0.002)
