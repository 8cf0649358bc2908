"""A JSON Schema as a page of the manual, with a section for each table."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from json_schema import DEFINITIONS, Schema

from quakespan.bridge.toml_text.spelling import value_text

INTRODUCTION = """\
Written by `make reference` from the models that read the file. A range includes its ends, is in the unit that the key
names, and holds for each value of a list. A key with no default may be left out unless it is *required*, or its
description says when it is needed. NAME stands for a name of your choice."""
MOST_KINDS = 2  # that a heading names
NOUNS = {"number": "number", "integer": "whole number", "boolean": "true or false", "string": "text", "object": "table"}


class Place(NamedTuple):
    """Where a table stands: its dotted key, and the `type` or `shape` that it or its parent has."""

    key: str
    kind: str = ""


def reference_page(schema: Schema) -> str:
    return _Page(schema).text


class _Page:
    def __init__(self, schema: Schema):
        self.schema, self.tables = schema, schema["definitions"]
        self.places: dict[str, list[Place]] = defaultdict(list)
        self._find_tables(schema, Place(""))

    def _find_tables(self, table: Schema, parent: Place) -> None:
        for key, value in _keys(table):
            for name, suffix in _references(value):
                place = Place(f"{parent.key}.{key}{suffix}".lstrip("."), _tag(self.tables[name]) or parent.kind)
                if place not in self.places[name]:
                    self.places[name].append(place)
                    if len(self.places[name]) == 1:
                        self._find_tables(self.tables[name], place)

    @property
    def text(self) -> str:
        parts = [f"# {self.schema['title']}", INTRODUCTION, "## Top level", self._rows(self.schema)]
        for name, (place, *others) in self.places.items():
            level = "###" if "." in place.key.removesuffix(".NAME") else "##"
            table = self.tables[name]
            also = ", ".join(dict.fromkeys(f"`{other.key}`" for other in others if other.key != place.key))
            about = f"{table.get('description', '')} {also and f'The same keys serve {also}.'}".strip()
            parts += [f"{level} {self._heading(name)}", about, self._rows(table)]
        return "\n\n".join(filter(None, parts)) + "\n"

    def _heading(self, name: str) -> str:
        key = self.places[name][0].key
        kinds = [place.kind for place in self.places[name] if place.key == key and place.kind]
        return f"{key} ({', '.join(kinds)})" if 0 < len(kinds) <= MOST_KINDS else key

    def _rows(self, table: Schema) -> str:
        rows = ["| key | type | range | default | description |", "|---|---|---|---|---|"]
        for key, value in _keys(table):
            default = "*required*" if key in table.get("required", ()) else ""
            if "default" in value:
                default = _code(value["default"])
            meaning = value.get("description", "what kind of table this is" if "const" in value else "")
            cells = (f"`{key}`", self._type(value), _range(value), default, meaning)
            rows.append("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |")
        return "\n".join(rows)

    def _type(self, value: Schema) -> str:
        if "$ref" in value:
            name = value["$ref"].removeprefix(DEFINITIONS)
            anchor = re.sub(r"[^\w -]", "", self._heading(name).lower()).replace(" ", "-")
            return f"[{_tag(self.tables[name]) or 'table'}](#{anchor})"
        if "oneOf" in value:
            return " / ".join(map(self._type, value["oneOf"]))
        if options := value.get("anyOf"):
            if options[1:] and options[0] in _items(options[1]) and not options[2:]:
                return f"{self._type(options[0])}, or {_list_noun(options[1])}"
            return ", or ".join(map(self._type, options))
        if items := _items(value):
            return f"{_list_noun(value)}: {self._type(items[0])}"
        if isinstance(named := value.get("additionalProperties"), dict):
            return f"by name: {self._type(named)}"
        return "list" if value.get("type") == "array" else NOUNS.get(value.get("type", ""), "any value")


def _keys(table: Schema) -> list[tuple[str, Schema]]:
    """What kind of table it is comes first, and then the other required keys."""
    required = table.get("required", ())
    return sorted(table["properties"].items(), key=lambda pair: ("const" not in pair[1], pair[0] not in required))


def _tag(table: Schema) -> str:
    return next((str(value["const"]) for value in table["properties"].values() if "const" in value), "")


def _items(value: Schema) -> list[Schema]:
    items = value.get("items")
    return items if isinstance(items, list) else [items] if items else []


def _references(value: Schema, suffix: str = "") -> Iterator[tuple[str, str]]:
    """The tables that a key can hold, each with what it adds to the dotted key."""
    if "$ref" in value:
        yield value["$ref"].removeprefix(DEFINITIONS), suffix
    for inner in (*value.get("anyOf", ()), *value.get("oneOf", ()), *_items(value)):
        yield from _references(inner, suffix)
    if isinstance(named := value.get("additionalProperties"), dict):
        yield from _references(named, f"{suffix}.NAME")


def _list_noun(value: Schema) -> str:
    least, most = value.get("minItems", 0), value.get("maxItems")
    if most is None:
        return f"a list of {least} or more" if least > 1 else "a list"
    return f"a list of {most}" if least == most else f"a list of {f'{least} to' if least > 1 else 'up to'} {most}"


def _range(value: Schema) -> str:
    if "const" in value or "enum" in value:
        return ", ".join(map(_code, value.get("enum") or [value["const"]]))
    if "maxLength" in value:
        return f"{value.get('minLength', 0)} to {value['maxLength']} characters"
    words = {"minimum": "at least", "exclusiveMinimum": "above", "maximum": "at most", "exclusiveMaximum": "below"}
    limits = {word: _number(value[word]) for word in words if word in value}
    if limits.keys() == {"minimum", "maximum"}:
        return " to ".join(dict.fromkeys(limits.values()))
    if limits:
        return ", ".join(f"{words[word]} {limit}" for word, limit in limits.items())
    inner = (*value.get("anyOf", ()), *_items(value))
    return "; ".join(dict.fromkeys(filter(None, map(_range, inner))))


def _number(value: float) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:g}")


def _code(value: Any) -> str:
    return f"`{value_text(value)}`"
