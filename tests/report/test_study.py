"""The page of a parametric study, from outcomes made by hand."""

import math
from itertools import product

import numpy as np
import pytest

from quakespan.report.pages import study_report
from quakespan.report.study import page as study
from quakespan.studies.parametric.outcome import StudyOutcome, VariantResult
from quakespan.studies.parametric.study_file import StudyPlan
from quakespan.studies.parametric.summary import VariantSummary
from report.reading import Page, assert_self_contained

HEIGHT, GROUND = "<script>", "$x$ a_g"
GROUNDS = ("=1+1", 'a"b')
ASSESSED = StudyPlan.model_validate({"analysis": {"records": "<i>set"}})


def judged(used, **rest):
    quantities = [("P1", "deck_disp_x", "m"), ("P2", "deck_disp_x", "m"), ("bridge", "period_x", "s")]
    verdict, values = "fail" if used > 1 else "pass", [used / 10, used / 20, 0.8]
    return VariantSummary(verdict, "Governing: P_1.", "", "P_1, shear", used, (), quantities, values, **rest)


def short(verdict, reason, used, status):
    """Its utilisations are lower bounds."""
    quantities, runs = [("P1", "shear_utilisation", "-"), ("bridge", "period_x", "s")], [["r", status]]
    return VariantSummary(verdict, reason, utilisation=used, quantities=quantities, values=[0.1, 0.8], runs=runs)


def outcome(rows, plan=ASSESSED):
    return StudyOutcome("<b>$x$", plan, [VariantResult(i, *row) for i, row in enumerate(rows, 1)])


def grid():
    summaries = [
        *(judged(0.5), judged(0.8)),
        *(judged(0.9), short("incomplete", "1 of 7 runs did not <finish>.", math.nan, "timed-out")),
        *(judged(1.4), judged(1.6)),
        *(VariantSummary("invalid", "It is <too> tall."), short("fail", "P1 collapses.", math.inf, "collapsed")),
    ]
    places = product((6.0, 8.0, 10.0, 12.0), GROUNDS)
    return outcome(({HEIGHT: h, GROUND: g}, "", result) for (h, g), result in zip(places, summaries, strict=True))


def hypercube(count, parameters):
    values = np.random.default_rng(1).uniform(0.5, 1.5, (count, parameters)).round(5).tolist()
    return outcome(({f"p{i}": value for i, value in enumerate(row)}, "", judged(row[0])) for row in values)


def panels(found, name):
    return {axes.get_title(): axes for axes in study.figures(found)[name]().axes}


def lines(axes):
    return {line.get_label(): line for line in axes.lines}


@pytest.fixture(scope="module")
def html():
    return study_report(grid())


def test_the_page_counts_lists_and_explains(html):
    text = Page(html).text
    for part in (
        "SOME FAIL Of 8 variants: 3 pass, 3 fail, 1 with no verdict, 1 invalid.",
        "As given 3 3 1 1 8",
        "under the set <i>set, scaled to clause 3.2.3",
        f"{HEIGHT} 4 6; 8; 10; 12",
        f"{HEIGHT} 8 pass 10 fail 3, 5 {GROUND} = =1+1 P_1, shear",
        "4 no verdict 1 of 7 runs did not <finish>.",
        "7 invalid It is <too> tall.",
        "5 10 =1+1 fail 1.40 P_1, shear",
        '4 8 a"b no verdict unfinished',
        '8 12 a"b collapse collapse',
    ):
        assert part in text


def test_names_stay_text_and_the_page_stands_alone(html):
    assert set(Page(html).drawn) >= {HEIGHT, GROUND, *GROUNDS, f"{GROUND} = =1+1"}
    assert "<h1>&lt;b&gt;$x$</h1>" in html and html.count("<svg") == len(study.figures(grid())) == 3
    assert_self_contained(html)


def test_a_line_has_the_greatest_of_the_members_and_breaks_where_there_is_none():
    found = panels(grid(), "response_script")
    assert list(found) == ["Governing utilisation", "Deck displacement x (mm)", "Period x (s)"]
    axes = found["Deck displacement x (mm)"]
    drawn = lines(axes)
    assert drawn[f"{GROUND} = =1+1"].get_ydata() == pytest.approx([50, 90, 140, math.nan], nan_ok=True)
    assert drawn[f'{GROUND} = a"b'].get_ydata() == pytest.approx([80, math.nan, 160, math.nan], nan_ok=True)
    strip = {text.get_text(): text.get_position()[1] for text in axes.get_yticklabels()}["none"]
    assert strip > 160 and all(drawn[label].get_ydata() == [strip] for label in ("collapse", "no verdict", "invalid"))
    assert len({drawn[label].get_marker() for label in ("pass", "fail", "collapse", "no verdict", "invalid")}) == 5
    assert lines(found["Period x (s)"])["collapse"].get_ydata() == [0.8]


def test_the_map_puts_each_verdict_at_its_parameters():
    drawn = lines(panels(grid(), "verdict_map")["Verdicts"])
    assert drawn["pass"].get_xydata().tolist() == [[6, 0], [6, 1], [8, 0]]
    assert drawn["collapse"].get_xydata().tolist() == [[12, 1]]


def test_each_design_method_has_a_line_and_a_refusal_has_no_number():
    rows = [({"h": h}, method, judged(h / k)) for h in (6, 8) for method, k in (("fbd", 10), ("ddbd", 8))]
    rows[-1] = ({"h": 8}, "ddbd", VariantSummary("fail", "No steel is enough."))
    found = outcome(rows, StudyPlan(design=("fbd", "ddbd")))
    drawn = lines(panels(found, "response_h")["Governing utilisation"])
    assert drawn["fbd"].get_ydata().tolist() == [0.6, 0.8]
    assert drawn["ddbd"].get_ydata() == pytest.approx([0.75, math.nan], nan_ok=True)
    text = Page(study_report(found)).text
    assert "Designed by ddbd 1 1 0 0 2" in text and "4 8 ddbd fail no design" in text and "No steel is enough." in text


def test_a_push_that_fell_short_shows_no_utilisation():
    plan = StudyPlan.model_validate({"analysis": {"pushover": "n2", "direction": "y"}})
    bound = VariantSummary(
        "fail", "The push stopped.", "", "P1, shear", 1.23, (), [("P1", "shear_utilisation", "-")], [1.23]
    )
    text = Page(study_report(outcome([({}, "", judged(0.5)), ({}, "", bound)], plan))).text
    assert "pushed along y" in text and "2 fail fell short" in text and "1.23" not in text
    assert "Response against the variant’s number" in text


def test_an_infinite_utilisation_is_off_the_scale():
    axes = panels(outcome([({}, "", judged(0.5)), ({}, "", judged(math.inf))]), "response_variant")
    axes = axes["Governing utilisation"]
    assert axes.get_yticklabels()[-1].get_text() == "higher"
    assert lines(axes)["fail"].get_ydata() == [axes.get_yticks()[-1]]


def test_a_study_with_nothing_valid_has_a_page():
    text = Page(study_report(outcome([({"h": h}, "", VariantSummary("invalid", "Too low.")) for h in (-1, -2)]))).text
    assert "NO VERDICT" in text and "1, 2 invalid Too low." in text


def test_a_large_hypercube_gives_ranges_and_a_sample_that_keeps_the_extremes():
    found = hypercube(1500, 5)
    html, used = study_report(found), [variant.summary.utilisation for variant in found.variants]
    text, passing = Page(html).text, [value for value in used if value <= 1]
    assert f"p0 {min(passing):g} to {max(passing):g} {min(set(used) - set(passing)):g} to {max(used):g}" in text
    assert "first 100 of 1500 variants" in text and "of 1500 shown" in text and len(html) < 1.2e6
    drawn = lines(panels(found, "response_p1")["Governing utilisation"])
    assert drawn["fail"].get_linestyle() == "None" and len(drawn["fail"].get_ydata()) < 400
    assert (drawn["pass"].get_ydata().min(), drawn["fail"].get_ydata().max()) == (min(used), max(used))
