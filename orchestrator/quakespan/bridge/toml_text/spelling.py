"""Keys, values and tables as TOML text."""

from collections.abc import Mapping
from typing import Any

import tomlkit

from quakespan.bridge.toml_text.outline import Address


def key_text(address: Address) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in address if isinstance(key, str))


def value_text(value: Any, like: str = "") -> str:
    """A value as one line of TOML, with the quotes or the decimal point of the text `like` that it replaces."""
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{key_text((key,))} = {value_text(inner)}" for key, inner in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    if isinstance(value, str) and like.startswith("'") and "'" not in value:
        return f"'{value}'"
    if isinstance(value, float) and value.is_integer() and like.lstrip("+-").replace("_", "").isdigit():
        return str(int(value))
    if type(value) is int and "." in like and like.lstrip("+-")[:1].isdigit():
        return str(float(value))
    return str(tomlkit.item(value).as_string())


def table_text(address: Address, table: Mapping[str, Any]) -> str:
    """A header, if there is an address, and a line for each key."""
    header = f"[{key_text(address)}]"
    lines = [f"[{header}]" if isinstance(address[-1], int) else header] if address else []
    lines += [f"{key_text((key,))} = {value_text(value)}" for key, value in table.items()]
    return "".join(f"{line}\n" for line in lines)
