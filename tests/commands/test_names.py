"""Whatever a user names a thing, the name stays text in every file, changes no number, and is never a path."""

import ast
import csv
import json
import re
import subprocess
import sys
import tomllib
from html.parser import HTMLParser

import pytest
from pytest import approx

import quakespan
from examples import CIRCLE, PAD, one_pier, write_bridge, write_set
from quakespan import InputError, records

NAMES = ("<script>alert(1)</script>", "=1+1", "../x", '$x$ a"b """\\')
PLAIN = tuple("ABCD")
TITLE = "=1+1 " + " ".join(NAMES) + " $\\frac$"


def named(names, title=TITLE):
    """Three short spans, in which each name is a support's and a bearing's, and each pier's is its section's too."""
    bridge = one_pier(name=title, sections=dict.fromkeys(names[1:-1], CIRCLE), bearings=dict.fromkeys(names, PAD))
    bridge["deck"] |= {"spans_m": [20.0] * 3, "resistance": {"torsion_knm": 9000}}
    bridge["site"]["agr_g"] = 0.1
    bridge["supports"] = [
        {"name": name, "type": "abutment", "bearings": {"use": name, "count": 2, "spacing_m": 1.2}} for name in names
    ]
    for pier in bridge["supports"][1:-1]:
        pier |= {"type": "pier", "height_m": 6.0, "section": pier["name"]}
    return bridge


def named_set(folder, names):
    file = write_set(folder, len(names), pga_g=0.1, duration=3.0)
    with file.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(
            [("name", "x", "y"), *((n, f"r{i}x.AT2", f"r{i}y.AT2") for i, n in enumerate(names))]
        )
    return file


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.text, self.drawn = set(), "", set()
        self.feed(file.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data
        if self.lasttag == "text":
            self.drawn.add(data)


def cells(file):
    with file.open(newline="", encoding="utf-8") as stream:
        return {cell for row in csv.reader(stream) for cell in row}


def as_cells(names):
    return {"'=1+1" if name == "=1+1" else name for name in names}


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    folder = tmp_path_factory.mktemp("given")
    return write_bridge(folder / "given.toml", named(NAMES)), named_set(folder / "set", NAMES)


@pytest.fixture
def out(tmp_path, monkeypatch):
    """A folder to write to. Afterwards nothing is beside it, and nothing in it is a formula or named by the user."""
    (folder := tmp_path / "work").mkdir()
    monkeypatch.chdir(folder)
    yield folder / "out"
    assert [*tmp_path.iterdir(), *folder.iterdir()] == [folder, folder / "out"]
    for file in (folder / "out").rglob("*"):
        assert re.fullmatch(r"[\w.-]+", file.name) and file.stem != "x"
        if file.suffix == ".csv":
            assert [cell for cell in cells(file) if re.match(r"[=+@]|-(?!\d|inf$|$)", cell)] == []


def assert_reported(out):
    page = Page(out / "report.html")
    assert "script" not in page.tags and TITLE in page.text
    assert set(NAMES[1:]) <= page.drawn  # the first is long enough to be shortened
    assert as_cells(NAMES) <= cells(out / "demands.csv")
    return page


def test_assess(given, out):
    result = quakespan.assess(*given, out, scale=1, jobs=1, confirm=False)
    assert_reported(out)
    assert as_cells(NAMES) <= cells(out / "runs.csv")
    assert tuple(result.runs["record"].unique()) == tuple(quakespan.load(out).runs["record"].unique()) == NAMES


def test_pushover(given, out):
    quakespan.pushover(given[0], "n2", "x", out, pattern="uniform", reference="../x", jobs=1)
    assert_reported(out)


def test_check(given, out):
    quakespan.check(given[0], out)
    assert_reported(out)


def test_design_writes_a_file_with_the_same_names(given, out):
    quakespan.design(given[0], "fbd", out)
    assert_reported(out)
    written = tomllib.loads((out / "bridge.toml").read_text("utf-8"))
    assert (written["name"], tuple(written["bearings"]), tuple(written["sections"])) == (TITLE, NAMES, NAMES[1:-1])
    assert tuple(support["name"] for support in written["supports"]) == NAMES
    assert written["sections"] != named(NAMES)["sections"]


@pytest.mark.parametrize("names", [NAMES, ("deck", "span 1", "bearing 1", "nan")], ids=["odd", "like members"])
def test_names_change_no_number(names):
    odd, plain = (
        quakespan.check(named(naming)).checks.sort_values(["check", "utilisation"]) for naming in (names, PLAIN)
    )
    assert list(odd["check"]) == list(plain["check"])
    assert list(odd["utilisation"]) == approx(list(plain["utilisation"]), nan_ok=True)


def test_a_support_cannot_take_the_name_of_a_part_of_another():
    with pytest.raises(InputError, match="'B/before' would be taken for a part of the support 'B'"):
        quakespan.read_bridge(named(("A", "B", "B/before", "D")))


def test_the_exported_script_runs_and_has_names_in_strings_and_comments_only(given, out):
    def code(script):
        return [type(node) for node in ast.walk(ast.parse(script.read_text("utf-8")))]

    script = quakespan.export(given[0], out / "model.py")
    assert code(script) == code(quakespan.export(named(PLAIN, "plain"), out / "plain.py"))
    at = [word for name in NAMES for word in ("--at", name, given[1].with_name("r0x.AT2"))]
    ran = json.loads(subprocess.run([sys.executable, script, *at], capture_output=True, check=True).stdout)
    assert (ran["name"], tuple(ran["peaks"])) == (TITLE, NAMES)


def test_a_set_for_each_support(given, out):
    built = records.generate(given[0], out, count=1, per_support=True, alpha=0.2, vs_m_s=300, v_app_m_s=500)
    assert as_cells(NAMES) <= cells(built.file)
    assert {f"{built.motions['name'][0]} at {name}" for name in NAMES} == set(
        records.info(built.file).components["motion"]
    )


def test_a_matched_set_reads_back_with_its_names(given, out):
    assert set(records.info(records.match(*given, out).file).components["motion"]) == set(NAMES)
