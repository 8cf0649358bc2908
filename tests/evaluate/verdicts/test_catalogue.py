"""The catalogue of rules, and what is derived from it."""

import json
import re
from pathlib import Path

import pytest

import quakespan
from examples import ROOT, command
from quakespan.evaluate.catalogue import CATALOGUE
from quakespan.evaluate.catalogue.devices import ISOLATOR_TRAVEL
from quakespan.evaluate.catalogue.rule import LINEAR
from quakespan.evaluate.check import Check
from quakespan.evaluate.linear.verification import check_linear
from quakespan.evaluate.omissions import omissions
from quakespan.evaluate.utilisations import utilisations
from quakespan.results.migration import RULE_IDS
from verdict_examples import case

PACKAGE = ROOT / "orchestrator" / "quakespan"
IDS = {rule.id for rule in CATALOGUE}
MODELS = [file for file in sorted((ROOT / "models").glob("*.toml")) if not file.name.startswith("study-")]


def test_ids_last():
    assert set(Path(__file__).with_name("rule_ids.txt").read_text("utf-8").split()) == IDS, "That list only grows."


def test_each_rule_is_declared_once_and_only_in_the_catalogue():
    texts = {file: file.read_text("utf-8") for file in PACKAGE.rglob("*.py")}
    assert [
        file for file, text in texts.items() if re.search(r"\bRule\(", text) and file.parent.name != "catalogue"
    ] == []
    catalogue = "".join(text for file, text in texts.items() if file.parent.name == "catalogue")
    assert [name for name in IDS if len(re.findall(rf'\(\s*"{name}",', catalogue)) != 1] == []


def test_the_travel_of_an_isolator_is_a_utilisation_of_its_bearing():
    found = utilisations([Check(ISOLATOR_TRAVEL, "A1", "bearing 1", 0.6, 0.5, 1.2, "fail")])
    assert {row.quantity: row.value for row in found} == {"bearing_utilisation": 1.2, "utilisation": 1.2}


@pytest.mark.parametrize("model", MODELS, ids=lambda file: file.stem)
def test_check_makes_every_check_that_the_catalogue_expects_of_it(model):
    results = check_linear(quakespan.read_bridge(model))
    assert [check.title for check in results.checks if not check.made and check.withholds_verdict] == []


def test_a_check_that_goes_missing_withholds_the_verdict():
    results = check_linear(quakespan.read_bridge(case("weak-in-flexure")))
    rest = [check for check in results.checks if check.made and check.rule.id != "hinge-shear"]
    missing = [row for row in omissions(results.structure, LINEAR, rest) if row.withholds_verdict]
    assert [(row.rule.id, row.member) for row in missing] == [("hinge-shear", "P")]


def test_an_assessment_without_rule_ids_gets_them(tmp_path):
    columns = ["clause", "member", "check", "demand", "capacity", "unit", "utilisation", "verdict"]
    checks = [
        ["5.6.3.4", "P1", "shear, along", 1.0, 2.0, "kN", 0.5, "pass"],
        ["5.7.1", "P2", "shear", 1.0, 2.0, "kN", 0.5, "pass"],
        ["7.6.2", "A1", "bearing shear strain, bearing 1", 1.0, 2.0, "-", 0.5, "pass"],
    ]
    stored = {"format": 1, "name": "Old", "verdict": "pass", "reason": "", "caveat": "", "warnings": []}
    stored |= {name: {"columns": ["record"], "rows": []} for name in ("runs", "demands")}
    (tmp_path / "assessment.json").write_text(json.dumps(stored | {"checks": {"columns": columns, "rows": checks}}))
    loaded = quakespan.load(tmp_path).checks
    assert loaded[columns].to_numpy().tolist() == checks
    assert list(loaded["rule"]) == ["hinge-shear", "steel-shear", "rubber-shear-strain"]
    assert set(RULE_IDS.values()) <= IDS


def test_the_help_does_not_promise_every_check():
    assert "every check met" not in command("--help").stdout


def test_the_example_of_make_run_passes_with_every_capacity_given(tmp_path):
    recipe = re.search(r"quakespan verify (\S+) --records (\S+)", (ROOT / "Makefile").read_text("utf-8"))
    result = quakespan.verify(ROOT / recipe[1], recipe[2], tmp_path)
    assert (result.verdict, result.caveat, result.warnings, len(result.runs)) == ("pass", "", (), 7)
    left_out = result.checks.query("verdict == 'not-checked'")["rule"]
    assert set(left_out) == {"foundation-resistance", "abutment-resistance"}
