"""A table of checks in brief, for a terminal or a notebook."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

WORST = "The worst of each check"


def worst_checks(checks: "pd.DataFrame") -> "pd.DataFrame":
    """The row of each rule that has the highest utilisation, from the highest."""
    known = checks.dropna(subset="utilisation").sort_values("utilisation", ascending=False, kind="stable")
    columns = ["check", "member", "clause", "demand", "capacity", "unit", "utilisation", "verdict"]
    return known.loc[~known["rule"].duplicated(), columns]


def tally(checks: "pd.DataFrame") -> list[str]:
    """Sentences on how many have each verdict, and on which were not made."""
    from quakespan.evaluate.catalogue import CATALOGUE  # `--help` must not wait for it

    if checks.empty:
        return []
    counts, names = checks["verdict"].value_counts(), {rule.id: rule.name for rule in CATALOGUE}
    lines = [f"Checks: {', '.join(f'{counts.get(v, 0)} {v}' for v in ('pass', 'fail', 'not-checked'))}."]
    if counts.get("not-checked"):
        left_out = checks.loc[checks["verdict"] == "not-checked", "rule"]
        lines.append(f"Not checked: {', '.join(dict.fromkeys(names.get(rule, rule) for rule in left_out))}.")
    return lines


def left_open(checks: "pd.DataFrame") -> str:
    """How many were not made, for a headline."""
    return f"{(checks['verdict'] == 'not-checked').sum()} of {len(checks)} checks not made"
