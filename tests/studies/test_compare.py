"""`compare`, against `design` and `assess` run one by one."""

import json

import pandas as pd
import pytest
from pytest import approx

import quakespan
from examples import command, write_bridge, write_set
from linear_examples import single_pier
from quakespan.evaluate.caveats import NONLINEAR_ALONE

BRIDGE = single_pier(site={"td_s": 4.0}, design={"levels": [{"drift": 0.025}]})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compare")
    write_set(folder / "set", 3, duration=6)
    write_bridge(folder / "bridge.toml", BRIDGE)
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return quakespan.compare(
        folder / "bridge.toml", ["fbd", "ddbd"], folder / "set" / "set.csv", folder / "out", report=False
    )


def value(result, *key):
    return result.comparison.set_index(["method", "evaluation", "member", "quantity"])["value"][key]


def test_every_design_gets_the_same_scale_and_it_complies_for_each(result):
    assert len(result.runs) == 12 and result.runs["scale"].nunique() == 1
    assert result.caveat == NONLINEAR_ALONE  # and nothing of records that fall short


def test_as_built_is_what_assess_finds_of_the_written_file(result, folder, tmp_path):
    scale = result.runs["scale"].iloc[0]
    alone = quakespan.assess(
        folder / "out" / "bridge-ddbd.toml",
        folder / "set" / "set.csv",
        tmp_path,
        scale=scale,
        report=False,
        confirm=False,
    )
    for quantity in ("deck_disp_x", "plastic_rotation"):  # three motions count by their greatest
        worst = alone.demands.query("member == 'P' and quantity == @quantity")["value"].max()
        assert value(result, "ddbd", "as-built", "P", quantity) == approx(worst)
    shear = alone.checks.query("check.str.startswith('shear')")["utilisation"].max()
    assert value(result, "ddbd", "as-built", "P", "shear_utilisation") == approx(shear)
    assert result.verdicts.query("method == 'ddbd' and evaluation == 'as-built'")["verdict"].item() == alone.verdict


def test_as_designed_the_hinge_has_the_design_moment_and_yields_where_the_design_says(result):
    """The hand calculation of tests/designs: M = 9,563 kNm and Δ_y = 87.2 mm."""
    assert value(result, "ddbd", "as-designed", "P", "moment_base") == approx(9563, rel=0.02)
    moved, ductility = (value(result, "ddbd", "as-designed", "P", name) for name in ("drift_x", "ductility_x"))
    assert ductility > 1.2 and moved / ductility == approx(0.0872, rel=0.02)
    assert value(result, "ddbd", "as-built", "P", "moment_base") > 1.1 * 9563


def test_the_design_rows(result, folder):
    alone = quakespan.design(BRIDGE, "fbd")
    assert value(result, "fbd", "design", "bridge", "steel_mass") == approx(alone.reinforcement["total_kg"].sum())
    assert value(result, "ddbd", "design", "bridge", "base_shear_x") == approx(1052, rel=0.005)
    shear = alone.demands.query("member == 'P' and quantity == 'shear_x'")["value"].item()
    assert value(result, "fbd", "design", "bridge", "base_shear_x") == approx(shear, rel=0.02)
    written = pd.read_csv(folder / "out" / "comparison.csv")
    assert len(written) == len(result.comparison) and not written.duplicated(list(written.columns[:4])).any()


def test_a_method_with_no_design_leaves_no_verdict_and_the_rest_go_on(folder):
    file = write_bridge(folder / "weak.toml", BRIDGE | {"site": {"agr_g": 0.05, "ground": "B"}})
    options = ("--records", folder / "set" / "set.csv", "--evaluation", "as-built", "--out", folder / "weak")
    done = command("compare", file, "--methods", "ddbd, fbd", *options, "--json", "--no-report")
    assert (done.returncode, json.loads(done.stdout)["reason"]) == (3, "As built: ddbd gives no design; fbd passes.")
    assert [file.name for file in (folder / "weak").glob("*.toml")] == ["bridge-fbd.toml"]


@pytest.mark.parametrize("methods", ["", "fbd,fbd", "fdb", []])
def test_bad_methods_are_refused(methods):
    with pytest.raises(quakespan.InputError, match="--methods"):
        quakespan.compare(BRIDGE, methods, "artificial:7")
