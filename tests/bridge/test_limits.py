"""The limits that the manual states. Without them, most of these files would take minutes or all the memory."""

import pytest

from examples import CIRCLE, VIADUCT, one_pier, viaduct, write_bridge
from quakespan import InputError, read_bridge

TEXT = VIADUCT.read_text("utf-8")
PIN = {"use": "pin", "count": 40, "spacing_m": 0.2}
ON_PINS = {"connection": "bearings", "bearings": PIN | {"count": 20}}


def refusal(file):
    with pytest.raises(InputError) as caught:
        read_bridge(file)
    error = caught.value
    assert error.file and error.remedy and len(str(error)) < 3000
    return str(error).removeprefix(f"{file}: ")


def with_value(key, value):
    return TEXT.replace(f"\n{key} =", f"\n{key} = {value} #", 1)


def long_bridge(spans, deck=None, **pier):
    bridge = one_pier()
    bridge["deck"] |= {"spans_m": [25.0] * spans} | (deck or {})
    pier = {"type": "pier", "height_m": 8.0, "section": "s", "connection": "monolithic"} | pier
    bridge["supports"][1:2] = [{"name": f"P{i}", **pier} for i in range(1, spans)]
    return bridge


def bent(count):
    return {"count": count, "spacing_m": 2.0}


TEXTS = {
    "file": ("#" * 1_000_001, "larger than the limit of 1 MB"),
    "dotted key": ("\n" + "a." * 100_000 + "a = 1", "line 2: tables and lists are nested more than 8 deep"),
    "quoted key": ('"a" . ' * 100_000 + "a = 1", "line 1: tables and lists are nested"),
    "header": ("[" + "a." * 100_000 + "a]", "line 1: tables and lists are nested"),
    "lists": ('a = """\n\n"""\nb = ' + "[" * 5000, "line 4: tables and lists are nested"),
    "header and key": ("[a.a.a.a.a]\nb.b.b.b.b = 1", "tables and lists are nested"),
    "key": ("k" * 100_000 + " = 1", "line 1: a key or a number is longer than the limit of 200"),
    "number": ("format = 0x" + "f" * 100_000, "line 1: a key or a number is longer"),
    "name": (TEXT.replace('"P1"', f'"{"P" * 100_000}"'), "].name: this text is longer than the limit of 200"),
    "keys": ("".join(f"k{i} = 1\n" for i in range(501)), "top level: it has 501 entries, and the limit is 500"),
    "values": (with_value("area_m2", [6] * 50_000), "the file passes the limit of 50000 values"),
    "faults": ("\n" * 50_000 + with_value("area_m2", [0] * 5000), "And 4992 more."),
    "spaces": (" " * 500_000 + "\nnmae = 1\n" + TEXT, "line 2, nmae: unknown key"),
    "open string": ('a = "' + '\\"' * 100_000, "not valid TOML"),
    "spans": (with_value("spans_m", [30] * 101), "deck.spans_m: it has 101 entries, and the limit is 100"),
}


@pytest.mark.parametrize("case", TEXTS)
def test_an_oversized_text_is_refused(tmp_path, case):
    text, expected = TEXTS[case]
    (file := tmp_path / "b.toml").write_text(text, "utf-8")
    assert expected in refusal(file)


def test_points_and_brackets_in_names_and_comments_are_not_nesting(tmp_path):
    name = "a.b.c.d.e.f.g.h.i.j [[[[[[[[[[ {{{{{{{{{{"
    for quote in ('"', "'", '"""', "'''"):
        (file := tmp_path / "b.toml").write_text(
            f"# it's {name} {'-' * 300}\n" + with_value("name", quote + name + quote)
        )
        assert read_bridge(file).name == name


BRIDGES = {
    "sections": (one_pier(sections={f"s{i}": {} for i in range(501)}), "sections: it has 501 entries"),
    "bars": (one_pier(CIRCLE | {"bars": {"count": 10**9, "diameter_mm": 28}}), "is above the limit of 1000"),
    "periods": (
        one_pier(site={"ground": "B", "tabulated": {"periods_s": [1] * 5001, "horizontal_g": [1]}}),
        "periods_s: it has 5001 entries, and the limit is 5000",
    ),
    "a support": (long_bridge(2, **ON_PINS | {"bearings": [PIN] * 3}), "supports[P1]: it has 120 bearings and links"),
    # 51 piers with 20 under each of two spans, and 2 on each abutment
    "bearings": (long_bridge(52, {"continuity": "simply-supported"}, **ON_PINS), "has 2044 bearings and links"),
    "columns": (long_bridge(14, columns=bent(40), segments=1), "has 520 columns, and the limit is 500"),
    # 3 × 4 in the deck, and 2 × 40 × 20 in the columns
    "segments": (long_bridge(3, columns=bent(40), segments=20), "has 1612 nodes in its model, and the limit is 1500"),
    # A span turns through 71.6°, and so has 24; 59 piers have 4
    "bends": (long_bridge(60, {"radius_m": [20.0, -20.0] * 30}), "has 1676 nodes"),
}


@pytest.mark.parametrize("case", BRIDGES)
def test_an_oversized_bridge_is_refused(tmp_path, case):
    bridge, expected = BRIDGES[case]
    assert expected in refusal(write_bridge(tmp_path / "b.toml", bridge))


def test_the_longest_viaducts_are_within_the_limits():
    for bridge in (
        long_bridge(100, columns=bent(2)),
        long_bridge(100, {"continuity": "simply-supported"}, **ON_PINS | {"bearings": PIN | {"count": 8}}),
    ):
        assert len(read_bridge(bridge).supports) == 101


def test_a_dictionary_has_the_same_limits():
    endless = viaduct()
    endless["deck"]["resistance"] = endless
    for bridge, expected in ((endless, "nested more than 8 deep"), (viaduct() | {"format": 10**5000}, "too large")):
        with pytest.raises(InputError, match=expected):
            read_bridge(bridge)
