"""What each record did to the bridge at each intensity, and which limit states that reached."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from quakespan.analysis.history.runs import RunSummary
from quakespan.analysis.response import Response
from quakespan.evaluate.catalogue.rule import LimitState
from quakespan.evaluate.history.limit_states import LIMIT_STATES, limit_ratios
from quakespan.studies.fragility.bracket import Trial

Target = tuple[str | None, LimitState]  # a support, or None for the bridge


@dataclass(eq=False)
class IdaPoint:
    """The response to one record at one multiple of the design earthquake, under the worse of the property bounds."""

    record: str
    multiple: float
    runs: list[RunSummary] = field(default_factory=list)
    ratios: dict[tuple[str, LimitState], float] = field(default_factory=dict)

    @property
    def fallen(self) -> set[str]:
        """The members that collapsed."""
        return {run.collapse.member for run in self.runs if run.collapse}

    @property
    def unfinished(self) -> bool:
        return any(run.status not in ("completed", "collapsed") for run in self.runs)

    def trial(self, target: Target) -> Trial:
        """What this point shows of one limit state of the bridge or of a member.

        A collapse is past every state of the bridge. For a member, the collapse of another one hides what would have
        followed.
        """
        member, state = target
        ratios = {key: ratio for key, ratio in self.ratios.items() if key[1] == state and member in (None, key[0])}
        collapsed = bool(self.fallen) if member is None else state == "collapse" and member in self.fallen
        completed = not (self.fallen or self.unfinished)
        reached = collapsed or any(ratio > 1 for ratio in ratios.values())
        return Trial(self.multiple, reached or (False if completed else None), ratios if completed else {})


class IdaPoints:
    """The points of a fragility analysis, gathered by record as the runs finish."""

    def __init__(self) -> None:
        self._by_record: dict[str, dict[float, IdaPoint]] = defaultdict(dict)
        self.unknown_capacities: set[tuple[str, LimitState]] = set()  # each a member and a limit state

    def add(self, multiple: float, run: RunSummary, response: Response | None) -> None:
        point = self._by_record[run.record].setdefault(multiple, IdaPoint(run.record, multiple))
        point.runs = sorted([*point.runs, run], key=lambda summary: summary.bound)
        if response is None:
            return
        ratios, unknown = limit_ratios(response)
        self.unknown_capacities |= unknown
        for key, ratio in ratios.items():
            point.ratios[key] = max(ratio, point.ratios.get(key, 0.0))
        # A squat hinge shows that it has no capacity only once it yields, and its earlier ratios then mean nothing.
        for key in (key for key in self.unknown_capacities if key[1] == "design rotation"):
            for earlier in self._all():
                earlier.ratios.pop(key, None)

    def _all(self) -> Iterator[IdaPoint]:
        return (point for points in self._by_record.values() for point in points.values())

    def of(self, record: str) -> list[IdaPoint]:
        """The points of one record, from the weakest."""
        return [point for _, point in sorted(self._by_record[record].items())]

    def targets(self, supports: list[str]) -> Iterator[Target]:
        """The limit states to fit curves for: those of the bridge, and then those of each support.

        A support that never collapsed has no curve for collapse.
        """
        known = {key for point in self._all() for key in point.ratios}
        known |= {(member, "collapse") for point in self._all() for member in point.fallen}
        states = {"collapse", *(state for _, state in known)}
        yield from ((None, state) for state in LIMIT_STATES if state in states)
        yield from ((name, state) for name in supports for state in LIMIT_STATES if (name, state) in known)
