"""Arranges a design's history, whose rounds may be counted afresh for each direction, level and bound."""

from collections import defaultdict
from collections.abc import Iterable

from quakespan.designs.outcome import DesignOutcome, IterationValue
from quakespan.report.design.method_titles import BY_DISPLACEMENT
from quakespan.report.text import counted


def by_case(designed: DesignOutcome) -> dict[str, list[IterationValue]]:
    """With the case taken out of each member, so that "P1, x" is P1's. Empty if all share their rounds."""
    found: dict[str, list[IterationValue]] = defaultdict(list)
    if designed.method in BY_DISPLACEMENT:
        piers, case = [pier.name for pier in designed.given.piers], ""
        for row in designed.history:
            # A round starts with the figures of the bridge, whose member is the case.
            pier = next((name for name in piers if row.member == f"{name}, {case}"), "")
            case = case if pier else row.member
            found[case].append(row._replace(member=pier))
    return dict(found)


def rounds_taken(designed: DesignOutcome) -> str:
    counts = {case: _count(history) for case, history in by_case(designed).items()}
    if not counts:
        return counted(_count(designed.history), "round")
    if len(counts) > 2:
        return f"{counted(sum(counts.values()), 'round')} in {len(counts)} cases"
    return " and ".join(f"{counted(count, 'round')} along {case}" for case, count in counts.items())


def _count(history: Iterable[IterationValue]) -> int:
    return len({row.round for row in history})
