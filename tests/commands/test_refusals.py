"""A command that refuses its input leaves the output folder as it was."""

import pytest

import quakespan
from examples import one_pier

MISTYPED = "no-such-set.csv"
REFUSED = {
    "assess": lambda out: quakespan.assess(one_pier(), MISTYPED, out),
    "assess at a factor": lambda out: quakespan.assess(one_pier(), "artificial:1", out, scale=-1.0),
    "compare": lambda out: quakespan.compare(one_pier(), "fbd", MISTYPED, out),
    "design": lambda out: quakespan.design(one_pier(), "deformation", out=out, records=MISTYPED),
    "fragility": lambda out: quakespan.fragility(one_pier(), MISTYPED, out=out),
    "pushover": lambda out: quakespan.pushover(one_pier(), "n2", "x", out=out, records="artificial:1", scale=-1.0),
}


def files_in(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    return quakespan.check(one_pier(), out=tmp_path_factory.mktemp("checked")).folder


@pytest.mark.parametrize("command", REFUSED)
def test_the_earlier_results_stay(checked, command):
    before = files_in(checked)
    with pytest.raises(quakespan.InputError, match=r"no-such-set|scale"):
        REFUSED[command](checked)
    assert "report.html" in before and files_in(checked) == before
