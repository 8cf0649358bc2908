"""The multiple of the design earthquake at which a bridge first fails, as it is printed."""

import math

from quakespan.report.text import number, ratio, trimmed
from quakespan.studies.fragility.margin import SafetyMargin


def failure_multiple(margin: SafetyMargin) -> str:
    """The multiple as text. One outside the range of the trials is given as a bound, since they show no more."""
    if math.isnan(multiple := margin.multiple):
        return "not known"
    if math.isinf(multiple):
        return f"> {trimmed(max(margin.trials))} ×"
    if not multiple:
        return f"< {trimmed(min(margin.trials))} ×"
    return f"{ratio(multiple) if round(multiple, 2) == 1 else number(multiple, 3)} ×"
