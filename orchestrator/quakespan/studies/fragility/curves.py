"""Fits a fragility curve to the runs, for each limit state of the bridge and of its members."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from quakespan.analysis.history.runs import scale_records
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.catalogue.rule import LimitState
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling
from quakespan.motions.spectra import response_spectrum
from quakespan.studies.fragility.bracket import Bracket
from quakespan.studies.fragility.ida_points import IdaPoint, Target
from quakespan.studies.fragility.incremental import IncrementalDynamicAnalysis
from quakespan.studies.fragility.lognormal import Lognormal, Observation, fit
from quakespan.studies.fragility.margin import SafetyMargin, find_margin
from quakespan.units import G

Method = Literal["ida", "stripes"]
Intensity = Literal["design", "sa", "pga"]

EXACT = 1.002  # the width that stands for a capacity that is known
FEW_RECORDS = 20


@dataclass(frozen=True, eq=False)
class FragilityCurve:
    member: str | None  # None for the bridge
    state: LimitState
    observations: Sequence[Observation]
    fitted: Lognormal | None
    unfinished: int  # the runs that would have told more of it
    cautious: Lognormal | None  # with those taken to have reached it
    left_out: Sequence[str] = ()  # the members that lack a capacity for it

    @property
    def reached(self) -> int:
        """How many records did."""
        return len({own.record for own in self.observations if math.isfinite(own.high)})

    @property
    def note(self) -> str:
        """Why there is no curve, or what weakens it."""
        lacking = f"It may come sooner, since a capacity of {', '.join(self.left_out)} is not known."
        return f"{self._on_the_fit} {lacking * bool(self.left_out)}".strip()

    @property
    def _on_the_fit(self) -> str:
        lows, highs = [own.low for own in self.observations], [own.high for own in self.observations]
        low, high = max(lows, default=0.0), min(highs, default=math.inf)
        if self.fitted:
            return "The median is beyond the strongest run." * (
                self.fitted.median > max(own for own in (*lows, *highs) if own < math.inf)
            )
        if not self.reached:
            return f"Reached in no run; the strongest that shows it is at {low:.3g}." if low else "No run shows it."
        if not low:
            return f"Reached in every run, down to {high:.3g}."
        if low == high:
            return f"Only at {low:.3g} do some records reach it and others not. Add stripes around that."
        if low < high:
            return f"Reached in no run up to {low:.3g}, and in every run from {high:.3g}: there is no spread to fit."
        return "The runs show no clear rise with intensity."


@dataclass(frozen=True, eq=False)
class FragilityAnalysis:
    structure: Structure
    records: RecordSet
    scaling: Scaling  # of the design earthquake
    method: Method
    intensity: Intensity
    at_design: Mapping[str, float]  # each record's intensity in the design earthquake
    shots: Sequence[IdaPoint]  # by record, and then from the weakest
    curves: Sequence[FragilityCurve]
    margin: SafetyMargin
    lacking: Sequence[tuple[str, LimitState]] = ()  # capacities

    def intensity_of(self, shot: IdaPoint) -> float:
        return shot.multiple * self.at_design[shot.record]

    @property
    def unit(self) -> str:
        return "-" if self.intensity == "design" else "g"

    @property
    def measure(self) -> str:
        names = {"design": "multiple of the design earthquake", "pga": "peak ground acceleration"}
        return names.get(self.intensity, f"S_a at {self.structure.modes.fundamental:.3g} s")

    @property
    def warnings(self) -> Iterator[str]:
        if count := sum(shot.unfinished for shot in self.shots):
            yield (
                f"{count} of {len(self.shots)} runs did not finish. They count neither way, and since they are often "
                "near collapse the curves may be too far to the right: `cautious_median` counts them as failures."
            )
        for state in dict.fromkeys(state for _, state in self.lacking):
            members = ", ".join(name for name, own in self.lacking if own == state)
            yield f"{members}: a capacity for “{state}” is not known, and the curves leave it out. `assess` says why."
        if len(self.at_design) < FEW_RECORDS:
            yield f"{len(self.at_design)} records say little of the curves' tails. {FEW_RECORDS} or more are usual."
        yield from self.margin.warnings


def fragility_of(
    bridge: Bridge,
    history_settings: ResponseHistorySettings,
    stripes: Sequence[float],
    intensity: Intensity,
    highest: float,
) -> FragilityAnalysis:
    """Without `stripes` it is an incremental analysis, which starts from the runs that found the margin."""
    records, structure = history_settings.records(bridge), history_settings.prepare(bridge)
    scaling = scale_records(structure, records, "ec8")
    campaign = IncrementalDynamicAnalysis(structure, records, scaling, history_settings)
    margin = find_margin(
        structure, records, scaling, history_settings, highest, None if stripes else campaign.shots.add
    )
    if stripes:
        campaign.stripes(stripes)
    else:
        campaign.incremental(highest)
    method: Method = "stripes" if stripes else "ida"
    at_design = dict(_intensities(structure, records, scaling, intensity))
    lacking = campaign.shots.lacking
    shots = {name: campaign.shots.of(name) for name in at_design}
    curves = [curve_of(target, shots, at_design, method, _left_out(target, lacking)) for target in campaign.targets]
    flat = [shot for own in shots.values() for shot in own]
    return FragilityAnalysis(
        structure, records, scaling, method, intensity, at_design, flat, curves, margin, sorted(lacking)
    )


def _intensities(
    structure: Structure, records: RecordSet, scaling: Scaling, intensity: Intensity
) -> Iterator[tuple[str, float]]:
    """The geometric mean of the horizontal components, or the one that there is."""
    period = [structure.modes.fundamental]
    for motion, factor in zip(records.motions, scaling.factors, strict=True):
        parts = [own for own in (motion.x, motion.y) if own.pga]
        peaks = [own.pga if intensity == "pga" else float(response_spectrum(own, period).psa[0]) for own in parts]
        yield motion.name, 1.0 if intensity == "design" else factor * math.prod(peaks) ** (1 / len(peaks)) / G


def curve_of(
    target: Target,
    shots: Mapping[str, Sequence[IdaPoint]],
    at_design: Mapping[str, float],
    method: Method,
    left_out: Sequence[str] = (),
) -> FragilityCurve:
    """In stripes each run speaks for itself. In an incremental analysis it is a record's first to reach the state."""
    plain, cautious, unfinished = list[Observation](), list[Observation](), 0
    for record, own in shots.items():
        for group in [[shot] for shot in own] if method == "stripes" else [own]:
            trials = [(shot.trial(target), shot.unfinished) for shot in group]
            known = Bracket.of(trial for trial, _ in trials if trial.reached is not None)
            open_ = [trial._replace(reached=True) for trial, stopped in trials if stopped and trial.reached is None]
            worst = Bracket.of([*open_, *(trial for trial, _ in trials if trial.reached is not None)])
            unfinished += sum(not known.above or trial.multiple < known.above.multiple for trial in open_)
            plain += _observed(record, known, at_design[record])
            cautious += _observed(record, worst, at_design[record])
    fitted = fit(plain)
    return FragilityCurve(*target, plain, fitted, unfinished, fit(cautious) if unfinished else fitted, left_out)


def _observed(record: str, bracket: Bracket, unit: float) -> Iterator[Observation]:
    below, above = bracket.below, bracket.above
    if crossing := bracket.crossing:
        yield Observation(record, unit * crossing / EXACT, unit * crossing * EXACT)
    elif below or above:
        yield Observation(record, unit * below.multiple if below else 0.0, unit * above.multiple if above else math.inf)


def _left_out(target: Target, lacking: Iterable[tuple[str, LimitState]]) -> list[str]:
    """A hinge with no rotation capacity may also collapse sooner than the model shows."""
    member, state = target
    wanted = "design rotation" if state == "collapse" else state
    return sorted(name for name, own in lacking if own == wanted and member in (None, name))
