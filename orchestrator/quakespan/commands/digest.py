"""A table of checks in brief, for a terminal or a notebook."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

WORST = "The worst of each check"


def worst_checks(checks: "pd.DataFrame") -> "pd.DataFrame":
    """The row of each kind that has the highest utilisation, from the highest."""
    known = checks.dropna(subset="utilisation").sort_values("utilisation", ascending=False, kind="stable")
    columns = ["check", "member", "clause", "demand", "capacity", "unit", "utilisation", "verdict"]
    return known.loc[~_kinds(known).duplicated(), columns]


def tally(checks: "pd.DataFrame") -> list[str]:
    """Sentences on how many have each verdict, and on which were not made."""
    if checks.empty:
        return []
    counts = checks["verdict"].value_counts()
    lines = [f"Checks: {', '.join(f'{counts.get(v, 0)} {v}' for v in ('pass', 'fail', 'not-checked'))}."]
    if counts.get("not-checked"):
        lines.append(f"Not checked: {', '.join(_kinds(checks)[checks['verdict'] == 'not-checked'].unique())}.")
    return lines


def _kinds(checks: "pd.DataFrame") -> "pd.Series[str]":
    return checks["check"].map(lambda check: check.partition(",")[0])
