"""Where each table, key and value is in a TOML text that is known to be valid."""

import re
import tomllib
from dataclasses import dataclass, field

Address = tuple[str | int, ...]  # keys, and indexes into arrays
Span = tuple[int, int]

_STRING = r'''"""(?:\\[\s\S]|[^\\])*?"{3,5}|\'\'\'[\s\S]*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*\''''
_KEY = re.compile(rf"[ \t]*([\w-]+|{_STRING})[ \t]*")
_SCALAR = re.compile(rf"{_STRING}|[^\s,\]}}#]+")
_STRING_OR_COMMENT = re.compile(rf"{_STRING}|(#[^\r\n]*)")
_BLANK = re.compile(r"(?:\s+|#[^\n]*)*")
_COMMENT_LINES = re.compile(r"(?:[ \t]*#[^\n]*\n)*")


@dataclass
class Item:
    """A key with its value, or an element of an array."""

    address: Address
    start: int
    keys: list[Span]  # the parts of its dotted key, which are the last ones of its address
    value: Span


@dataclass
class Holder:
    """The top of the file, a table under a header, or an inline table or array."""

    address: Address
    start: int  # with the comment lines directly above a header
    opened: int  # after the header's line, or the bracket
    end: int  # with the comment lines directly below a table's last key
    inline: bool = False
    keys: list[Span] = field(default_factory=list)  # of its header
    items: list[Item] = field(default_factory=list)


def comments(text: str) -> list[str]:
    return [match[1].rstrip() for match in _STRING_OR_COMMENT.finditer(text) if match[1]]


def under(address: Address, parent: Address) -> bool:
    return address[: len(parent)] == parent


class Outline:
    """The positions of the tables, keys and values in a TOML text, which must end with a line break."""

    def __init__(self, text: str):
        self.text = text
        self.holders = [table := Holder((), 0, 0, 0)]
        self._lengths: dict[Address, int] = {}  # of the arrays of tables so far
        at = self.skip(0)
        while at < len(text):
            if text[at] == "[":
                table = self._header(at, table)
                at = table.opened
            else:
                at = self.line_end(self._pair(at, table))
            table.end = at
            at = self.skip(at)
        table.end = self._past(_COMMENT_LINES, table.end)
        self.items = {item.address: item for holder in self.holders for item in holder.items}

    def skip(self, at: int) -> int:
        """The position after any space and comments that start at `at`."""
        return self._past(_BLANK, at)

    def line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def line_end(self, at: int) -> int:
        return self.text.index("\n", at) + 1

    def lead(self, at: int, earliest: int) -> int:
        """The start of this line, or of the comment lines directly above it."""
        start = self.line_start(at)
        while start > earliest and self.text[self.line_start(start - 1) : start].lstrip().startswith("#"):
            start = self.line_start(start - 1)
        return start

    def tables(self, parent: Address) -> list[Holder]:
        """The tables that have a header, at or under this address."""
        return [holder for holder in self.holders if holder.keys and under(holder.address, parent)]

    def _past(self, pattern: re.Pattern[str], at: int) -> int:
        match = pattern.match(self.text, at)
        if match is None:
            raise ValueError(f"unexpected TOML at character {at}")
        return match.end()

    def _keys(self, at: int) -> tuple[list[str], list[Span], int]:
        names, spans = [], []
        while match := _KEY.match(self.text, at):
            names.append(tomllib.loads(f"key = {match[1]}")["key"] if match[1][0] in "\"'" else match[1])
            spans.append(match.span(1))
            at = match.end() + (self.text[match.end()] == ".")
        return names, spans, at

    def _header(self, at: int, before: Holder) -> Holder:
        listed = self.text.startswith("[[", at)
        names, spans, end = self._keys(at + 1 + listed)
        address: Address = ()
        for count, name in enumerate(names, 1):
            address += (name,)
            if listed and count == len(names):
                self._lengths[address] = self._lengths.get(address, 0) + 1
            if address in self._lengths:
                address += (self._lengths[address] - 1,)
        start, end = self.lead(at, before.end), self.line_end(end)
        before.end = min(self._past(_COMMENT_LINES, before.end), start)
        self.holders.append(table := Holder(address, start, end, end, keys=spans))
        return table

    def _pair(self, at: int, holder: Holder) -> int:
        names, spans, equals = self._keys(at)
        return self._value(Item((*holder.address, *names), at, spans, (self.skip(equals + 1), 0)), holder)

    def _value(self, item: Item, holder: Holder) -> int:
        holder.items.append(item)
        start = item.value[0]
        if self.text[start] not in "[{":
            item.value = start, self._past(_SCALAR, start)
            return item.value[1]
        self.holders.append(inner := Holder(item.address, start, start + 1, 0, inline=True))
        at = self.skip(start + 1)
        while self.text[at] not in "]}":
            if self.text[start] == "{":
                at = self.skip(self._pair(at, inner))
            else:
                at = self.skip(self._value(Item((*item.address, len(inner.items)), at, [], (at, 0)), inner))
            at = self.skip(at + (self.text[at] == ","))
        inner.end, item.value = at + 1, (start, at + 1)
        return inner.end
