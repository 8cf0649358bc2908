"""The page of a fragility analysis, from runs made by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from quakespan.analysis.history.collapse import Collapse
from quakespan.analysis.history.runs import RunSummary
from quakespan.evaluate.verdict import Judgement
from quakespan.report.fragility import page as fragility
from quakespan.report.fragility.margin import failure_multiple
from quakespan.report.pages import fragility_report
from quakespan.studies.fragility.curves import FragilityAnalysis, fit_curve
from quakespan.studies.fragility.ida_points import IdaPoint
from quakespan.studies.fragility.margin import SafetyMargin
from report.reading import Page, assert_self_contained

PIER = "<script>"
YIELDS = {"<img src=x>": 0.7, "$x$": 0.9, "=1+1": 1.2, 'a"b': 1.6, "_last": 2.5}  # each record's capacity
SHORT = {("<img src=x>", 4.0): "collapsed", ("_last", 2.0): "timed-out"}
TARGETS = [(None, "yield"), (None, "spalling"), (None, "collapse"), (PIER, "yield"), (PIER, "spalling")]


def shot(record, multiple):
    status = SHORT.get((record, multiple), "completed")
    fall = Collapse(PIER, "drift", 0, 1.0) if status == "collapsed" else None
    run = RunSummary(record, status, multiple, 1.0, None, 1, 0, True, False, "<why>", "", fall)
    return IdaPoint(
        record, multiple, [run], {(PIER, "yield"): multiple / YIELDS[record], (PIER, "spalling"): multiple / 9}
    )


def margin(multiple=1.25):
    trials = {0.5: Judgement("pass", "It holds.", None), 1.0: Judgement("pass", "It still holds.", None)}
    return SafetyMargin(
        multiple, None, "It fails at <P1>.", trials | {2.0: Judgement("incomplete", "Unknown.", None)}, ()
    )


def analysed(results, method="ida", intensity="design"):
    ida_points = {name: [shot(name, multiple) for multiple in (0.5, 1.0, 2.0, 4.0)] for name in YIELDS}
    at_design = {name: 1.0 if intensity == "design" else 0.3 + 0.02 * i for i, name in enumerate(YIELDS)}
    curves = [fit_curve(target, ida_points, at_design, method) for target in TARGETS]
    given = (results.structure, results.records, results.scaling, method, intensity, at_design)
    return FragilityAnalysis(*given, [point for each in ida_points.values() for point in each], curves, margin())


@pytest.fixture(scope="module")
def results(results_of):
    return results_of("one span")


def lines(found, name):
    return {line.get_label(): line for line in fragility.figures(found)[name]().axes[0].lines}


def test_the_page_has_the_headline_the_fits_and_what_is_missing(results):
    found = analysed(results)
    html, curve = fragility_report(found), found.curves[0]
    page, (low, high, least, most) = Page(html), curve.fitted.bounds
    fit = f"{curve.fitted.median:#.3g} {low:#.3g} to {high:#.3g} {curve.fitted.beta:.3f} {least:.3f} to {most:.3f}"
    for part in (
        "1.25 × It fails at <P1>.",
        "1 pass – It still holds. 2 no verdict – Unknown.",
        f"The bridge yield {fit} 5 of 5 1 {curve.cautious.median:#.3g}",
        "spalling No curve. Reached in no run; the strongest that shows it is at 4. 0 of 5",
        "Of 20 runs, 18 reached the end, 1 ended in a collapse and 1 did not finish",
        "_last 2 timed out <why>",
    ):
        assert part in page.text
    assert set(page.drawn) >= {*YIELDS, f"At {PIER}", "No curve:", "unfinished", "design earthquake"}
    assert html.count("<svg") == len(fragility.figures(found)) == 4
    assert_self_contained(html)


def test_the_curve_is_the_fit_and_the_points_are_the_capacities(results):
    found = analysed(results)
    drawn, curve = lines(found, "fragility"), found.curves[0]
    for label, fit in (("yield", curve.fitted), ("yield, cautious", curve.cautious)):
        assert np.interp(fit.median, *drawn[label].get_data()) == pytest.approx(0.5)
    x, y = drawn["yield, observed"].get_data()
    assert x == pytest.approx([0.7, 0.9, 1.2, 1.6, 2.5]) and y == pytest.approx([0.1, 0.3, 0.5, 0.7, 0.9])
    assert drawn["design earthquake"].get_xdata() == [1, 1]


def test_a_stripe_counts_no_unfinished_run_as_a_survival(results):
    found = analysed(results, "stripes", "pga")
    x, y = lines(found, "fragility")["yield, observed"].get_data()
    assert y.tolist() == [0, 0.4, 1, 1] and x[1] == pytest.approx(math.prod(found.at_design.values()) ** 0.2)
    text = Page(fragility_report(found)).text
    assert "design earthquake: 0.5, 1, 2, 4." in text and "from 0.300 to 0.380 g" in text


def test_a_run_that_fell_short_breaks_its_line_and_is_marked(results):
    drawn = lines(analysed(results), "ratios")
    assert drawn["_last"].get_ydata() == pytest.approx([0.2, 0.4, math.nan, 1.6], nan_ok=True)
    assert list(drawn["unfinished"].get_xdata()) == [2] and list(drawn["collapse"].get_xdata()) == [4]


@pytest.mark.parametrize(
    ("multiple", "text"),
    [(0.24171, "0.242 ×"), (0.9996, "0.9996 ×"), (math.nan, "not known"), (0.0, "< 0.5 ×"), (math.inf, "> 2 ×")],
)
def test_the_multiple_claims_no_more_than_the_trials_show(multiple, text):
    assert failure_multiple(margin(multiple)) == text


def test_an_unknown_multiple_does_not_look_like_a_pass(results):
    found = analysed(results)
    html = fragility_report(replace(found, margin=margin(math.nan), curves=found.curves[:1]))
    assert '<div class="verdict incomplete">' in html and "not known" in html
