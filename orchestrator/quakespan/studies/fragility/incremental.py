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
    structure: Structure
    records: RecordSet
    factors: ScaleFactors  # of the design earthquake
    history_settings: ResponseHistorySettings
    shots: IdaPoints = field(default_factory=IdaPoints)

    @property
    def targets(self) -> list[Target]:
        return list(self.shots.targets([support.name for support in self.structure.bridge.supports]))

    def stripes(self, multiples: Sequence[float]) -> None:
        self._run((i, multiple) for multiple in multiples for i in range(len(self.records.motions)))

    def incremental(self, highest: float) -> None:
        """Each round has one run of each record that still has a wide bracket. Every run narrows all of them."""
        while True:
            targets = self.targets
            aims = ((i, self._aim(motion.name, targets, highest)) for i, motion in enumerate(self.records.motions))
            if not (wanted := [(i, multiple) for i, multiple in aims if multiple]):
                return
            self._run(wanted)

    def _aim(self, record: str, targets: Sequence[Target], highest: float) -> float | None:
        """First up to any run that did not finish, and then past it, unless there are many."""
        shots = self.shots.of(record)
        finished, tried = [shot for shot in shots if not shot.unfinished], {shot.multiple for shot in shots}
        for counted in (shots, finished)[: 1 + (0 < len(shots) - len(finished) <= MOST_UNFINISHED)]:
            for target in targets:
                bracket = Bracket.of(shot.trial(target) for shot in counted)
                if aim := bracket.next_trial(MEMBER_WIDTH if target[0] else BRIDGE_WIDTH, highest):
                    aim = min(float(f"{1.05 * aim:.3g}"), highest) if aim in tried else aim
                    if aim not in tried:
                        return aim
        return None

    def _run(self, wanted: Iterable[tuple[int, float]]) -> None:
        def shaking(i: int, multiple: float) -> HistoryRequest:
            one, factors = slice(i, i + 1), self.factors.times(multiple)
            alone = replace(self.records, motions=self.records.motions[one])
            return HistoryRequest(
                self.structure,
                alone,
                ScaleFactors(factors.factors[one], factors.vertical_factors[one], multiple=factors.multiple),
            )

        for found in run_histories_together(
            ((multiple, shaking(i, multiple)) for i, multiple in wanted), self.history_settings
        ):
            self.shots.add(*found)
