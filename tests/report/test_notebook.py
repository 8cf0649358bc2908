"""Each result's `figures`, and how it shows itself."""

import dataclasses
import io
import math
import pickle
import subprocess
import sys
from functools import cache
from html.parser import HTMLParser

import matplotlib
import pytest
from matplotlib.figure import Figure

import quakespan
from examples import CIRCLE, RECTANGLE, VIADUCT, one_pier, write_set
from quakespan.analysis.response import Response
from quakespan.cli.verdicts import as_json_content
from quakespan.report.plots.style import MUTED

NAME = "<script>$x$ & \"y'</script>"
PIER = "<img src=x>"
# Some of each result's figures.
FIGURES = {
    "assess": {"bridge", "moment_curvature_s", "modes", "spectra", "displacements", "pier_loops", "utilisations"},
    "check": {"bridge", "spectra", "interaction_s", "utilisations"},
    "design": {"given_section_s", "iterations", "utilisations"},
    "compare": {"profiles_fbd", "spectra"},
    "pushover": {"capacity", "capacity_spectra", "deck_profiles"},
    "study": {"response_img_src_x"},
    "fragility": {"fragility", "spectra"},
    "modal": {"bridge", "modes"},
    "section": {"section", "moment_curvature", "shear_strength"},
}


def bridge(height=8.0):
    found = one_pier(name=NAME, height=height)
    found["site"]["agr_g"] = 0.1
    found["supports"][1]["name"] = PIER
    return found


def section(table=CIRCLE, **options):
    return quakespan.section({"sections": {"s": table}}, "s", 3000, 6, **options)


@pytest.fixture(scope="module")
def result_of(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    records, variants = write_set(folder, 3, duration=2.0), [({PIER: height}, bridge(height)) for height in (7.0, 8.0)]
    commands = {
        "assess": lambda: quakespan.assess(bridge(), records, folder / "out", scale=0.5, jobs=1, confirm=False),
        "check": lambda: quakespan.check(bridge()),
        "design": lambda: result("compare").designs["fbd"],
        "compare": lambda: quakespan.compare(bridge(), "fbd", records, evaluation="as-built", scale=0.5, jobs=1),
        "pushover": lambda: quakespan.pushover(bridge(), "n2", "x", pattern="uniform"),
        "study": lambda: quakespan.study(variants, jobs=1),
        "estimate": lambda: quakespan.study([*variants, ({}, bridge(-1.0))], dry_run=True),
        "fragility": lambda: quakespan.fragility(bridge(), records, stripes=[0.5, 1], highest=1, jobs=1),
        "modal": lambda: quakespan.modal(bridge()),
        "section": section,
    }
    result = cache(lambda command: commands[command]())
    return result


class Shown(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.tags, self.texts, self.html = set(), [], result._repr_html_()
        self.feed(self.html)
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts += filter(None, [data.strip()])


def histories_in(result):
    found = set()

    class Counter(pickle.Pickler):
        def persistent_id(self, held):
            if isinstance(held, Response) and len(held.time) > 100:  # a static method has few states
                found.add(id(held))

    Counter(io.BytesIO()).dump(result)
    return len(found)


@pytest.mark.parametrize("command", FIGURES)
def test_a_result_is_frozen_and_can_be_pickled_drawn_and_shown(result_of, command):
    result = result_of(command)
    shown, copy = Shown(result), pickle.loads(pickle.dumps(result))
    assert FIGURES[command] <= set(result.figures)
    assert (list(copy.figures), repr(copy)) == (list(result.figures), repr(result))
    assert type(copy.figures[min(FIGURES[command])]) is Figure
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.figures = {}
    with pytest.raises(TypeError):
        result.figures["mine"] = Figure()
    assert not any("figures" in key for key in as_json_content(result))

    assert "table" in shown.tags
    assert not shown.tags & {"script", "img", "style"}
    assert FIGURES[command] <= set(shown.texts)
    for key in ("name", "reason", "caveat"):
        assert getattr(result, key, "") in shown.text
    assert set(getattr(result, "warnings", ())) <= set(shown.texts)

    assert histories_in(result) == (1 if command == "assess" else 0)  # the run whose loops are drawn


def test_a_comparison_s_designs_stay_read_only_when_pickled(result_of):
    designs = pickle.loads(pickle.dumps(result_of("compare"))).designs
    assert "utilisations" in designs["fbd"].figures
    with pytest.raises(TypeError):
        designs["ddbd"] = None


def test_a_figure_keeps_the_report_s_style_and_is_the_caller_s_own(result_of):
    figures, settings = result_of("section").figures, {"xtick.labelcolor": "red", "text.usetex": True}
    with matplotlib.rc_context(settings):
        figure = figures["moment_curvature"]
        png, size = figure._repr_png_()
        assert matplotlib.rcParams["text.usetex"]
    assert png.startswith(b"\x89PNG")
    assert 300 < size["width"] < 900
    assert {label.get_color() for label in figure.axes[0].get_xticklabels()} == {MUTED}
    assert figures["moment_curvature"] is not figure
    for kind, start in (("pdf", b"%PDF"), ("svg", b"<?xml")):
        figure.savefig(stream := io.BytesIO(), format=kind)
        assert stream.getvalue().startswith(start)


def test_a_section_s_curve_is_that_of_its_result():
    result = section(RECTANGLE, angle_deg=90)
    (line,) = (curve for curve in result.figures["moment_curvature"].axes[0].lines if "along y" in curve.get_label())
    assert max(line.get_xdata()) == pytest.approx(result.ultimate_curvature, rel=0.01)
    assert max(line.get_ydata()) == pytest.approx(result.peak_moment_knm, rel=0.01)
    assert list(section(RECTANGLE, angle_deg=30).figures) == ["section"]


def test_a_wrong_name_gets_the_right_ones(result_of):
    figures = result_of("modal").figures
    with pytest.raises(KeyError, match="Did you mean modes"):
        figures["mode"]
    with pytest.raises(KeyError, match=r"Choose from: bridge, .*modes"):
        figures[0]
    assert figures.get("absent") is None


def test_a_loaded_assessment_says_how_to_get_its_figures(result_of):
    loaded = quakespan.load(result_of("assess").folder)
    with pytest.raises(KeyError, match="Call `assess` or `verify` again"):
        loaded.figures["spectra"]
    assert loaded.reason in Shown(loaded).text


def test_matplotlib_waits_until_a_figure_is_wanted_and_pyplot_is_never_loaded():
    code = (
        f"import pickle, sys, quakespan; result = quakespan.check({str(VIADUCT)!r})\n"
        "[getattr(quakespan, name) for name in quakespan.__all__], repr(result), pickle.dumps(result)\n"
        "print('matplotlib' in sys.modules)\n"
        "result.figures['spectra']._repr_png_(); print('matplotlib.pyplot' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split() == [b"False"] * 2
    )


def test_the_display_never_flatters_a_verdict(result_of):
    result = dataclasses.replace(result_of("assess"), verdict="pass", caveat="")
    green = "#2b7a4b"
    assert green in Shown(result).html
    assert green not in Shown(dataclasses.replace(result, caveat="Three records.")).html
    assert (
        green not in Shown(dataclasses.replace(result_of("fragility"), verdict="pass", failure_multiple=math.nan)).html
    )
    assert "Not checked: " in Shown(result).text
    assert "1.004" in Shown(dataclasses.replace(result, checks=result.checks.assign(utilisation=1.004))).texts
    unchecked = Shown(dataclasses.replace(result, verdict="incomplete", checks=result.checks.head(0)))
    assert "NO VERDICT" in unchecked.texts
    assert "table" not in unchecked.tags


def test_many_warnings_are_folded_and_none_is_lost(result_of):
    warnings = tuple(f"<b>Warning {i}" for i in range(200))
    result = dataclasses.replace(result_of("assess"), warnings=warnings)
    assert {*warnings, "196 more"} <= set(Shown(result).texts)
    assert "'<b>Warning 2', and 197 more)" in repr(result)


def test_an_estimate_shows_its_counts_and_why_a_variant_is_invalid(result_of):
    found = result_of("estimate")
    shown = Shown(found)
    assert "variants invalid done runs seconds 3 1 0 0" in shown.text
    assert found.reasons[0] in shown.texts
