import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quakespan
from examples import ROOT, VIADUCT, one_pier, viaduct
from quakespan import InputError, read_bridge

MODELS = [file for file in sorted((ROOT / "models").glob("*.toml")) if not file.name.startswith("study-")]
TEXT = VIADUCT.read_text()
LAST_SUPPORT = TEXT[TEXT.rindex("[[supports]]") : TEXT.index("[analysis]")]


def line_of(text, fragment):
    return text[: text.index(fragment)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "at", "expected"),
    [
        (
            "diameter_m =",
            "diamter_m =",
            "diamter_m",
            "sections.column.diamter_m: unknown key. Did you mean diameter_m?",
        ),
        ("height_m = 12.0", "height = 12.0", "height = 12", "supports[P2].height: unknown key. Did you mean height_m?"),
        (
            "diameter_m = 2.0",
            "diameter_m = 2000",
            "diameter_m",
            "2000 is above the limit of 15. If that is in mm, write 2.",
        ),
        ("cover_mm = 50", "cover_mm = 0.05", "cover_mm", "If that is in m, write 50."),
        ("agr_g = 0.24", "agr_g = 2.35", "agr_g", "If that is in m/s², write 0.2396."),
        ("ratio = 0.05", "ratio = 5", "ratio = 5", "If that is in per cent, write 0.05."),
        ("count = 40", "count = 400", "count = 400", "sections.column.bars.count: 400 bars of 32 mm do not fit"),
        ("count = 40", "count = 40.5", "count = 40.5", "Write a whole number"),
        ("count = 40", "cout = 40", "cout", "Did you mean count?"),
        ("fck_mpa = 30", 'fck_mpa = "30"', '"30"', "Write a number, without quotes"),
        ("fck_mpa = 30", "fck_mpa = true", "true", "Write a number"),
        ("fck_mpa = 30", "fck_mpa = nan", "= nan", "sections.column.fck_mpa"),
        ("fck_mpa = 30", "fck_mpa = 30,5", "30,5", "not valid TOML"),
        ("fck_mpa = 30", "fck_mpa =\xa030", "\xa0", "has a no-break space"),
        ("fck_mpa = 30", "", "[sections.column]", "Give fck_mpa, or the measured fcm_mpa."),
        ('ground = "C"', 'ground = "F"', '"F"', "site.ground: 'F' is not allowed"),
        ('"circular"', '"circle"', '"circle"', "Did you mean circular?"),
        ('name = "P3"', 'name = "P1" ', '"P1" ', "'P1' is used twice"),
        ("[32.0, 40.0, 40.0, 32.0]", "[32.0, 40000.0]", "spans_m", "deck.spans_m[2]: 40000.0 is above"),
        ("[sections.column]", "[sections.colum]", 'section = "column"', "Did you mean colum?"),
        ("spacing_mm = 75", "spacing_mm = 7.5", "7.5 }", "do not fit at a spacing"),
        (", spacing_m = 4.0", "", "count = 2", "a row of 2 needs a spacing"),
        ("[analysis]", "[national]\ntc_s = 2.5\n[analysis]", "[national]", "do not rise"),
    ],
)
def test_a_fault_is_named_with_its_file_line_and_remedy(tmp_path, old, new, at, expected):
    text = TEXT.replace(old, new, 1)
    (file := tmp_path / "b.toml").write_text(text)
    with pytest.raises(InputError) as caught:
        read_bridge(file)
    assert expected in str(caught.value)
    assert re.match(rf"{re.escape(str(file))}: line {line_of(text, at)}\b", str(caught.value))
    assert "\n" not in str(caught.value)


def test_a_wrong_count_of_supports(tmp_path):
    (file := tmp_path / "b.toml").write_text(TEXT.replace(LAST_SUPPORT, ""))
    with pytest.raises(InputError, match="4 spans need 5 supports, but the file has 4"):
        read_bridge(file)


def test_every_fault_is_listed_at_once():
    bridge = viaduct()
    bridge["site"]["ground"], bridge["deck"]["area_m2"] = "Z", -1
    with pytest.raises(InputError, match=r"(?s)site\.ground.*\ndeck\.area_m2"):
        read_bridge(bridge)


def test_a_later_format_is_refused_before_its_keys_are_looked_at():
    with pytest.raises(InputError, match="Upgrade Quakespan"):
        read_bridge(viaduct() | {"format": 2, "novelty": 1})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    (file := tmp_path / "b.toml").write_bytes(
        TEXT.replace("Four-span", "Brücke\xa0A").replace("\n", "\r\n").encode(encoding)
    )
    assert read_bridge(file).model_dump() == read_bridge(viaduct() | {"name": "Brücke\xa0A viaduct"}).model_dump()


def test_a_changed_copy_is_validated_again():
    bridge = read_bridge(VIADUCT)
    assert read_bridge(bridge) == bridge
    with pytest.raises(InputError, match="2 supports"):
        read_bridge(bridge.model_copy(update={"deck": bridge.deck.model_copy(update={"spans_m": (30.0,)})}))


def test_traffic_mass_by_hand():
    bridge = one_pier(traffic={"kind": "railway", "load_kn_per_m": 98.0665})
    assert read_bridge(bridge).traffic_mass == pytest.approx(3.0)
    assert read_bridge(bridge | {"national": {"psi2_traffic": 0.0}}).traffic_mass == 0


def test_the_benchmark_file_is_the_example(shared):
    assert read_bridge(shared / "bridges/viaduct.toml").model_dump() == read_bridge(VIADUCT).model_dump()


@pytest.mark.parametrize("file", MODELS, ids=lambda file: file.stem)
def test_every_example_stands(file):
    assert quakespan.modal(file).modes[["mass_x", "mass_y"]].sum().min() >= 0.9


def test_the_template_is_valid_with_every_option_switched_on(tmp_path):
    file = quakespan.init(tmp_path)
    file.write_text(re.sub(r"(?m)^# (?=\[|\w+ = )", "", file.read_text("utf-8")), "utf-8")
    bridge = read_bridge(file)
    assert (bridge.traffic.kind, bridge.national.td_s, bridge.sections["wall"].shape) == (
        "busy-road",
        2.5,
        "rectangular",
    )


def keys_of(table, path=()):
    for key, value in table.items() if isinstance(table, dict) else enumerate(table):
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from keys_of(value, (*path, key))


@given(
    st.sampled_from(list(keys_of(viaduct()))),
    st.one_of(st.floats(), st.integers(), st.text(max_size=5), st.booleans(), st.sampled_from([[], {}, [[]], [{}]])),
)
def test_any_value_anywhere_is_taken_or_refused_by_its_key(key, value):
    table = bridge = viaduct()
    for part in key[:-1]:
        table = table[part]
    table[key[-1]] = value
    try:
        assert len(read_bridge(bridge).supports) == 5
    except InputError as error:
        assert error.place and error.remedy
