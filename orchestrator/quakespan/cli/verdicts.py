"""Prints a verdict and its checks, and ends with its exit status."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import typer

from quakespan.cli.output import print_json, print_table, printable, warn

if TYPE_CHECKING:
    import pandas as pd

EXIT_STATUS = {"pass": 0, "fail": 1, "incomplete": 3}
HEADLINES = {"pass": ("PASS", "green"), "fail": ("FAIL", "red"), "incomplete": ("NO VERDICT", "yellow")}


def conclude(
    result: Any, out: Path, as_json: bool, subject: str, details: Callable[[], None], checks: bool = True
) -> NoReturn:
    """`result` has a name, a verdict, a reason, warnings and checks. `details` prints what only its command has."""
    if as_json:
        print_json(as_content(result))
    else:
        word, colour = HEADLINES[result.verdict]
        typer.echo(f"{typer.style(word, fg=colour, bold=True)}  {printable(result.name)}, {subject}")
        typer.echo(printable(f"{result.reason}\n{getattr(result, 'caveat', '')}").rstrip() + "\n")
        if checks and not result.checks.empty:
            _print_checks(result.checks)
        details()
        typer.echo(printable(f"Report: {out / 'report.html'}"))
    warn(result.warnings)
    raise typer.Exit(EXIT_STATUS[result.verdict])


def as_content(result: Any) -> dict[str, Any]:
    """Its plain fields and its tables."""
    values = {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
    return {
        name: value.to_dict("records") if hasattr(value, "to_dict") else value
        for name, value in values.items()
        if name not in ("folder", "bridge", "designs") and not name.startswith("_")
    }


def _print_checks(checks: "pd.DataFrame") -> None:
    kinds = checks["check"].str.split(",").str[0]
    known = checks.dropna(subset="utilisation").sort_values("utilisation", ascending=False, kind="stable")
    if not known.empty:
        worst = known.groupby(kinds, sort=False).head(1).round({"utilisation": 2})
        columns = ["check", "member", "clause", "demand", "capacity", "unit", "utilisation", "verdict"]
        print_table(worst[columns], {"check": "worst of each check"}, digits=4)
    counts = checks["verdict"].value_counts()
    typer.echo(f"Checks: {', '.join(f'{counts.get(v, 0)} {v}' for v in ('pass', 'fail', 'not-checked'))}.")
    if counts.get("not-checked"):
        typer.echo(f"Not checked: {', '.join(kinds[checks['verdict'] == 'not-checked'].unique())}.")
