"""The pushover methods by their names in print, and their errors against response history."""

from typing import NamedTuple

import numpy as np

from quakespan.evaluate.pushover.comparison import MethodComparison

NAMES = {"annex-h": "Annex H", "n2": "N2", "mpa": "MPA", "irsa": "IRSA"}


class ErrorRow(NamedTuple):
    method: str
    pattern: str
    whole: bool  # what the method's checks use, and not one of its patterns
    peak: float  # NaN if a push fell short
    peak_error: float
    mean_error: float


def error_rows(comparison: MethodComparison) -> list[ErrorRow]:
    """A method's only pattern has no row of its own."""
    rows = []
    for profile in comparison.profiles:
        patterns = [own.pattern for own in comparison.profiles if own.method == profile.method and own.pattern]
        if not profile.pattern or len(patterns) > 1:
            pattern = profile.pattern or ("the worst at each support" if len(patterns) > 1 else "".join(patterns))
            peak = float(np.max(profile.displacements))
            rows.append(ErrorRow(profile.method, pattern, not profile.pattern, peak, *comparison.errors(profile)))
    return rows
