"""Expected texts are the originals edited by hand, and the standard library's parser reads every result."""

import copy
import json
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from examples import RECTANGLE, ROOT, VIADUCT, viaduct
from quakespan.bridge.reader import read_bridge
from quakespan.bridge.writer import bridge_text
from quakespan.errors import InputError

MODELS = [path for path in sorted((ROOT / "models").glob("*.toml")) if "[[supports]]" in path.read_text("utf-8")]
TEXT = VIADUCT.read_text("utf-8")
RESCUED = "could not be kept"
ODD_NAMES = ['a"b', "<script>", "στύλος 1", "a.b", "a'b\\c", "#1", "[x]", "x = {", "sections"]


def written(data, original):
    """The text, which must read back as the bridge."""
    text = bridge_text(read_bridge(data), original)
    assert read_bridge(tomllib.loads(text.lstrip("\ufeff"))) == read_bridge(data)
    return text


def sections_per_pier(data, name="{section}-{pier}"):
    """As the design loop leaves a bridge."""
    data, sections = copy.deepcopy(data), {}
    for index, pier in enumerate(data["supports"]):
        for key in {"section", "top_section"} & set(pier):
            table, pier[key] = data["sections"][pier[key]], name.format(section=pier[key], pier=pier["name"])
            sections[pier[key]] = table | {"hoops": table["hoops"] | {"spacing_mm": 100 + 5 * index}}
            pier["hoops_outside"] = {"spacing_mm": 200, "beyond_m": 2.5}
    return data | {"sections": sections}


def inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(key)}={inline(inner)}" for key, inner in value.items()) + "}"
    return f"[{', '.join(map(inline, value))}]" if isinstance(value, list) else json.dumps(value, ensure_ascii=False)


def restyled(data, rng):
    """The same data with each table in a style of its own, a numbered comment on each line, and tables out of order."""
    notes, late = iter(range(10**6)), []

    def line(text):
        return f"{text}  # note {next(notes)}.\n"

    def dotted(keys):
        return rng.choice([".", " . "]).join(
            key if key.isidentifier() and key.isascii() else inline(key) for key in keys
        )

    def table(values, header, prefix, in_array):
        lines, below = "", ""
        for key, value in values.items():
            path, style = (*header, *prefix, key), rng.choice(["inline", "dotted", "header", "late"])
            rows = isinstance(value, list) and value and isinstance(value[0], dict)
            if isinstance(value, dict) and value and style == "dotted":
                more = table(value, header, (*prefix, key), in_array)
                lines, below = lines + more[0], below + more[1]
            elif isinstance(value, dict) and style != "inline":
                block = line("") + line(f"[{dotted(path)}]") + "".join(table(value, path, (), in_array))
                if style == "late" and not in_array:
                    late.append(block)
                else:
                    below += block
            elif rows and style in ("header", "late"):
                below += "".join(line(f"\n[[{dotted(path)}]]") + "".join(table(row, path, (), True)) for row in value)
            elif isinstance(value, list) and style == "dotted":
                lines += f"{dotted((*prefix, key))} = [\n{''.join(line(f'  {inline(v)},') for v in value)}]\n"
            else:
                lines += line(f"{dotted((*prefix, key))} = {inline(value)}")
        return lines, below

    return "".join(table(data, (), (), False)) + "".join(late)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_every_model_is_written_back(path):
    text = path.read_text("utf-8")
    data = tomllib.loads(text)
    assert bridge_text(read_bridge(path), text) == text
    assert "#" not in written(data, None)
    assert RESCUED not in written(sections_per_pier(data), text)


def test_a_new_file_is_tidy_and_leaves_out_defaults():
    text = written(viaduct(), None)
    assert text.startswith('format = 1\nname = "Four-span viaduct"\n\n[site]\nagr_g = 0.24\nground = "C"\n\n[deck]\n')
    for line in ("area_m2 = 6.5", "bars = { count = 40, diameter_mm = 32 }", "[sections.column]", "[[supports]]"):
        assert f"\n{line}\n" in text
    assert not any(key in text for key in ("per_bundle", "behaviour", "[national]", "[design]"))


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_only_what_differs_changes(line_end, mark):
    edited = (
        TEXT.replace("agr_g = 0.24", "agr_g = 0.36")
        .replace("cover_mm = 50", "cover_mm = 45")
        .replace("40.0, 40.0", "40.0, 45.0")
        .replace("count = 40, diameter_mm = 32", "count = 36, diameter_mm = 28, per_bundle = 2")
        .replace("spacing_mm = 75 }\n", "spacing_mm = 75 }\nmodulus_gpa = 31.5\n")
    ) + "\n[design]\nbehaviour_factor = 2.5\n"
    original, expected = (mark + text.replace("\n", line_end) for text in (TEXT, edited))
    assert written(tomllib.loads(edited), original) == expected


def test_each_pier_gets_a_copy_of_its_table_where_that_stood():
    original = TEXT.replace("[sections.column]", "# From drawing 12\n[sections.column]  # all piers")
    table = original[original.index("# From drawing") : original.index("[bearings.pad]")]
    copies = (table.replace("column", f"column-P{i}").replace("= 75", f"= {100 + 5 * i}") for i in (1, 2, 3))
    expected = original.replace(table, "".join(copies))
    for i in (1, 2, 3):
        expected = expected.replace('section = "column"', f'section = "column-P{i}"', 1)
    expected = expected.replace(
        '"monolithic"\n', '"monolithic"\nhoops_outside = { spacing_mm = 200, beyond_m = 2.5 }\n'
    )
    assert written(sections_per_pier(viaduct()), original) == expected


def test_a_table_that_is_still_used_stays():
    data = viaduct()
    data["sections"]["tall"], data["supports"][2]["section"] = RECTANGLE, "tall"
    text = written(data, TEXT)
    assert TEXT[: TEXT.index("[bearings.pad]")] + '[sections.tall]\nshape = "rectangular"\ncover_mm = 40  ' in text


def test_a_removed_key_with_a_comment_is_commented_out():
    original = TEXT.replace("fyk_mpa = 500\n", "fyk_mpa = 500\nfcm_mpa = 41  # cores\nfym_mpa = 560\n")
    assert written(viaduct(), original) == TEXT.replace("fyk_mpa = 500\n", "fyk_mpa = 500\n# fcm_mpa = 41  # cores\n")


def test_comments_stay_with_their_support_when_one_is_added():
    new = '[[supports]]\nname = "P0"\ntype = "pier"\nheight_m = 6.0\nsection = "column"\nconnection = "monolithic"\n\n'
    first = '[[supports]]\nname = "P1"'
    edited = TEXT.replace(first, new + first).replace("[32.0, 40.0", "[32.0, 30.0, 40.0")
    assert written(tomllib.loads(edited), TEXT) == edited


def test_strings_that_look_like_toml_are_left_alone():
    original = TEXT.replace('"Four-span viaduct"', '"""\\\n  [site] # "a" b"""').replace('ground = "C"', "ground = 'C'")
    edited = original.replace("ground = 'C'", "ground = 'B'").rstrip()
    assert written(tomllib.loads(edited), original.rstrip()) == edited


def test_the_comments_of_an_unusable_original_head_a_new_file():
    text = written(viaduct(), TEXT.replace("[deck]", "[deck"))
    assert RESCUED in text.splitlines()[0]
    assert text.index("# Rayleigh, on tangent stiffness") < text.index("format = 1")


def test_an_invalid_copy_is_refused():
    with pytest.raises(InputError, match="sections"):
        bridge_text(read_bridge(viaduct()).model_copy(update={"sections": {}}), TEXT)


def add_span(data):
    pier = {"name": "new", "type": "pier", "height_m": 9.0, "connection": "monolithic"}
    data["supports"].insert(2, pier | {"section": next(iter(data["sections"]))})
    data["deck"]["spans_m"].append(30.0)


def drop_span(data):
    del data["supports"][1], data["deck"]["spans_m"][-1]


def two_rows(data):
    row = data["supports"][0]["bearings"]
    data["supports"][0]["bearings"] = [row, row | {"offset_m": 1.0}]


def add_tables(data):
    data |= {"name": "<b>\"'", "traffic": {"kind": "road", "load_kn_per_m": 30}}
    data["bearings"]["a.b"] = {"type": "fixed"}
    data["supports"][-1]["foundation"] = {"along_kn_per_m": 1e6}


def per_span(data):
    data["deck"]["area_m2"] = [6.0 + i for i in range(len(data["deck"]["spans_m"]))]


def reshape(data):
    data["sections"] = dict.fromkeys(data["sections"], RECTANGLE)


CHANGES = [add_span, drop_span, two_rows, add_tables, reshape, per_span]


@given(
    st.sampled_from(["viaduct", "curved-bents", "t7-overpass"]),
    st.randoms(use_true_random=True),
    st.sampled_from([None, "", *ODD_NAMES]),
    st.sets(st.sampled_from(range(len(CHANGES)))),
    st.booleans(),
)
def test_any_change_to_any_style_is_made_in_place(model, rng, name, picks, backwards):
    before = tomllib.loads((ROOT / "models" / f"{model}.toml").read_text("utf-8"))
    after = (
        copy.deepcopy(before)
        if name is None
        else sections_per_pier(before, name.replace("{", "{{") + "{section}{pier}")
    )
    for pick in sorted(picks):
        CHANGES[pick](after)
    if backwards:
        before, after = after, before
    original = restyled(before, rng)
    assert tomllib.loads(original) == before
    assert written(before, original) == original
    text = written(after, original)
    assert RESCUED not in text
    assert all(f"# note {i}." in text for i in range(original.count("# note")))
