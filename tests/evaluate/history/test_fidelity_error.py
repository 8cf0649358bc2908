"""Which checks are within the error of their runs. Each range is worked by hand from the table of errors."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from examples import made_up_rule
from quakespan.analysis.history.collapse import Collapse
from quakespan.analysis.history.runs import RunSummary
from quakespan.evaluate.catalogue import devices, piers, supports
from quakespan.evaluate.check import Check, Excess, Measure, Threshold
from quakespan.evaluate.history import fidelity_error
from quakespan.evaluate.history.combine import SetMeasures, collapse_checks
from quakespan.evaluate.history.fidelity_error import collapse_ratios, deciding_ratios, flagged
from quakespan.evaluate.verdict import judge

ROTATION, SHEAR, SEAT, UPLIFT = piers.PLASTIC_ROTATION, piers.HINGE_SHEAR, supports.SEAT_LENGTH, supports.SUPPORT_UPLIFT


@pytest.fixture(scope="module", autouse=True)
def round_errors():
    """The hand calculations do not follow the measured table."""
    standard = {"pier": 0.03, "displacement": 0.05, "force": 0.10, "one record": 0.05}
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(fidelity_error.ERRORS, "standard", standard)
        patch.setitem(fidelity_error.ERRORS, "fine", {kind: error / 5 for kind, error in standard.items()})
        yield


def run(i, **keys):
    return replace(RunSummary(f"r{i}", "completed", 1.0, 0.0, None, 1, 0, False, False, "", "", None), **keys)


def judged(*rows, fidelities=()):
    """The flagged checks, the deciding ratios and the verdict. A row is a rule, its ratios, and keys of its measure."""
    runs = [run(i, fidelity=dict(enumerate(fidelities)).get(i, "standard")) for i in range(len(rows[0][1]))]
    measures = SetMeasures()
    for member, (rule, values, *keys) in enumerate(rows):
        for summary, value in zip(runs, values, strict=True):
            measures.add(summary.record, [Measure(rule, f"P{member}", "", value, 1.0, value, **dict(*keys))])
    ratios = list(measures.ratios(runs, len(runs)))
    checks = list(flagged((replace(c, bound="nominal") for c in measures.checks(runs, len(runs))), ratios, runs))
    return checks, deciding_ratios(ratios, checks), judge(checks, runs, len(runs)).verdict


@pytest.mark.parametrize(
    ("rule", "count", "error"),
    [(ROTATION, 7, 0.03), (SHEAR, 7, 0.05), (ROTATION, 6, 0.05), (SEAT, 7, 0.05), (UPLIFT, 7, 0.1), (UPLIFT, 3, 0.1)],
)
def test_the_error_follows_the_kind_of_check_and_the_size_of_the_set(rule, count, error):
    for limit, inwards in ((1 / (1 + error), 1.001), (1 / (1 - error), 0.999)):
        assert judged((rule, [limit * inwards] * count))[1]
        assert not judged((rule, [limit / inwards] * count))[1]


def test_a_check_that_no_history_bears_on_is_never_within_the_error():
    assert not judged((devices.LINK_SLACK, [1.0] * 3))[0][0].within_error


def test_a_mean_needs_every_record_again_and_a_maximum_only_those_near_the_limit():
    (of_mean,) = judged((ROTATION, [0.2, 1.8, 1, 1, 1, 1, 0.93]))[1]
    (of_maximum,) = judged((SHEAR, [0.2, 0.96, 1.02, 0.95, 0.5, 0.5, 0.5]))[1]
    assert (len(of_mean.records), of_mean.least, of_mean.greatest) == (7, approx(0.99 * 0.97), approx(0.99 * 1.03))
    assert of_maximum.records == ("r1", "r2")


def test_each_run_has_the_error_of_its_own_fidelity():
    assert not judged((ROTATION, [0.98, 0.9, 0.5]), fidelities=["fine"])[1]
    assert judged((ROTATION, [0.98, 0.96, 0.5]), fidelities=["fine"])[1][0].records == ("r1",)
    assert not judged((ROTATION, [1.0, 0.9, 0.5]), fidelities=["reference"])[1]


def test_a_clear_failure_leaves_nothing_to_confirm_but_the_rows_are_flagged():
    (near, clear), deciding, _ = judged((ROTATION, [1.01] * 3), (SHEAR, [5.0] * 3))
    assert not deciding and not clear.within_error
    assert near.within_error and "0.96 to 1.06" in near.note


@pytest.mark.parametrize("outcome", ["withhold", "caveat"])
@pytest.mark.parametrize("value", [0.99, 1.01])
def test_a_limit_that_withholds_or_qualifies_the_verdict_decides_unless_another_row_does_so_clearly(outcome, value):
    keys = {"excess": Excess(outcome)}
    assert judged((UPLIFT, [value] * 3, keys))[1]
    assert not judged((UPLIFT, [value] * 3, keys), (UPLIFT, [2.0] * 3, keys))[1]
    assert judged((ROTATION, [value] * 3), (UPLIFT, [2.0] * 3, keys))[1]  # it could still fail


@pytest.mark.parametrize("yielded", [0.99, 1.01])
def test_a_rule_that_applies_from_first_yield_is_in_doubt_there_only_if_it_would_fail(yielded):
    keys = {"required": yielded > 1, "threshold": Threshold("first yield", yielded, "fail")}
    assert [ratio.title for ratio in judged((SHEAR, [1.5] * 3, keys))[1]] == ["shear (first yield)"]
    assert not judged((SHEAR, [0.5] * 3, keys))[1]


@pytest.mark.parametrize(("ratio", "in_doubt"), [(0.9, False), (0.97, True), (1.02, True), (1.2, False)])
def test_a_run_that_only_just_collapses_or_only_just_stands_decides(ratio, in_doubt):
    fall = {"status": "collapsed", "collapse": Collapse("P", "unseating", 1, 1.0)} if ratio > 1 else {}
    runs = [run(0), run(1, collapse_ratio=ratio, **fall), run(2)]
    ratios = list(collapse_ratios(runs))
    checks = [*flagged(collapse_checks(runs), ratios, runs), Check(made_up_rule(), "P", verdict="pass")]
    assert [found.records for found in deciding_ratios(ratios, checks)] == ([("r1",)] if in_doubt else [])


@given(st.data(), st.sampled_from([3, 7]))
def test_no_error_within_the_table_changes_a_verdict_that_needs_no_confirmation(data, count):
    errors = {ROTATION: 0.03, SHEAR: 0.05, SEAT: 0.05, UPLIFT: 0.10}
    first, converged = [], []
    for rule, error in errors.items():
        level = data.draw(st.sampled_from([0.5, 0.85, 0.93, 1.0, 1.08]))
        values = data.draw(st.lists(st.floats(level - 0.05, level + 0.05), min_size=count, max_size=count))
        share = data.draw(st.sampled_from([-0.999, 0.999]))
        keys = {"excess": Excess("withhold" if rule is UPLIFT else "fail")}
        first.append((rule, values, keys))
        converged.append((rule, [value * (1 + share * error) for value in values], keys))
    _, deciding, verdict = judged(*first)
    assert deciding or verdict == judged(*converged)[2]
