"""The single pier of docs/worked-example.md, by hand from the spectrum to the hoops."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import quakespan
from examples import ROOT, G
from linear_examples import results_of, step, term, worst

D, H, SPAN, DECK = 1.5, 8.0, 30.0, 14.0
AREA, FCD, FYD = math.pi * D**2 / 4, 0.85 * 30e3 / 1.5, 500e3 / 1.15
RING, CORE = D / 2 - 0.05 - 0.016 - 0.016, D - 2 * 0.05 - 0.016
BAR, HOOP = math.pi * 0.032**2 / 4, math.pi * 0.016**2 / 4


def resistance(bars, axial):
    """M_Rd by EN 1992-1-1 6.1, with 2,000 slices of the parabola and rectangle."""
    y = (np.arange(2000) + 0.5) / 2000 * D - D / 2
    slices, at = 2 * np.sqrt(D**2 / 4 - y**2) * D / 2000, RING * np.cos(2 * np.pi * np.arange(bars) / bars)

    def forces(x):
        def concrete(place):
            return FCD * (1 - (1 - np.clip(0.0035 * (place - D / 2 + x) / x / 0.002, 0, 1)) ** 2)

        steel = np.clip(200e6 * 0.0035 * (at - D / 2 + x) / x, -FYD, FYD) - concrete(at)
        return np.append(concrete(y) * slices, steel * BAR)

    return forces(brentq(lambda x: forces(x).sum() - axial, 0.05, D)) @ np.append(y, at)


def by_hand(bars):
    mass = 2 * SPAN * DECK + 2.5 * AREA * H / 2
    gravity = G * (5 / 8 * 2 * SPAN * DECK + 2.5 * AREA * H)
    # Each span is a propped cantilever. Its first mode has βL = 3.927, and puts 0.48 of the mass on the fixed end.
    vertical_period = 2 * math.pi * (SPAN / 3.927) ** 2 * math.sqrt(DECK / 35e6)
    vertical = 0.48 * 2 * SPAN * DECK * 0.9 * 0.3 * G * 2.5 * 0.15 / vertical_period
    stiffness = 1.2 * resistance(bars, gravity) / (2.4 * FYD / 200e6 / (D / 2 + RING))
    period = 2 * math.pi * math.sqrt(mass * H**3 / (3 * stiffness))
    ordinate = 0.3 * G * 1.2 * 2.5 / 3.5 * 0.5 / period
    displacement, axial = 3.5 * ordinate * (period / (2 * math.pi)) ** 2, gravity + 0.3 * vertical
    moment = mass * ordinate * H + (1 + 3.5) / 2 * displacement * axial
    eta_k = (gravity + vertical) / (AREA * 30e3)
    shear = 1.35 * (1 + 2 * (eta_k - 0.1) ** 2) * resistance(bars, gravity) / H
    return locals()


@pytest.fixture(scope="module")
def designed():
    return quakespan.design(ROOT / "models" / "single-pier.toml", "fbd")


def test_the_bars_are_the_fewest_that_do(designed):
    def utilisation(bars):
        hand = by_hand(bars)
        return hand["moment"] / resistance(bars, hand["axial"])

    assert utilisation(32) > 1 > utilisation(34)
    assert designed.bridge.sections["column"].bars.count == 34
    assert designed.verdict == "pass"


def test_from_the_spectrum_to_the_capacity_shear(designed):
    hand, found = by_hand(34), results_of(designed.bridge)
    flexure = worst(found, "flexure")
    for value, expected in (
        (step(found, "effective stiffness").value, hand["stiffness"]),
        (step(found, "main period", "along x").value, hand["period"]),
        (step(found, "design spectrum", "along x").value, hand["ordinate"]),
        (step(found, "seismic force", "along x").value, hand["mass"] * hand["ordinate"]),
        (step(found, "design seismic displacement", "along x").value, hand["displacement"]),
        (term(flexure, "N_Ed"), hand["axial"]),
        (flexure.demand, hand["moment"]),
        (flexure.capacity, resistance(34, hand["axial"])),
        (worst(found, "shear").demand, hand["shear"]),
    ):
        assert value == pytest.approx(expected, rel=0.005)
    assert term(worst(found, "confinement"), "η_k") == pytest.approx(hand["eta_k"], rel=0.02)


def test_the_hoops(designed):
    hand, pier = by_hand(34), designed.bridge.piers[0]
    required = AREA / (math.pi * CORE**2 / 4) * 0.37 * hand["eta_k"] + 0.13 * FYD / FCD * (34 * BAR / AREA - 0.01)
    confining = 4 * HOOP / CORE * FYD / FCD / max(1.4 * required, 0.18)
    lever = 0.9 * (CORE / 2 + 2 * RING / math.pi)
    limits = (confining, 2 * HOOP * lever * FYD / 1.25 / hand["shear"], 5.125 * 0.032, 6 * 0.032, CORE / 5)
    assert designed.bridge.sections["column"].hoops.spacing_mm == 5 * math.floor(200 * min(limits)) == 80
    # Beyond L_h = 0.2·H, half of the confinement remains, and wider spacings go in steps of 25 mm.
    assert (pier.hoops_outside.beyond_m, pier.hoops_outside.spacing_mm) == (1.6, 25 * math.floor(40 * 2 * confining))
    hoops = math.pi * CORE * HOOP * (1.6 / 0.08 + 6.4 / 0.15)
    assert designed.reinforcement["total_kg"][0] == pytest.approx(7850 * (34 * BAR * H + hoops), rel=0.002)
