import math
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import jinja2
import matplotlib
import numpy as np
import pytest

from examples import made_up_rule
from quakespan.bridge.site import Site
from quakespan.evaluate.check import Check, Term
from quakespan.evaluate.history.combine import collapse_checks
from quakespan.evaluate.verdict import Judgement
from quakespan.report.assessment.page import figures
from quakespan.report.pages import assessment_report
from quakespan.report.template_cache import template_cache
from report.reading import Page, assert_self_contained

CASES = ["viaduct", "one span", "long curve", "river", "oddly named"]
CHECK = Check(
    rule=made_up_rule("9.8.7", "made-up rule", "kN", "V_E ≤ V_Rd,s", unconfirmed="the lever arm"),
    member="P2",
    place="top",
    demand=123.4,
    capacity=567.8,
    utilisation=0.2173,
    verdict="pass",
    basis="mean of 2 motions",
    by_motions=True,
    governing="north at 4.56 s",
    terms=(Term("θ_p,u", 0.03141, "rad"),),
    cases=(("north", 135.7, 0.24), ("south", 111.1, 0.19)),
    note="Mind the gap.",
)


def page_of(results, **changes):
    return Page(assessment_report(replace(results, **changes)))


def test_it_leads_with_the_verdict_and_what_limits_it(results_of):
    left_out = Check(made_up_rule("5.8", "sliding", ""), "footings", made=False)
    text = page_of(
        results_of("one span"),
        judgement=Judgement("pass", "The reason.", CHECK),
        caveat="The caveat.",
        warnings=("The warning.",),
        checks=(CHECK, replace(left_out, note="The omission.")),
    ).text
    parts = ["PASS", "The reason.", "The caveat.", "1 pass, 0 fail, 1 not checked", "The warning.", "The omission."]
    places = [text.index(part) for part in (*parts, "Elevation")]
    assert places == sorted(places)


def test_a_check_shows_all_that_it_carries(results_of):
    html = assessment_report(replace(results_of("one span"), checks=(CHECK,)))
    text = Page(html[html.index("<article") :]).text
    for part in (
        "Made-up rule 9.8.7",
        "VE ≤ VRd,s",
        "unconfirmed Not compared with the standard’s text: the lever arm.",
        "Mind the gap.",
        "P2, top mean of 2 motions 123.4 567.8 0.22 pass",
        "north at 4.56 s: θp,u = 0.03141 rad",
        "north south P2, top 135.7 0.24 111.1 0.19",
    ):
        assert part in text
    assert "<var>θ</var><sub>p,u</sub> = 0.03141" in html


@pytest.mark.parametrize("case", CASES)
def test_every_check_and_assumption_is_there(case, results_of, html_of):
    results, html = results_of(case), html_of(case)
    text = Page(html).text
    assert results.judgement.reason in text
    for check in results.checks:
        assert f"{check.member}{check.title.removeprefix(check.rule.name)} {check.basis}".strip() in text
    assert html[html.index('id="assumptions"') :].count("<li>") == len(results.assumptions)
    assert f"NumPy {np.__version__}" in text
    assert not re.search(r"\b(nan|inf|None)\b", text)


@pytest.mark.parametrize("case", CASES)
def test_it_refers_to_nothing_outside_itself(case, html_of):
    assert_self_contained(html_of(case))


@pytest.mark.parametrize("case", ["viaduct", "river"])
def test_it_draws_each_of_its_named_figures(case, results_of, html_of):
    names = figures(results_of(case))
    assert html_of(case).count("<svg") == len(names)
    assert set(names) >= {"bridge", "section_column", "moment_curvature_column", "modes", "spectra", "pier_loops"}


def test_odd_names_stay_text(html_of):
    page = Page(html_of("oddly named"))
    assert set(page.drawn) >= {"<script>", "$x^2$", 'a"b', '橋 id="q', "P_1"}
    for name in ("<script>alert(1)</script>", "<img src=x>", "$\\frac$", "“<i>wall”", "“<u>pot”", "P_1, bearing 1"):
        assert name in page.text
    assert "<var>P</var>" not in html_of("oddly named")


def test_the_input_is_stated(html_of):
    text = Page(html_of("oddly named")).text
    for part in ("agR 0.24 g", "TB, TC, TD 0.2, 0.6, 2 s", "along the deck 1818 kN/m", "(set by the file) 1.5"):
        assert part in text


@pytest.mark.parametrize(
    ("spectrum", "stated"),
    [
        ({"tabulated": {"periods_s": [0, 0.2, 0.6, 4], "horizontal_g": [0.2, 0.5, 0.5, 0.05]}}, "Tabulated spectrum"),
        ({"second_generation": {"s_alpha_g": 0.6, "s_beta_g": 0.2, "f_alpha": 1.2, "f_beta": 1.8}}, "plateau 0.6 g"),
    ],
)
def test_a_site_with_its_own_spectrum(results_of, spectrum, stated):
    results = results_of("one span")
    bridge = results.structure.bridge.model_copy(update={"site": Site(ground="B", **spectrum)})
    text = page_of(results, structure=replace(results.structure, bridge=bridge)).text
    assert stated in text and "agR" not in text


def test_a_long_table_of_ordinates_is_thinned_but_keeps_its_peak_and_its_ends(results_of):
    results, periods = results_of("one span"), np.linspace(0, 4, 401)
    values = np.interp(periods, [0, 0.2, 0.36, 0.37, 0.38, 1, 4], [0.2, 0.5, 0.5, 0.777, 0.5, 0.3, 0.031])
    site = Site(ground="B", tabulated={"periods_s": periods.tolist(), "horizontal_g": values.tolist()})
    bridge = results.structure.bridge.model_copy(update={"site": site})
    text = page_of(results, structure=replace(results.structure, bridge=bridge)).text
    for part in ("Period, s 0 0.09", "Horizontal, g 0.2 0.335", " 0.777 ", " 0.031 ", "48 of its 401 periods"):
        assert part in text
    assert "Vertical, g" not in text


def test_a_layout_is_tabulated(html_of):
    page = Page(html_of("river"))
    for part in (
        "A1 to <b>$x$ 25.00 6.5 4.2 48 10 1.2 15 3.2 100 <b>$x$ to A2 30.00 6.5 4.2 48 10 1.2 17",
        "pier 25.00 30 joint, with bearings 0.8 m to each side each span: 2 × pad at 7 m centres",
        # The chord of 55 m at a radius of 100 m, over 500 m/s.
        "A2 abutment 55.00 – 2 × pad at 4 m centres 0 0 0.109",
        "8.00 2 at 7 m centres top: light base: column fixed, fixed 2.4 × 1.5 × 9 0.5·EI, 30 MPa 5 3.14, 3.14",
        "<b>$x$ 1000 rigid rigid rigid 20 000 rigid 0 5",
        "slope 4 %",
        "relative to the ground under its own support",
        "The scaled vertical components",
        "travels towards +x at 500 m/s",
        "Between Peak x Final x Peak y Final y Peak z Final z",
    ):
        assert part in page.text
    assert set(page.drawn) >= {"Developed elevation", "<b>$x$, skew 30°", "<b>$x$, column 2", "joint"}
    assert not re.search(
        r"[a-z]\.[A-Z][a-z]* ", page.text[page.text.index("General arr") : page.text.index("Chainage")]
    )


def test_a_plain_bridge_has_none_of_that(html_of):
    page = Page(html_of("viaduct"))
    for part in (
        "Skew",
        "Delay",
        "Foundations",
        "Added mass",
        "Sections along",
        "scaled vertical",
        "Developed",
        "Final x",
    ):
        assert part not in page.text
    assert "vertical components" not in page.drawn


def test_a_collapse_names_its_first_record_and_no_worst(results_of):
    results = results_of("viaduct")
    fallen = SimpleNamespace(member="P1", cause="it fell", time=1.0)
    checks = tuple(collapse_checks([replace(run, collapse=fallen) for run in results.runs]))
    html = assessment_report(replace(results_of("one span"), checks=checks))
    assert "First to collapse, first" in html and "Worst case" not in html


def test_a_bridge_without_piers_has_no_part_on_them(html_of):
    text = Page(html_of("one span")).text
    assert "NO VERDICT" in text and "There is no design value" in text
    assert "Sections and hinges" not in text and "Shear at a column" not in text


def test_utilisations_that_are_not_finite(results_of):
    unknown = replace(CHECK, member="A1", demand=math.nan, utilisation=math.nan, verdict="not-checked")
    endless = replace(CHECK, member="A2", utilisation=math.inf, verdict="fail", cases=(("north", 1.0, math.inf),))
    page = page_of(results_of("one span"), checks=(unknown, endless, CHECK))
    assert "9.8.7 A2, top 123.4 567.8 kN ∞ fail 1 of 3" in page.text
    assert "A1, top mean of 2 motions – 567.8 – not checked" in page.text
    assert "off the scale" in page.drawn


def test_runs_without_a_response(results_of):
    results = results_of("viaduct")
    runs = tuple(replace(run, status="crashed", message="<b>last words") for run in results.runs)
    text = page_of(results, runs=runs, demands={}, sample=None, checks=()).text
    assert "3 crashed" in text and "<b>last words" in text and "No run gave a response." in text


def test_a_collapsed_run_is_marked(results_of):
    results = results_of("viaduct")
    page = page_of(results, runs=(replace(results.runs[0], status="collapsed"), *results.runs[1:]), sample=None)
    assert "motions up to collapse" in page.drawn and "lower bounds" in page.text


def test_a_thousand_records_make_a_short_page_that_keeps_the_worst(results_of):
    results, names = results_of("one span"), [f"r{i}" for i in range(1000)]
    runs = [replace(results.runs[0], record=name) for name in names]
    runs[987] = replace(runs[987], status="timed-out", message="It took too long.")
    warnings = tuple(f"{name} drifts." for name in names)
    motions = tuple(replace(results.records.motions[0], name=name) for name in names)
    spectra, factors = results.scaling.srss * np.linspace(1, 2, 1000)[:, None], (1.0,) * 1000
    html = assessment_report(
        replace(
            results,
            runs=tuple(runs),
            records=replace(results.records, motions=motions, warnings=warnings),
            warnings=(*warnings, "About the model."),
            scaling=replace(results.scaling, srss=spectra, factors=factors, vertical_factors=factors),
            demands={name: results.demands["only"] for name in names if name != "r987"},
            checks=(replace(CHECK, cases=tuple((name, 1.0, i % 700 / 100) for i, name in enumerate(names))),),
        )
    )
    text = Page(html).text
    assert len(html) < 200_000
    assert "It took too long." in text and "worst 8 of 1000 cases" in text and "r6991.000 6.99" in text
    assert text.index("About the model.") < text.index("Elevation") < text.index("r999 drifts.")


def test_the_callers_matplotlib_settings_neither_matter_nor_change(results_of, html_of):
    expected = html_of("one span")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30, "svg.fonttype": "path"}):
        before = matplotlib.rcParams.copy()
        assert assessment_report(results_of("one span")) == expected
        assert dict.__eq__(matplotlib.rcParams, before)


def test_matplotlib_is_loaded_only_on_demand_and_pyplot_never():
    code = (
        "import sys, quakespan.report.pages; print('matplotlib' in sys.modules); "
        "import quakespan.report.assessment.page; "
        "print('matplotlib' in sys.modules, 'matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["False", "True", "False"]


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_a_browser_loads_it_without_complaint(html_of, tmp_path):
    file = tmp_path / "report.html"
    file.write_text(html_of("oddly named"), encoding="utf-8")
    quiet = ("gpu", "quic", "background-networking", "component-update", "sync")
    flags = ["--headless", "--no-first-run", "--enable-logging=stderr", *(f"--disable-{name}" for name in quiet)]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = ["chromium", *flags, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", file.as_uri()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)
    page = Page(done.stdout)
    assert "CONSOLE" not in done.stderr
    assert "script" not in page.tags and "$x^2$" in page.drawn and "Versions used" in page.text


def test_the_quick_axes_draw_just_what_matplotlibs_own_do(results_of, html_of, monkeypatch):
    def drawing(html):
        return re.sub(r"</?g>", "", html)

    quick = html_of("viaduct")
    monkeypatch.setattr("quakespan.report.plots.svg.use_quick_axes", lambda figure: None)
    assert drawing(assessment_report(results_of("viaduct"))) == drawing(quick)


def test_a_damaged_or_absent_cache_of_templates_stops_no_report(tmp_path, monkeypatch):
    def filled():
        loader = jinja2.DictLoader({"page": "{{ 6 * 7 }}"})
        return jinja2.Environment(loader=loader, bytecode_cache=template_cache()).get_template("page").render()

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert filled() == "42"
    (file,) = tmp_path.rglob("*.cache")
    file.write_bytes(file.read_bytes()[:20])
    assert filled() == "42"
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "absent"))
    assert filled() == "42"
