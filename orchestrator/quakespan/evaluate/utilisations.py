"""The few utilisations by which designs are compared, as rows beside the demands."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from quakespan.analysis.demands import Demand
from quakespan.evaluate.check import Check
from quakespan.evaluate.verdict import RESTATED

GROUPS = {
    "rotation_utilisation": ("plastic rotation",),
    "shear_utilisation": ("shear",),
    "flexure_utilisation": ("flexure",),
    "bearing_utilisation": ("bearing",),
    "utilisation": ("",),
}


def utilisations(checks: Iterable[Check]) -> Iterator[Demand]:
    """Each member's greatest of each group of checks, by how their names start. Detailing has no margin to show."""
    found: dict[tuple[str, str], list[float]] = defaultdict(list)
    for check in checks:
        detailing = check.verdict == "pass" and check.clause.startswith("6.2")
        if not (math.isnan(check.utilisation) or check.kind in RESTATED or detailing):
            for quantity in (name for name, starts in GROUPS.items() if check.kind.startswith(starts)):
                found[check.member, quantity].append(check.utilisation)
    yield from (Demand(*key, max(values), "-") for key, values in found.items())
