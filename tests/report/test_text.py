import math

import pytest

from quakespan.report.text import cited, level, lookalikes, number, ratio, symbols, trimmed


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (4711.4, "4711"),
        (0.0142, "0.01420"),
        (9.99996, "10.00"),
        (-31966.2, "−31\u202f966"),
        (3.2e-9, "3.2×10⁻⁹"),
        (-0.0, "0"),
        (9, "9"),
        (math.nan, "–"),
        (None, "–"),
        (math.inf, "∞"),
    ],
)
def test_numbers(value, printed):
    assert number(value) == printed


def test_trimming_keeps_the_zeros_that_count():
    assert [trimmed(value) for value in (1.4, 500.0, 0.05, 1e6)] == ["1.4", "500", "0.05", "1\u202f000\u202f000"]


def test_rounding_never_hides_which_side_of_the_limit_a_value_is():
    assert [ratio(value) for value in (0.74, 1.0, 1.004, 0.9996)] == ["0.74", "1.00", "1.004", "0.9996"]
    assert [level(share) for share in (0.99999, 1.0)] == ["99.9", "100"]


def test_subscripts():
    assert symbols("θ_p,u/γ_R,p, <ψ2") == (
        "<var>θ</var><sub>p,u</sub>/<var>γ</var><sub>R,p</sub>, &lt;<var>ψ</var><sub>2</sub>"
    )


@pytest.mark.parametrize("text", ["seat_length_m", "RSN953_NORTHR", "a_b_c", "lg_m = 400"])
def test_keys_and_file_names_are_not_symbols(text):
    assert symbols(text) == text


def test_a_name_that_looks_like_a_symbol_is_kept():
    assert symbols("P_1 passes θ_y", lookalikes(["P_1"])) == "P_1 passes <var>θ</var><sub>y</sub>"


def test_backticks_become_code_after_escaping():
    assert symbols("Use `quakespan <assess>` or `a_b`.") == (
        "Use <code>quakespan &lt;assess&gt;</code> or <code>a_b</code>."
    )
    assert symbols("a`b and c`d") == "a`b and c`d"
    assert symbols("`P` fails `check`", lookalikes(["`P`"])) == "`P` fails <code>check</code>"


def test_another_source_does_not_read_as_a_clause():
    sources = ("Kappos (7.10)", "(Kappos step 8)", "Kappos 7.3.2.3", "clause 5.6.3.4")
    printed = ["Kappos, equation (7.10)", "(Kappos, step 8)", "Kappos, section 7.3.2.3", "clause 5.6.3.4"]
    assert list(map(cited, sources)) == printed
