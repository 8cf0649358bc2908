"""Chooses and runs the intensities of a fragility analysis: by incremental dynamic analysis, or in stripes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.analysis.structure import Structure
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import ScaleFactors
from quakespan.studies.fragility.bracket import Bracket
from quakespan.studies.fragility.ida_points import IdaPoints, Target
from quakespan.studies.shared_runs import HistoryRequest, run_histories_together

BRIDGE_WIDTH, MEMBER_WIDTH = 1.2, 1.7  # of the brackets
MOST_UNFINISHED = 3


@dataclass(frozen=True, eq=False)
class IncrementalDynamicAnalysis:
    """Runs each record at multiples of the design earthquake, and gathers the results in `points`."""

    structure: Structure
    records: RecordSet
    factors: ScaleFactors  # of the design earthquake
    history_settings: ResponseHistorySettings
    points: IdaPoints = field(default_factory=IdaPoints)

    @property
    def targets(self) -> list[Target]:
        return list(self.points.targets([support.name for support in self.structure.bridge.supports]))

    def run_stripes(self, multiples: Sequence[float]) -> None:
        self._run((i, multiple) for multiple in multiples for i in range(len(self.records.motions)))

    def run_incremental(self, highest: float) -> None:
        """Runs the records until the intensity of every limit state is closely bracketed.

        Each round has one run of each record that still has a wide bracket. A run narrows all of its record's brackets.
        """
        while True:
            targets, names = self.targets, (motion.name for motion in self.records.motions)
            multiples = (self._next_multiple(name, targets, highest) for name in names)
            if not (wanted := [(i, multiple) for i, multiple in enumerate(multiples) if multiple]):
                return
            self._run(wanted)

    def _next_multiple(self, record: str, targets: Sequence[Target], highest: float) -> float | None:
        """The multiple at which to run a record next, or None if it needs no more runs.

        The search goes first up to any run that did not finish, and then past it, unless there are many such runs.
        """
        points = self.points.of(record)
        finished, tried = [point for point in points if not point.unfinished], {point.multiple for point in points}
        few_unfinished = 0 < len(points) - len(finished) <= MOST_UNFINISHED
        for counted in (points, finished) if few_unfinished else (points,):
            for target in targets:
                bracket = Bracket.of(point.trial(target) for point in counted)
                if multiple := bracket.next_trial(MEMBER_WIDTH if target[0] else BRIDGE_WIDTH, highest):
                    multiple = min(float(f"{1.05 * multiple:.3g}"), highest) if multiple in tried else multiple
                    if multiple not in tried:
                        return multiple
        return None

    def _run(self, wanted: Iterable[tuple[int, float]]) -> None:
        def request(i: int, multiple: float) -> HistoryRequest:
            index, scaled = slice(i, i + 1), self.factors.times(multiple)
            factors = ScaleFactors(scaled.factors[index], scaled.vertical_factors[index], multiple=scaled.multiple)
            return HistoryRequest(self.structure, replace(self.records, motions=self.records.motions[index]), factors)

        requests = ((multiple, request(i, multiple)) for i, multiple in wanted)
        for multiple, run, response in run_histories_together(requests, self.history_settings):
            self.points.add(multiple, run, response)
