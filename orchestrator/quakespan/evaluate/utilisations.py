"""The few utilisations by which designs are compared, as rows beside the demands."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from quakespan.analysis.demands import Demand
from quakespan.evaluate.catalogue.rule import Category
from quakespan.evaluate.check import Check

GROUPS = {
    Category.ROTATION: "rotation_utilisation",
    Category.SHEAR: "shear_utilisation",
    Category.FLEXURE: "flexure_utilisation",
    Category.BEARING: "bearing_utilisation",
}
OVERALL = "utilisation"


def utilisations(checks: Iterable[Check]) -> Iterator[Demand]:
    """Each member's greatest utilisation in each category of `GROUPS`, and over all its checks."""
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    for check in checks:
        if check.shows_margin and not math.isnan(check.utilisation):
            for quantity in filter(None, (GROUPS.get(check.rule.category), OVERALL)):
                ratios[check.member, quantity].append(check.utilisation)
    yield from (Demand(*key, max(values), "-") for key, values in ratios.items())
