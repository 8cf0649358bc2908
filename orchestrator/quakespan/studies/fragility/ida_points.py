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
    """One record at one multiple of the design earthquake, with the worse of its bounds."""

    record: str
    multiple: float
    runs: list[RunSummary] = field(default_factory=list)
    ratios: dict[tuple[str, LimitState], float] = field(default_factory=dict)

    @property
    def fallen(self) -> set[str]:
        return {run.collapse.member for run in self.runs if run.collapse}

    @property
    def unfinished(self) -> bool:
        return any(run.status not in ("completed", "collapsed") for run in self.runs)

    def trial(self, target: Target) -> Trial:
        """A collapse is past every state of the bridge. Of another member it hides what would have followed."""
        member, state = target
        ratios = {key: ratio for key, ratio in self.ratios.items() if key[1] == state and member in (None, key[0])}
        fell = bool(self.fallen) if member is None else state == "collapse" and member in self.fallen
        whole = not (self.fallen or self.unfinished)
        reached = fell or any(ratio > 1 for ratio in ratios.values())
        return Trial(self.multiple, reached or (False if whole else None), ratios if whole else {})


class IdaPoints:
    def __init__(self) -> None:
        self._by_record: dict[str, dict[float, IdaPoint]] = defaultdict(dict)
        self.lacking: set[tuple[str, LimitState]] = set()  # capacities

    def add(self, multiple: float, run: RunSummary, response: Response | None) -> None:
        shot = self._by_record[run.record].setdefault(multiple, IdaPoint(run.record, multiple))
        shot.runs = sorted([*shot.runs, run], key=lambda own: own.bound)
        if response is None:
            return
        known, lacking = limit_ratios(response)
        self.lacking |= lacking
        for key, ratio in known.items():
            shot.ratios[key] = max(ratio, shot.ratios.get(key, 0.0))
        # A squat hinge shows that it has no capacity only once it yields, and its earlier ratios then mean nothing.
        for key in (key for key in self.lacking if key[1] == "design rotation"):
            for shots in self._by_record.values():
                for own in shots.values():
                    own.ratios.pop(key, None)

    def of(self, record: str) -> list[IdaPoint]:
        """From the weakest."""
        return [shot for _, shot in sorted(self._by_record[record].items())]

    def targets(self, supports: list[str]) -> Iterator[Target]:
        """The states that the bridge has, and then those of each support. One that never fell has no collapse."""
        shots = [shot for own in self._by_record.values() for shot in own.values()]
        known = {key for shot in shots for key in (*shot.ratios, *((member, "collapse") for member in shot.fallen))}
        yield from (
            (None, state) for state in LIMIT_STATES if state == "collapse" or any(key[1] == state for key in known)
        )
        yield from ((name, state) for name in supports for state in LIMIT_STATES if (name, state) in known)
