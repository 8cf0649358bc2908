"""The bridges whose verdicts were once wrong, and ways to read a table of checks."""

import tomllib
from pathlib import Path

from linear_examples import merged

BRIDGES = Path(__file__).parent / "evaluate" / "verdicts" / "bridges"


def case(name, **changes):
    return merged(tomllib.loads((BRIDGES / f"{name}.toml").read_text("utf-8")), changes)


def rows(result, rule, member=None):
    checks = result.checks
    return checks[(checks["rule"] == rule) & (checks["member"] == member if member else True)]


def worst_row(result, rule, member=None):
    return rows(result, rule, member).sort_values(["utilisation", "demand"], na_position="first").iloc[-1]
