"""Reads a bridge file."""

import re
import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from quakespan.bridge.bridge import FORMAT, Bridge, SectionFile
from quakespan.bridge.limits import refuse_oversized_text, refuse_oversized_values
from quakespan.bridge.messages import explain
from quakespan.errors import InputError
from quakespan.textfile import read_text

MAX_BYTES = 1_000_000

BridgeSource = Bridge | Mapping[str, Any] | str | PathLike[str]
Schema = TypeVar("Schema", bound=SectionFile)


def read_bridge(source: BridgeSource) -> Bridge:
    """The validated bridge in a TOML file, or in a dictionary with the file's keys."""
    data, text, file = _contents(source)
    bridge = _validate(Bridge, data, text, file)
    bridge._source = file
    return bridge


def read_sections(source: BridgeSource) -> tuple[SectionFile, str | None]:
    """The sections and national values of a file that need not describe a whole bridge, and the file's name."""
    data, text, file = _contents(source)
    # Keys that no bridge file has stay in, so that a misspelt [national] is refused and not ignored.
    others = Bridge.model_fields.keys() - SectionFile.model_fields.keys()
    return _validate(SectionFile, {key: data[key] for key in data if key not in others}, text, file), file


def _contents(source: BridgeSource) -> tuple[Mapping[str, Any], str, str | None]:
    if isinstance(source, Bridge):
        # A copy with changed fields has not been validated.
        return source.model_dump(exclude_none=True, serialize_as_any=True, warnings=False), "", source.source
    if isinstance(source, Mapping):
        return dict(source), "", None
    text = read_text(Path(source), max_bytes=MAX_BYTES)
    refuse_oversized_text(text, str(source))
    try:
        return tomllib.loads(text), text, str(source)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, str(source)) from None


def _syntax_error(message: str, text: str, file: str) -> InputError:
    remedy = "Write key = value, with text in straight quotes, a point in decimals, and each key once."
    if found := re.search(r" \(at line (\d+), column \d+\)", message):
        line = text.split("\n")[int(found[1]) - 1].strip(" \t")[:80]
        if "\xa0" in line:
            remedy = f"This line has a no-break space, as text from a web page may: type it again. {remedy}"
        problem = f"this is not valid TOML ({message[: found.start()].lower()[:120]}): {line}"
        return InputError(problem, remedy, file=file, place=f"line {found[1]}")
    return InputError(f"this is not valid TOML ({message.lower()})", remedy, file=file)


def _validate(schema: type[Schema], data: Mapping[str, Any], text: str, file: str | None) -> Schema:
    refuse_oversized_values(data, text, file)
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        problem = f"the file has format {version}, and this version of Quakespan reads format {FORMAT}"
        raise InputError(problem, "Upgrade Quakespan.", file=file, place="format")
    if not data:
        raise InputError("it describes no bridge", "`quakespan init` writes an example to start from.", file=file)
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise explain(error, schema, data, text, file) from None
