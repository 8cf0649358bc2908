from functools import cache

import numpy as np
import pytest

import quakespan
from examples import RECTANGLE, viaduct
from quakespan.report.pages import assessment_report


def one_span():
    bridge = viaduct()
    bridge["deck"]["spans_m"] = [30.0]
    bridge["supports"] = [bridge["supports"][0], bridge["supports"][-1]]
    return bridge


def long_curve():
    """Too long for one sheet. It is straight for seven spans, and then turns right."""
    bridge = viaduct()
    bridge["deck"] |= {"spans_m": [35.0] * 15, "radius_m": [0] * 7 + [-700] * 8}
    first, pier, *_, last = bridge["supports"]
    piers = [pier | {"name": f"P{i}", "height_m": 8.0 + i % 5} for i in range(1, 15)]
    return bridge | {"supports": [first, *piers, last]}


def river():
    """Two simple spans on a curve and a slope, with a skewed bent in water between them."""
    bridge = viaduct() | {"analysis": {"wave_speed_m_per_s": 500}}
    bridge["deck"] |= {"spans_m": [25.0, 30.0], "mass_t_per_m": [15, 17], "continuity": "simply-supported"}
    bridge["deck"] |= {"radius_m": 100, "slope_percent": 4, "width_m": 10}
    bridge["sections"]["light"] = bridge["sections"]["column"] | {"bars": {"count": 20, "diameter_mm": 32}}
    bridge["bearings"]["guide"] = {"type": "sliding", "slides": "along"}
    first, bent, *_, last = bridge["supports"]
    del bent["connection"]
    first["bearings"] = first["bearings"] | {"use": "guide"}
    bent |= {
        "name": "<b>$x$",
        "skew_deg": 30,
        "top_section": "light",
        "columns": {"count": 2, "spacing_m": 7},
        "cap": {"width_m": 2.4, "depth_m": 1.5},
        "bearings": {"use": "pad", "count": 2, "spacing_m": 7},
        "bearing_setback_m": 0.8,
        "water_depth_m": 5,
        "segments": 1,
        "foundation": {"along_kn_per_m": 1e6, "rocking_across_knm_per_rad": 2e7, "damping_ratio": 0.05},
    }
    return bridge | {"supports": [first, bent, last]}


def oddly_named():
    """It also has a wall, and piers on each kind of bearing."""
    bridge = viaduct() | {"name": "<script>alert(1)</script>", "national": {"gamma_rp": 1.5}}
    bridge["sections"]["<i>wall"] = RECTANGLE
    bridge["bearings"] |= {"<u>pot": {"type": "fixed"}, "guide": {"type": "sliding", "slides": "along"}}
    first, a, b, c, last = bridge["supports"]
    del b["connection"], c["connection"]
    first["name"], a["name"], last["name"] = "<script>", "$x^2$", "P_1"
    b |= {"name": 'a"b', "section": "<i>wall", "bearings": {"use": "<u>pot", "count": 2, "spacing_m": 1.6}}
    c |= {"name": '橋 id="q', "bearings": {"use": "guide"}}
    return bridge


# Each bridge, and the names of its records.
CASES = {
    "viaduct": (viaduct, ["first", "second", "third"]),
    "one span": (one_span, ["only"]),
    "long curve": (long_curve, ["only"]),
    "river": (river, ["only"]),
    "oddly named": (oddly_named, ["<img src=x>", "$\\frac$", "=1+1"]),
}


def write_set(folder, names, axes):
    rows, time = [f"name,{','.join(axes)},dt_s,units"], np.arange(50) * 0.02
    for i, name in enumerate(names):
        for k, axis in enumerate(axes):
            noise = np.convolve(np.random.default_rng([i, k]).normal(size=len(time)), np.hanning(9), "same")
            np.savetxt(folder / f"{i}{axis}.txt", 0.2 * noise / np.abs(noise).max() * np.sin(np.pi * time))
        rows.append(",".join([name, *(f"{i}{axis}.txt" for axis in axes), "0.02,g"]))
    (folder / "set.csv").write_text("\n".join(rows), encoding="utf-8")
    return folder / "set.csv"


@pytest.fixture(scope="session")
def results_of(tmp_path_factory):
    """What `assess` hands to the report."""

    @cache
    def find(case):
        (bridge, names), folder, found = CASES[case], tmp_path_factory.mktemp("report"), []
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("quakespan.results.assessment.save", lambda results, _: found.append(results))
            records = write_set(folder, names, "xyz" if case == "river" else "xy")
            quakespan.assess(bridge(), records, folder / "out", scale=1.0, jobs=1, report=False, confirm=False)
        return found[0]

    return find


@pytest.fixture(scope="session")
def html_of(results_of):
    return cache(lambda case: assessment_report(results_of(case)))
