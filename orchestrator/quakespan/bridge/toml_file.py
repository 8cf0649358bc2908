"""Reads a TOML file that a user wrote, and validates it against its schema."""

import re
import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import ValidationError

from quakespan.bridge.limits import refuse_oversized_text, refuse_oversized_values
from quakespan.bridge.messages import Key, explain, place
from quakespan.bridge.table import Table
from quakespan.errors import InputError
from quakespan.textfile import read_text

MAX_BYTES = 1_000_000

Schema = TypeVar("Schema", bound=Table)


class TomlContents(NamedTuple):
    """The parsed values of a TOML file, with its text and its name for messages."""

    data: Mapping[str, Any]
    text: str = ""
    file: str | None = None

    def validated(self, schema: type[Schema], newest: int) -> Schema:
        """The values as an instance of `schema`. `newest` is the last format that this release reads."""
        refuse_oversized_values(*self)
        if isinstance(version := self.data.get("format"), int) and version > newest:
            problem = f"the file has format {version}, and this version of Quakespan reads format {newest}"
            raise InputError(problem, "Upgrade Quakespan.", file=self.file, place="format")
        try:
            return schema.model_validate(self.data)
        except ValidationError as error:
            raise explain(error, schema, *self) from None

    def error(self, key: Key, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy, file=self.file, place=place(key, self.data, self.text))


def contents_of(source: Mapping[str, Any] | str | PathLike[str]) -> TomlContents:
    if isinstance(source, Mapping):
        return TomlContents(dict(source))
    text = read_text(Path(source), max_bytes=MAX_BYTES)
    refuse_oversized_text(text, str(source))
    try:
        return TomlContents(tomllib.loads(text), text, str(source))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, str(source)) from None


def _syntax_error(message: str, text: str, file: str) -> InputError:
    remedy = "Write key = value, with text in straight quotes, a point in decimals, and each key once."
    if match := re.search(r" \(at line (\d+), column \d+\)", message):
        line = text.split("\n")[int(match[1]) - 1].strip(" \t")[:80]
        if "\xa0" in line:
            remedy = f"This line has a no-break space, as text from a web page may: type it again. {remedy}"
        problem = f"this is not valid TOML ({message[: match.start()].lower()[:120]}): {line}"
        return InputError(problem, remedy, file=file, place=f"line {match[1]}")
    return InputError(f"this is not valid TOML ({message.lower()})", remedy, file=file)
