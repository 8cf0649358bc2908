"""The pushover methods by their names in print, and their errors against response history."""

from typing import NamedTuple

import numpy as np

from quakespan.evaluate.pushover.comparison import MethodComparison

NAMES = {"annex-h": "Annex H", "n2": "N2", "mpa": "MPA", "irsa": "IRSA"}


class ErrorRow(NamedTuple):
    """The error of one method or load pattern against response history: a row of the table."""

    method: str
    pattern: str
    is_envelope: bool  # what the method's checks use, and not one of its patterns
    peak: float  # NaN if a push fell short
    peak_error: float
    mean_error: float


def error_rows(comparison: MethodComparison) -> list[ErrorRow]:
    """A row for each method, and for each of its load patterns if it has several."""
    rows = []
    for profile in comparison.profiles:
        patterns = [row.pattern for row in comparison.profiles if row.method == profile.method and row.pattern]
        if not profile.pattern or len(patterns) > 1:
            pattern = profile.pattern or ("the worst at each support" if len(patterns) > 1 else "".join(patterns))
            peak = float(np.max(profile.displacements))
            rows.append(ErrorRow(profile.method, pattern, not profile.pattern, peak, *comparison.errors(profile)))
    return rows
