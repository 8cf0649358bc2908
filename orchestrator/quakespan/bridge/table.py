"""The base of every table in a bridge file, and the kinds of value that they share."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StrictBool, StrictInt, StrictStr

LONGEST_TEXT = 200


class Table(BaseModel):
    """A table of a TOML file. It is frozen, and refuses a key that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class KeyConflict(ValueError):
    """The error for valid values that do not go together. `key` is relative to the table that raises it."""

    def __init__(self, key: str | tuple[str | int, ...], problem: str, remedy: str):
        super().__init__(problem)
        self.key = tuple(key.split(".")) if isinstance(key, str) else key
        self.problem, self.remedy = problem, remedy


def number(low: float, high: float, description: str, **options: Any) -> Any:
    """A number within limits wide enough for any real bridge, yet narrow enough to catch the wrong unit."""
    return Field(ge=low, le=high, description=description, **options)


def listed(value: Any) -> Any:
    """Lets one value stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def both_ways(value: Any) -> Any:
    """Lets one value stand for the same along and across."""
    return value if isinstance(value, list | tuple) else [value, value]


def _printable(name: str) -> str:
    if any(unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in name) or name != name.strip():
        raise KeyConflict((), f"{name!r} has a control character, or a space at one end", "Remove it.")
    return name


# Strict, so that `true` or "2" is never read as a number.
Real = Annotated[float, Field(strict=True)]
Count = StrictInt
Flag = StrictBool
Name = Annotated[StrictStr, Field(min_length=1, max_length=LONGEST_TEXT), AfterValidator(_printable)]
