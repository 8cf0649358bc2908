import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from examples import on_pads, structure_of, viaduct
from quakespan.analysis.demands import deck_profile
from quakespan.analysis.pushover.advice import ROWS
from quakespan.analysis.pushover.curves import INTENSITIES
from quakespan.analysis.pushover.histories import ReferenceHistories
from quakespan.analysis.pushover.pushover_model import PushoverOptions
from quakespan.evaluate.pushover.comparison import MethodComparison, MethodProfile
from quakespan.evaluate.pushover.evaluation import evaluate_pushover
from quakespan.report.pages import pushover_report
from quakespan.report.pushover.curves import same_sequence, shown_curves
from quakespan.report.pushover.page import figures
from quakespan.report.text import fixed, number
from report.reading import Page, assert_self_contained


def oddly_named():
    bridge = viaduct() | {"name": "<script>alert(1)</script>", "analysis": {"wave_speed_m_per_s": 500}}
    for support, name in zip(bridge["supports"], ("A1", "$x$", 'a"b', "<script>", "P_1"), strict=True):
        support["name"] = name
    return bridge


def shaken(agr_g):
    bridge = viaduct()
    bridge["site"]["agr_g"] = agr_g
    return bridge


CASES = {
    "n2": (oddly_named(), "n2", 1, PushoverOptions(("uniform",), "$x$")),
    "elastic": (shaken(0.03), "mpa", 1, PushoverOptions()),
    "short": (shaken(1.5), "irsa", 0, PushoverOptions()),
    "pads": (on_pads(damping_ratio=0.05), "annex-h", 0, PushoverOptions()),
}


@cache
def pushed(case):
    bridge, *how = CASES[case]
    return evaluate_pushover(structure_of(bridge), *how)


@cache
def html(case):
    return pushover_report(pushed(case))


def first_curve(results):
    return next(iter(results.cases.values()))[0].curves[0]


def with_curves(results, plus, minus):
    cases = zip(results.cases["nominal"], (plus, minus), strict=True)
    return replace(results, cases={"nominal": [replace(case, curves=tuple(curves)) for case, curves in cases]})


def lines(figure, panel=0):
    return {line.get_label(): line.get_xydata() for line in figure.axes[panel].lines}


def compared(unfinished=()):
    runs = np.outer([0.8, 1.2], [0.02, 0.06, 0.1, 0.06, 0.02])
    profiles = [MethodProfile("n2", pattern, 0.9 * runs.mean(axis=0)) for pattern in ("", "uniform")]
    profiles += [MethodProfile("mpa", "", np.full(5, math.nan)), MethodProfile("irsa", "", 1.25 * runs.mean(axis=0))]
    return replace(
        pushed("n2"), comparison=MethodComparison(ReferenceHistories(1.37, (0.91, 1.12), runs, unfinished), profiles)
    )


def test_its_parts_come_in_order():
    assert re.findall(r"<h2><span>\d+</span>(.*?)</h2>", html("n2")) == [
        *("Choice of method", "The bridge", "Sections", "Capacity curves", "Capacity against demand"),
        *("Target displacement", "Hinge sequence", "Displacements of the deck"),
        *("Checks", "Assumptions", "National values"),
    ]


@pytest.mark.parametrize("case", CASES)
def test_every_page_is_whole_and_says_nothing_of_other_commands(case):
    text = Page(html(case)).text
    assert html(case).count("<svg") == len(figures(pushed(case)))
    assert not re.search(r"\b(nan|inf|None)\b", text)
    for part in ("Delay", "Choices for a linear analysis", "does not use", "whole action", "the most that q may be"):
        assert part not in text
    assert_self_contained(html(case))


def test_names_stay_text():
    page = Page(html("n2"))
    assert {"$x$", 'a"b', "<script>"} <= set(page.drawn)
    assert "uniform ±y $x$" in page.text and "<script>, base" in page.text


def test_the_advice_marks_this_bridge_s_row():
    text = Page(html("n2")).text
    assert all(finding in text for finding, _ in ROWS)
    assert re.findall(r"(\d) [^\d]* ◀ this bridge", text) == [str(pushed("n2").advice.row + 1)]
    assert "by N2, which is outside its range" in text


def test_the_capacity_curve_has_its_events_its_idealisation_and_its_target():
    curve, figure = first_curve(pushed("n2")), figures(pushed("n2"))["capacity"]()
    near, whole = lines(figure), lines(figure, -1)
    for stage in ("yield", "spalling", "ultimate"):
        points = [(1000 * event.displacement, event.shear) for event in curve.events if event.stage == stage]
        assert whole[stage] == approx(np.array(points))
    assert near["target"][0, 0] == approx(1000 * curve.target)
    assert near["idealised"][-1] == approx(near["target"][0])
    assert figure.axes[0].get_xlim() == approx((0, 2000 * curve.target))


def test_an_elastic_bridge_s_targets_lie_on_their_spectra():
    axes = figures(pushed("pads"))["capacity_spectra"]().axes[0]
    targets = [line.get_xydata()[0] for line in axes.lines if line.get_marker() == "D"]
    assert len(targets) == len(INTENSITIES)
    for (moved, acceleration), spectrum in zip(targets, axes.lines, strict=False):
        assert np.interp(moved, *spectrum.get_data()) == approx(acceleration, rel=0.02)
        assert moved < axes.get_xlim()[1] and acceleration < axes.get_ylim()[1]


def test_the_sequence_shades_what_comes_before_the_target():
    curve = first_curve(pushed("n2"))
    early = [fixed(1000 * event.displacement, 1) for event in curve.events if event.displacement <= curve.target]
    assert 0 < len(early) < len(curve.events)
    assert sorted(re.findall(r'<td class="n early">(.*?)<', html("n2"))) == sorted(early)
    assert "No hinge yields before the target" in html("elastic") and 'class="n early"' not in html("elastic")


def test_senses_are_apart_only_where_they_differ():
    results, curve = pushed("n2"), first_curve(pushed("n2"))
    stronger = with_curves(results, [curve], [replace(curve, shear=1.1 * curve.shear)])
    events = tuple(event._replace(place="other column") for event in curve.events)
    mirrored = with_curves(results, [curve], [replace(curve, events=events)])
    for curves in (shown_curves(results, same_sequence), shown_curves(mirrored)):
        assert [shown.label for shown in curves] == ["uniform ±y"]
    for curves in (shown_curves(stronger), shown_curves(mirrored, same_sequence)):
        assert [shown.label for shown in curves] == ["uniform +y", "uniform −y"]


def test_of_many_modes_the_first_are_drawn_and_all_are_listed():
    curves = [replace(first_curve(pushed("n2")), name=f"mode {i}") for i in range(1, 10)]
    page = Page(pushover_report(with_curves(pushed("n2"), curves, curves)))
    assert "These are 6 of the 9 curves" in page.text and "mode 9 ±y" in page.text
    assert "Mode 6 ±y" in page.drawn and "Mode 7 ±y" not in page.drawn


def test_two_bounds_and_no_piers():
    results, text = pushed("pads"), Page(html("pads")).text
    profiles = lines(figures(results)["deck_profiles"]())
    for bound, cases in results.cases.items():
        label = f"uniform ±x and first-mode ±x, {bound} bound"
        assert f"{label} the deck’s centre of mass {number(1000 * cases[0].curves[0].target)}" in text
        assert profiles[label][:, 1] == approx(1000 * deck_profile(cases[0].response, 0))
    assert "Hinge sequence" not in text
    assert "must be provided for under the action along x alone" in text


def test_a_push_that_fell_short_says_how_far_it_got():
    page = Page(html("short"))
    assert pushed("short").cases["nominal"][0].shortfall in page.text[: page.text.index("The worst of each check")]
    assert "lower bounds" in page.text and "not found not reached" in page.text
    assert "end, short of the target" in page.drawn and "target" not in page.drawn


def test_a_push_that_never_left_gravity_can_be_drawn():
    series = dict.fromkeys(("displacement", "shear", "spectral_displacement", "spectral_acceleration"), np.zeros(1))
    curve = replace(first_curve(pushed("n2")), target=None, events=(), idealised=None, targets={}, **series)
    assert "no hinge yields, as far as the push went" in pushover_report(with_curves(pushed("n2"), [curve], [curve]))


def test_the_comparison_has_the_mean_and_each_method_s_errors():
    text, drawn = Page(pushover_report(compared())).text, lines(figures(compared())["comparison"]())
    assert "mean 100.0 N2 (this report) uniform 90.0 −10.0 5.2 MPA fell short – – IRSA 125.0 +25.0 13.0" in text
    assert "scaled by 1.37" in text and "0.91 to 1.12 times the site’s" in text
    assert list(drawn) == ["history: mean", "N2", "IRSA"]
    assert drawn["history: mean"][:, 1] == approx([20, 60, 100, 60, 20])


def test_unfinished_histories_give_no_mean():
    page = Page(pushover_report(compared(("second collapsed",))))
    assert "There is no mean" in page.text and "history: mean" not in page.drawn
