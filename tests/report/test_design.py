import math
import re
from dataclasses import replace
from functools import cache

import pytest

from examples import VIADUCT
from quakespan.bridge.reader import read_bridge
from quakespan.designs.force_based import design_by_force
from quakespan.designs.outcome import DesignOutcome, IterationValue
from quakespan.designs.quantities import steel_quantities
from quakespan.evaluate.check import Quantity, Step, Term
from quakespan.evaluate.verdict import Judgement
from quakespan.report.design.page import figures
from quakespan.report.pages import design_report
from quakespan.report.text import fixed
from report.reading import Page, assert_self_contained


@cache
def designed():
    return design_by_force(read_bridge(VIADUCT))


def titles(html):
    return re.findall(r"<h2><span>\d+</span>(.*?)</h2>", html)


def test_a_design_stands_beside_the_file_and_is_followed_by_its_calculation():
    html = design_report(designed())
    text, rows = Page(html).text, steel_quantities(designed().bridge)
    assert titles(html)[:3] == ["Reinforcement", "Iterations", "The bridge"] and "Capacity design" in titles(html)
    for row in rows:
        chosen = row.reinforcement.replace(";", "")
        ratios = f"{fixed(100 * row.rho_l, 2)} {fixed(100 * row.rho_w, 2)} {designed().governed_by[row.pier]}"
        assert f"{row.pier} 40 Ø32, spiral Ø20 at 75 mm 1.02 0.89 {chosen} {ratios}" in text
    assert " ".join(fixed(sum(row.total_kg for row in rows), 0).split()) in text
    assert html.count("<svg") == len(figures(designed()))
    assert_self_contained(html)


def test_a_refusal_has_its_reason_and_its_history_and_no_checks():
    members = ("<script>", "$x$", 'a"b', "=1+1", "_pier", "")
    history = [
        IterationValue(i, name, "$drift$", math.inf if i == 2 else i / 10, "%") for i in (1, 2, 3) for name in members
    ]
    refusal = DesignOutcome(
        "fbd", read_bridge(VIADUCT), None, Judgement("fail", "P1 is <too> thin.", None), tuple(history)
    )
    html = design_report(refusal)
    page = Page(html)
    assert "NO DESIGN P1 is <too> thin." in page.text and "Chosen" not in page.text and "0 checks" not in page.text
    assert titles(html) == ["What the file gave", "Iterations"]
    assert set(page.drawn) >= {*members[:-1], "bridge", "$drift$ (%)"}
    assert_self_contained(html)


def test_the_history_has_a_panel_for_each_quantity_and_a_line_for_each_member():
    panels = {axes.get_title("left"): axes for axes in figures(designed())["iterations"]().axes}
    assert len(panels) == len({row.quantity for row in designed().history})
    expected = [row.value for row in designed().history if row[1:3] == ("P2", "steel ratio")]
    assert panels["Steel ratio (%)"].lines[1].get_ydata() == pytest.approx(expected)


def test_another_method_brings_its_own_working():
    step = Step(Quantity("", "target displacement", "m", "Δ_d = μ·Δ_y"), "P1", "", 0.216, (Term("μ", 4.0),))
    other = replace(designed(), method="ddbd", verification=None, steps={"Target": (step,)}, assumptions=("So be it.",))
    html = design_report(other)
    assert titles(html)[2:] == ["Target", "Displacements of the deck", "Checks", "Assumptions", "National values"]
    for part in ("Δd = μ·Δy μ Value, m P1 4 0.216", "So be it.", "Flexure 5.6.3.1", "Chosen: P1"):
        assert part in Page(html).text
    assert_self_contained(html)
