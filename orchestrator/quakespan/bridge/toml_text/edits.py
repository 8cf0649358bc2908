"""Changes to a TOML text. Each function says which characters to replace, and with what."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from quakespan.bridge.toml_text.outline import Address, Holder, Item, Outline, Span, comments, under
from quakespan.bridge.toml_text.spelling import key_text, table_text, value_text


class Edit(NamedTuple):
    """A replacement of the characters from `start` to `end` by `text`."""

    start: int
    end: int
    text: str
    new_table: bool = False  # goes after any keys that are added at the same place


def applied(text: str, edits: Iterable[Edit]) -> str:
    parts, at = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end, edit.new_table)):
        parts += [text[at : edit.start], edit.text]
        at = max(at, edit.end)
    return "".join(parts) + text[at:]


def replace(outline: Outline, address: Address, value: Any) -> Iterator[Edit]:
    start, end = outline.items[address].value
    yield Edit(start, end, value_text(value, outline.text[start:end]))


def add_key(outline: Outline, address: Address, value: Any) -> Iterator[Edit]:
    """The edits that add a key after the other keys of its table, and in their style."""
    parent = address[:-1]
    for holder in outline.holders:
        siblings = [item for item in holder.items if under(item.address, parent) and item.address != parent]
        if under(parent, holder.address) and (siblings or holder.address == parent):
            if not parent and isinstance(value, dict):
                break
            pair = f"{key_text(address[len(holder.address) :])} = {value_text(value)}"
            yield _after(outline, holder, siblings[-1] if siblings else None, pair)
            return
    table = table_text(address, value) if isinstance(value, dict) else table_text(parent, {str(address[-1]): value})
    at = max((holder.end for holder in outline.tables(parent)), default=len(outline.text))
    yield Edit(at, at, f"\n{table}", new_table=True)


def _after(outline: Outline, holder: Holder, item: Item | None, text: str) -> Edit:
    if holder.inline:
        at = item.value[1] if item else holder.opened
        return Edit(at, at, f", {text}" if item else text)
    at = outline.line_end(item.value[1]) if item else holder.opened
    return Edit(at, at, f"{_indent(outline, item) if item else ''}{text}\n")


def _indent(outline: Outline, item: Item) -> str:
    return outline.text[outline.line_start(item.start) : item.start]


def add_element(outline: Outline, address: Address, value: Any) -> Iterator[Edit]:
    """The edits that add an element before the one that now has this address, or else at the end of its array."""
    array = address[:-1]
    if array not in outline.items:
        if following := outline.tables(address):
            yield Edit(following[0].start, following[0].start, f"{table_text(address, value)}\n")
        else:
            at = outline.tables(array)[-1].end
            yield Edit(at, at, f"\n{table_text(address, value)}")
    elif item := outline.items.get(address):
        indent = _indent(outline, item)
        yield Edit(item.start, item.start, value_text(value) + (", " if indent.strip() else f",\n{indent}"))
    else:
        holder = next(holder for holder in outline.holders if holder.address == array)
        yield _after(outline, holder, holder.items[-1] if holder.items else None, value_text(value))


def _entries(outline: Outline, address: Address) -> Iterator[tuple[Holder, list[Item]]]:
    """The items that spell out this address from further up, by their holder."""
    for holder in outline.holders:
        if under(address[:-1], holder.address) and (items := [i for i in holder.items if under(i.address, address)]):
            yield holder, items


def remove(outline: Outline, address: Address) -> Iterator[Edit]:
    """The edits that remove a key, element or table. Lines with a comment are commented out, to keep its subject."""
    text = outline.text
    for table in outline.tables(address):
        edit = _delete_or_comment_out(text, table.start, table.end)
        yield edit._replace(start=len(text[: table.start].rstrip("\n")) + 1) if not edit.text else edit
    for holder, items in _entries(outline, address):
        if not holder.inline:
            yield from (
                _delete_or_comment_out(text, outline.line_start(i.start), outline.line_end(i.value[1])) for i in items
            )
            continue
        for item in items:
            after = outline.skip(item.value[1])
            yield Edit(item.start, item.value[1], "")
            if text[after] == ",":
                yield Edit(after, len(text) - len(text[after + 1 :].lstrip(" ")), "")
            elif kept := [other for other in holder.items if other not in items]:
                # An inline table may not end with a comma.
                comma = outline.skip(kept[-1].value[1])
                yield Edit(comma, len(text) - len(text[comma + 1 :].lstrip(" ")), "")


def _delete_or_comment_out(text: str, start: int, end: int) -> Edit:
    lines = text[start:end]
    return Edit(start, end, re.sub(r"(?m)^(?=[ \t]*[^\s#])", "# ", lines) if comments(lines) else "")


def copy(outline: Outline, address: Address, names: list[str], keep: bool) -> Iterator[Edit]:
    """The edits that copy a table, with its comments, to each of `names`. Without `keep` it is renamed to the first."""
    text, depth = outline.text, len(address) - 1

    def renamed(start: int, end: int, key: Span, name: str) -> str:
        return text[start : key[0]] + key_text((name,)) + text[key[1] : end]

    tables, copies = outline.tables(address), names if keep else names[1:]
    keys = [table.keys[depth] for table in tables]
    for name in copies if tables else ():
        at = tables[-1].end
        for table in tables:
            yield Edit(at, at, "\n" + renamed(table.start, table.end, table.keys[depth], name), new_table=True)
    for holder, items in _entries(outline, address):
        item_keys = [item.keys[depth - len(holder.address)] for item in items]
        keys += item_keys
        at = items[-1].value[1] if holder.inline else outline.line_end(items[-1].value[1])
        for name in copies:
            for item, key in zip(items, item_keys, strict=True):
                if holder.inline:
                    yield Edit(at, at, ", " + renamed(item.start, item.value[1], key, name))
                else:
                    lines = outline.lead(item.start, holder.opened), outline.line_end(item.value[1])
                    yield Edit(at, at, renamed(*lines, key, name))
    yield from (Edit(*key, key_text((names[0],))) for key in keys if not keep)
