"""A bridge as the plain values of a tidy file, and what must change in a file for it to describe another bridge."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any, Literal, NamedTuple, get_args

from pydantic import BaseModel

from quakespan.bridge.table import both_ways, listed
from quakespan.bridge.toml_text.outline import Address

_FIRST = ("format", "name", "type", "shape", "kind", "use", "count")


class KeyChange(NamedTuple):
    """One change to a key or to an element of a list. The indexes in `address` are those before any change."""

    action: Literal["set", "add", "insert", "remove"]  # a key is added, and an element of a list inserted
    address: Address
    value: Any = None


def plain(value: Any) -> Any:
    """A value as dictionaries, lists and scalars, without the keys that have their defaults."""
    if isinstance(value, BaseModel):
        table = {key: _plain_key(value, key) for key, _ in value if _is_needed(value, key)}
        return {key: table[key] for key in sorted(table, key=lambda key: _rank(key, table[key]))}
    if isinstance(value, dict):
        return {key: plain(inner) for key, inner in value.items()}
    return [plain(inner) for inner in value] if isinstance(value, tuple) else value


def _rank(key: str, value: Any) -> int:
    return _FIRST.index(key) if key in _FIRST else len(_FIRST) + isinstance(value, dict)


def _is_needed(table: Any, key: str) -> bool:
    if not isinstance(table, BaseModel):
        return True
    field = type(table).model_fields[key]
    return field.is_required() or bool(getattr(table, key) != field.get_default(call_default_factory=True))


def _plain_key(table: Any, key: str) -> Any:
    """The value of a key in the shortest form that a file may give it."""
    value = dict(table)[key]
    if isinstance(table, BaseModel) and isinstance(value, tuple) and len(value) in (1, 2) and value[0] == value[-1]:
        field = type(table).model_fields[key]
        if any(_uses(part, listed if len(value) == 1 else both_ways) for part in (field.annotation, *field.metadata)):
            value = value[0]
    whole = isinstance(value, float) and value.is_integer() and key.endswith(("_mm", "_mpa", "_kn", "_knm"))
    return int(value) if whole else plain(value)


def _uses(annotation: Any, validator: object) -> bool:
    return getattr(annotation, "func", None) is validator or any(_uses(a, validator) for a in get_args(annotation))


def changes(written: dict[str, Any], old: Any, new: Any, address: Address = ()) -> Iterator[KeyChange]:
    """The changes that turn a table into `new`. `written` is the table in the file, and `old` is how it was read."""
    before, after = dict(old), {key: value for key, value in dict(new).items() if value is not None}
    yield from (KeyChange("remove", (*address, key)) for key in written if key not in after)
    for key, value in after.items():
        at, given = (*address, key), written.get(key)
        if key not in written:
            yield from [KeyChange("add", at, _plain_key(new, key))] if _is_needed(new, key) else ()
        elif before[key] == value:
            continue
        elif value == ():
            yield KeyChange("remove", at)
        elif isinstance(given, list) and isinstance(value, tuple):
            yield from _list_changes(given, before[key], value, at)
        elif isinstance(given, dict) and not isinstance(value, tuple):
            yield from changes(given, before[key], value, at)
        elif isinstance(given, dict) and len(value) == 1:  # one row, which stands for a list of one
            yield from changes(given, before[key][0], value[0], at)
        else:
            yield KeyChange("set", at, _plain_key(new, key))


def _list_changes(
    written: list[Any], old: tuple[Any, ...], new: tuple[Any, ...], address: Address
) -> Iterator[KeyChange]:
    """The changes that turn the list `old` into `new`.

    If the length changes, elements are matched by name or value, so that each keeps its comments.
    """
    runs = [(0, len(old), 0, len(new))]
    if len(old) != len(new):
        names = [[getattr(element, "name", element) for element in elements] for elements in (old, new)]
        runs = [run[1:] for run in SequenceMatcher(None, names[0], names[1], autojunk=False).get_opcodes()]
    for start, stop, new_start, new_stop in runs:
        for index, element in enumerate(new[new_start:new_stop], start):
            if index >= stop:
                yield KeyChange("insert", (*address, stop), plain(element))
            elif isinstance(written[index], dict):
                yield from changes(written[index], old[index], element, (*address, index))
            elif old[index] != element:
                yield KeyChange("set", (*address, index), plain(element))
        yield from (KeyChange("remove", (*address, index)) for index in range(start + new_stop - new_start, stop))
