import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure

from examples import RECTANGLE, ROOT, viaduct
from quakespan.bridge.reader import read_bridge
from quakespan.evaluate.check import Quantity, Step, Term
from quakespan.evaluate.linear.verification import check_linear
from quakespan.report.figures import slugs
from quakespan.report.pages import assessment_report, verification_report
from quakespan.report.tables.calculation_steps import chapters
from quakespan.report.tables.inputs import choice_rows
from quakespan.report.text import fixed, number
from quakespan.report.verification.page import figures
from report.reading import Page, assert_self_contained

QUANTITY = Quantity("9.8.7", "made-up step", "kN", "V_E = M_E/H", unconfirmed="the lever arm")
JOINT = {"depth_m": 2.1, "along_m": 5, "across_m": 6, "fck_mpa": 35, "fyk_mpa": 500, "steel_ratio_along": 0.004}
NEW_KEYS = (
    'a"b 250 3.5 no',  # hoops_outside and accessible
    "<script> abutment 0.00 B 2 × pad at 4 m centres 85",  # ground and joint_movement_mm
    'a"b, base 2.1 1.89 5, 6 35 500 0, 0 0.4, –, –',
    "Resistance of the deck Span SaggingkNm every span 61 000",
    "the most that q may be, along x and y 3, 3",
    "how x, y and z combine srss",
)


def described():
    """Odd names, an oblong section, and every key that only a linear analysis reads."""
    bridge = viaduct() | {"name": "<script>alert(1)</script>"}
    bridge |= {"design": {"behaviour_factor": 3}, "analysis": {"components": "srss", "wave_speed_m_per_s": 500}}
    bridge["deck"]["resistance"] = {"sagging_knm": 61_000}
    bridge["sections"]["<i>wall"] = RECTANGLE
    first, a, b, c, last = bridge["supports"]
    first |= {"name": "<script>", "ground": "B", "joint_movement_mm": 85}
    b |= {"name": 'a"b', "section": "<i>wall", "accessible": False, "base_joint": JOINT}
    b["hoops_outside"] = {"spacing_mm": 250, "beyond_m": 3.5}
    a["name"], c["name"], last["name"] = "$x$", "=1+1", "P_1"
    return bridge


@cache
def checked(case):
    return check_linear(read_bridge(described() if case == "described" else ROOT / "models" / f"{case}.toml"))


@cache
def html(case):
    return verification_report(checked(case))


def test_it_reads_in_the_order_of_a_calculation():
    results, page = checked("viaduct"), html("viaduct")
    titles = re.findall(r"<h2><span>\d+</span>(.*?)</h2>", page)
    ending = ["Interaction diagrams", "Checks", "Assumptions", "National values"]
    assert titles == ["The bridge", "Sections", *results.steps["nominal"], *ending]
    assert page.count("<svg") == len(figures(results))


@pytest.mark.parametrize("case", ["viaduct", "isolated", "described"])
def test_every_rule_and_demand_is_there(case):
    results, text = checked(case), Page(html(case)).text.lower()
    for quantity in {
        step.quantity for by_title in results.steps.values() for steps in by_title.values() for step in steps
    }:
        assert f"{quantity.name} {quantity.clause}".lower() in text
    for check in results.checks:
        assert check.rule.name.lower() in text
        pair = " ".join(f"{number(check.demand)} {number(check.capacity)}".split())
        assert check.verdict == "not-checked" or pair in text
    assert not re.search(r"\b(nan|inf)\b", text)
    assert_self_contained(html(case))


def test_nothing_is_said_that_holds_only_for_response_histories():
    text = Page(html("isolated")).text + Page(html("described")).text
    for part in ("cracked stiffness", "whole action", "Hinges of section", "range for scaling", "Delay"):
        assert part not in text


def test_a_step_shows_all_that_it_carries_at_each_bound():
    def steps(moment, note):
        return {"A chapter": (Step(QUANTITY, "P1", "base", moment / 8, (Term("M_E", moment, "kNm"),), note),)}

    by_bound = {"lower": steps(1000.0, "Mind the gap."), "upper": steps(1500.0, "")}
    assert (
        "A chapter Made-up step 9.8.7 VE = ME/H unconfirmed Not compared with the standard’s text: the lever arm. "
        "Bound ME, kNm Value, kN P1, base lower Mind the gap. 1000 125.0 P1, base upper 1500 187.5"
    ) in Page(verification_report(replace(checked("isolated"), steps=by_bound))).text


def test_equal_neighbours_share_a_row_and_a_long_table_keeps_its_extremes():
    def lines(values):
        steps = [Step(QUANTITY, f"P{i}", "", value) for i, value in enumerate(values)]
        return [(line.label, *line.cells) for line in chapters({"": {"": steps}})[""][0].lines]

    assert lines([2.0, 2.0, math.inf]) == [("P0; P1", "2"), ("P2", "∞")]
    long = lines([(7 * i) % 300 for i in range(300)])
    assert len(long) == 20 and {("P0", "0"), ("P257", "299")} <= set(long)


def test_very_many_checks_of_one_rule_are_all_listed_and_the_worst_in_full():
    results = checked("viaduct")
    flexure = next(check for check in results.checks if check.rule.name == "flexure")
    many = [replace(flexure, member=f"Q{i}", demand=i, utilisation=i / 400, verdict="pass") for i in range(200)]
    text = Page(verification_report(replace(results, checks=tuple(many)))).text
    assert "The other 188" in text and "Q40, base 0.10" in text and "Q199, base Ex" in text


def test_the_decks_demands_share_one_table():
    demands = [check.demand for check in checked("viaduct").checks if check.title.endswith("span 2")]
    cells = r" \(\d\) ".join(" ".join(number(demand).split()) for demand in demands)
    assert len(demands) == 6 and re.search(f"deck, span 2 {cells}", Page(html("viaduct")).text)


def test_the_main_mode_lies_on_its_design_spectrum():
    results = checked("viaduct")
    period, q = results.structure.modes.dominant(1), results.analyses["nominal"].effects.behaviours[1].q
    expected = 0.24 * 9.80665 * 1.15 * 2.5 / q * 0.6 / period
    lines = {line.get_label(): line.get_xydata() for line in figures(results)["spectra"]().axes[1].lines}
    assert lines["main mode"][0] == pytest.approx((period, expected), rel=2e-3)
    assert np.interp(period, *lines["design"].T) == pytest.approx(expected, rel=2e-3)
    assert re.search(rf"y 1 {fixed(period, 3)} \S+ \S+ {fixed(expected, 3)}", Page(html("viaduct")).text)


def test_the_worst_point_of_a_diagram_is_that_of_the_check():
    results = checked("described")
    worst = max(
        (c for c in results.checks if c.rule.name == "flexure" and c.member == 'a"b'), key=lambda c: c.utilisation
    )
    both = figures(results)["interaction_i_wall"]().axes[2]
    point = next(line for line in both.lines if line.get_label() == "worst").get_xydata()[0]
    assert 1000 * np.hypot(*point) == pytest.approx(worst.demand)
    x, y = both.lines[2].get_data()
    radius = np.interp(np.arctan2(point[1], point[0]), np.arctan2(y, x), np.hypot(x, y))
    assert 1000 * radius == pytest.approx(worst.capacity, rel=0.01)


def test_figures_have_stable_names():
    found = figures(checked("viaduct"))
    names = ["bridge", "section_column", "spectra", "modes", "displacements", "interaction_column", "utilisations"]
    assert list(found) == names and isinstance(found["displacements"](), Figure)
    assert list(slugs(["A b", "a-b", "橋", "a_b_2"]).values()) == ["a_b", "a_b_2", "unnamed", "a_b_2_2"]


def test_odd_names_stay_text():
    page = Page(html("described"))
    assert set(page.drawn) >= {"<script>", "$x$", 'a"b', "=1+1", "P_1"}
    assert "<script>alert(1)</script>" in page.text and "“<i>wall”" in page.text
    assert "<var>P</var>" not in html("described")


def test_the_new_keys_are_stated_in_both_reports(results_of):
    assessed = replace(results_of("one span"), demands={}, sample=None, checks=())
    assessment = assessment_report(replace(assessed, structure=checked("described").structure))
    for text in (Page(html("described")).text, Page(assessment).text):
        for part in NEW_KEYS:
            assert part in text


def test_the_choices_leave_out_the_tables_of_other_design_methods():
    bridge = read_bridge(viaduct() | {"design": {"levels": [{"drift": 0.02}], "locked_in": True}})
    rows = {row.label: row.value for row in choice_rows(bridge, everything=True)}
    assert rows["moves with the soil around it"] == "yes" and max(map(len, rows.values())) < 30
