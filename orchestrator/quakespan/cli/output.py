"""Prints tables, JSON and warnings. All of it is plain text, so that a name is never read as markup."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    import pandas as pd

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def printable(text: str) -> str:
    return "".join(character if character.isprintable() or character == "\n" else "?" for character in text)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(f"Warning: {printable(warning)}", err=True)


def print_json(content: Mapping[str, Any]) -> None:
    """Print the content as JSON. A number that is not finite becomes null."""
    typer.echo(json.dumps(_finite(content), indent=2, allow_nan=False))


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_table(table: "pd.DataFrame", headings: Mapping[str, str] | None = None, digits: int = 5) -> None:
    """Print a table in aligned columns. No cell is ever cut short, however narrow the terminal."""
    columns = []
    for key in table.columns:
        values = table[key].tolist()
        cells = [(headings or {}).get(key, key), *(_cell(value, digits) for value in values)]
        width = max(map(len, cells))
        columns.append([cell.ljust(width) if isinstance(values[0], str) else cell.rjust(width) for cell in cells])
    typer.echo("".join("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True)))


def _cell(value: object, digits: int) -> str:
    if not isinstance(value, float):
        return printable(str(value))
    return "" if math.isnan(value) else f"{value:.0f}" if abs(value) >= 10**digits else f"{value:.{digits}g}"


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """In a terminal, shows the time so far and a bar for each loop under way. It gives the callback for runs."""
    if not sys.stderr.isatty():
        yield None
        return
    from quakespan.cli.progress import ProgressDisplay
    from quakespan.ensemble.progress import listening

    with ProgressDisplay() as display, listening(display.show_stages):
        yield display.show_runs
