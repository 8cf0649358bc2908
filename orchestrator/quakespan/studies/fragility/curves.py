"""Fits a fragility curve to the runs, for each limit state of the bridge and of its members."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from quakespan.analysis.history import scale_records
from quakespan.analysis.shaker import Shaker
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.limit_states import LimitState
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling
from quakespan.motions.spectra import response_spectrum
from quakespan.studies.fragility.bracket import Bracket
from quakespan.studies.fragility.campaign import Campaign
from quakespan.studies.fragility.lognormal import Lognormal, Observation, fit
from quakespan.studies.fragility.margin import Margin, find_margin
from quakespan.studies.fragility.shots import Shot, Target
from quakespan.units import G

Method = Literal["ida", "stripes"]
Intensity = Literal["design", "sa", "pga"]

EXACT = 1.002  # the width that stands for a capacity that is known
FEW_RECORDS = 20


@dataclass(frozen=True, eq=False)
class Curve:
    member: str | None  # None for the bridge
    state: LimitState
    observations: Sequence[Observation]
    fitted: Lognormal | None
    unfinished: int  # the runs that would have told more of it
    cautious: Lognormal | None  # with those taken to have reached it

    @property
    def reached(self) -> int:
        """How many records did."""
        return len({own.record for own in self.observations if math.isfinite(own.high)})

    @property
    def note(self) -> str:
        """Why there is no curve, or what weakens it."""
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
        if low <= high:
            return f"No spread to fit: no run below {high:.3g} reaches it, and every run above {low:.3g} does."
        return "The runs show no clear rise with intensity."


@dataclass(frozen=True, eq=False)
class Fragility:
    structure: Structure
    records: RecordSet
    scaling: Scaling  # of the design earthquake
    method: Method
    intensity: Intensity
    at_design: Mapping[str, float]  # each record's intensity in the design earthquake
    shots: Sequence[Shot]  # by record, and then from the weakest
    curves: Sequence[Curve]
    margin: Margin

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
        if len(self.at_design) < FEW_RECORDS:
            yield f"{len(self.at_design)} records say little of the curves' tails. {FEW_RECORDS} or more are usual."
        yield from self.margin.warnings


def fragility_of(
    bridge: Bridge, shaker: Shaker, stripes: Sequence[float], intensity: Intensity, highest: float
) -> Fragility:
    """Without `stripes` it is an incremental analysis, which starts from the runs that found the margin."""
    records, structure = shaker.records(bridge), shaker.prepare(bridge)
    scaling = scale_records(structure, records, "ec8")
    campaign = Campaign(structure, records, scaling, shaker)
    margin = find_margin(structure, records, scaling, shaker, highest, None if stripes else campaign.shots.add)
    if stripes:
        campaign.stripes(stripes)
    else:
        campaign.incremental(highest)
    method: Method = "stripes" if stripes else "ida"
    at_design = dict(_intensities(structure, records, scaling, intensity))
    shots = {name: campaign.shots.of(name) for name in at_design}
    curves = [curve_of(target, shots, at_design, method) for target in campaign.targets]
    flat = [shot for own in shots.values() for shot in own]
    return Fragility(structure, records, scaling, method, intensity, at_design, flat, curves, margin)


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
    target: Target, shots: Mapping[str, Sequence[Shot]], at_design: Mapping[str, float], method: Method
) -> Curve:
    plain, cautious, unfinished = [], [], 0
    for record, own in shots.items():
        trials, open_ = [shot.trial(target) for shot in own], {shot.multiple for shot in own if shot.unfinished}
        # In stripes each run speaks for itself. In an incremental analysis it is the first to reach the state.
        for bracket in [Bracket.of([trial]) for trial in trials] if method == "stripes" else [Bracket.of(trials)]:
            low, above, unit = bracket.below.multiple if bracket.below else 0.0, bracket.above, at_design[record]
            high = worst = above.multiple if above and above.reached else math.inf
            if crossing := bracket.crossing:
                low, high, worst = crossing / EXACT, crossing * EXACT, crossing * EXACT
            elif above and above.reached is None and above.multiple in open_:
                worst, unfinished = above.multiple, unfinished + 1
            plain.append(Observation(record, unit * low, unit * high))
            cautious.append(Observation(record, unit * low, unit * worst))
    plain, cautious = ([own for own in found if own.low or math.isfinite(own.high)] for found in (plain, cautious))
    fitted = fit(plain)
    return Curve(*target, plain, fitted, unfinished, fit(cautious) if unfinished else fitted)
