"""Limits on a file's text and values, which keep reading it quick whatever it holds."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from quakespan.bridge.messages import Key, place
from quakespan.bridge.table import LONGEST_TEXT
from quakespan.errors import InputError

MOST_LEVELS = 8
MOST_KEYS = 500  # in one table, and so also the most sections, kinds of bearing and kinds of link
MOST_VALUES = 50_000
LARGEST_NUMBER = 1e300

_TOO_DEEP = f"tables and lists are nested more than {MOST_LEVELS} deep", "Check its brackets and the points in its key."
# A string need not be closed, so that no text is scanned twice.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.?|[^\\])*?(?:"{3,5}|\Z)'
    r"|'''.*?(?:'{3,5}|\Z)"
    r'|"(?:\\[^\n]|[^"\\\n])*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MOST_LEVELS}}}")
_LONG_WORD = re.compile(rf"(?<![\w-])[\w-]{{{LONGEST_TEXT + 1}}}")


def refuse_oversized_text(text: str, file: str) -> None:
    """Refuse a text whose keys are too long or nested too deeply.

    This comes before parsing, because the parser's time and memory grow as the square of a key's depth.
    """
    bare = _STRING_OR_COMMENT.sub(lambda match: "_" + "\n" * match[0].count("\n"), text)

    def refusal(match: re.Match[str], problem: str, remedy: str) -> InputError:
        line = bare.count("\n", 0, match.start()) + 1
        return InputError(problem, remedy, file=file, place=f"line {line}")

    if match := _LONG_WORD.search(bare):
        raise refusal(match, f"a key or a number is longer than the limit of {LONGEST_TEXT} characters", "Shorten it.")
    if match := _LONG_KEY.search(bare):
        raise refusal(match, *_TOO_DEEP)
    depth = 0
    for bracket in re.finditer(r"[][{}]", bare):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MOST_LEVELS:
            raise refusal(bracket, *_TOO_DEEP)


def refuse_oversized_values(data: Mapping[str, Any], text: str, file: str | None) -> None:
    """Refuse values that are too many, too long or too large.

    This comes before validation, which looks at every value first and at their number last.
    """
    for count, (key, value) in enumerate(_values((), data)):
        if count > MOST_VALUES:
            problem = f"the file passes the limit of {MOST_VALUES} values here"
            raise InputError(problem, "Shorten its lists.", file=file, place=place(key, data, text))
        if fault := _fault(key, value):
            raise InputError(*fault, file=file, place=place(key, data, text) or "top level")


def _values(key: Key, value: object) -> Iterator[tuple[Key, object]]:
    yield key, value
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _values((*key, str(name)), inner)
    elif isinstance(value, list | tuple):
        for index, inner in enumerate(value):
            yield from _values((*key, index), inner)


def _fault(key: Key, value: object) -> tuple[str, str] | None:
    if len(key) > MOST_LEVELS:
        return _TOO_DEEP
    if any(isinstance(text, str) and len(text) > LONGEST_TEXT for text in (*key[-1:], value)):
        return f"this text is longer than the limit of {LONGEST_TEXT} characters", "Shorten it."
    if isinstance(value, Mapping) and len(value) > MOST_KEYS:
        return f"it has {len(value)} entries, and the limit is {MOST_KEYS}", "Remove those that are not used."
    if isinstance(value, int) and abs(value) > LARGEST_NUMBER:
        return "this number is too large to read", "Correct it."
    return None
