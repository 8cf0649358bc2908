"""Lets the worst of several static cases govern each check."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.check import Check, Key, Measure, as_check, withheld


def worst_of(cases: Mapping[str, Iterable[Measure]], basis: str) -> Iterator[Check]:
    """`cases` are by name. A case with no name stands alone: its measures depend on no load case."""
    rivals: dict[Key, dict[str, Measure]] = defaultdict(dict)
    for name, measures in cases.items():
        for measure in measures:
            rivals[measure.key][name] = measure
    for found in rivals.values():
        if not any(measure.required for measure in found.values()):
            continue
        name, worst = max(found.items(), key=lambda item: (item[1].utilisation or 0.0, item[1].demand))
        check = as_check(worst)
        if name:
            ratios = (math.nan if own.utilisation is None else own.utilisation for own in found.values())
            listed = tuple(zip(found, (own.demand for own in found.values()), ratios, strict=True))
            check = replace(check, basis=basis, governing=name, cases=listed if len(listed) > 1 else ())
        uncovered = next((own for own in found.values() if not own.in_scope), None)
        yield withheld(check, uncovered.note) if uncovered and check.verdict != "fail" else check


def in_order(checks: Iterable[Check], bridge: Bridge) -> list[Check]:
    """Support by support, and then the rest."""
    order = {support.name: i for i, support in enumerate(bridge.supports)}
    return sorted(checks, key=lambda check: order.get(check.member, len(order)))
