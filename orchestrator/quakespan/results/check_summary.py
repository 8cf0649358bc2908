"""A table of checks in brief, for a terminal or a notebook."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def worst_checks(checks: "pd.DataFrame") -> "pd.DataFrame":
    """The row of each rule that has the highest utilisation, from the highest."""
    known = checks.dropna(subset="utilisation").sort_values("utilisation", ascending=False, kind="stable")
    columns = ["check", "member", "clause", "demand", "capacity", "unit", "utilisation", "verdict"]
    return known.loc[~known["rule"].duplicated(), columns]


def verdict_counts(checks: "pd.DataFrame") -> list[str]:
    """Sentences on how many checks have each verdict, and on which were not made."""
    from quakespan.evaluate.catalogue import CATALOGUE  # `--help` must not wait for it

    if checks.empty:
        return []
    counts, names = checks["verdict"].value_counts(), {rule.id: rule.name for rule in CATALOGUE}
    lines = [f"Checks: {', '.join(f'{counts.get(name, 0)} {name}' for name in ('pass', 'fail', 'not-checked'))}."]
    if counts.get("not-checked"):
        left_out = checks.loc[checks["verdict"] == "not-checked", "rule"]
        lines.append(f"Not checked: {', '.join(dict.fromkeys(names.get(rule, rule) for rule in left_out))}.")
    return lines


def not_checked_count(checks: "pd.DataFrame") -> str:
    """A phrase for the headline that counts the checks that were not made."""
    return f"{(checks['verdict'] == 'not-checked').sum()} of {len(checks)} checks not made"
