"""The response histories that the pushover methods are measured against."""

from dataclasses import dataclass, replace

import numpy as np

from quakespan.analysis.demands import deck_profile
from quakespan.analysis.history.runs import Workers, run_histories
from quakespan.analysis.pushover.pushover_model import PushoverModel
from quakespan.analysis.structure import Structure
from quakespan.errors import InputError
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.motions.scaling import ScaleFactors
from quakespan.motions.spectra import response_spectrum
from quakespan.units import Array

FITTED = np.geomspace(0.5, 1.5, 21)  # multiples of the main period


@dataclass(frozen=True, eq=False)
class ReferenceHistories:
    """`profiles` has the deck's peak displacement by motion and support, of the worse bound."""

    factor: float
    misfit: tuple[
        float, float
    ]  # the least and the greatest ratio of the mean spectrum to the site's, around the period
    profiles: Array
    unfinished: tuple[str, ...]  # with any of these there is no mean

    @property
    def mean(self) -> Array | None:
        return None if self.unfinished else self.profiles.mean(axis=0)


def run_one_direction(
    structure: Structure, axis: int, records: RecordSet, scale: float | None, workers: Workers
) -> ReferenceHistories:
    """With each motion's component in that direction alone, as a pushover has.

    Without a `scale`, their mean spectrum is fitted to the site's, since an error is only that of the method if the
    two have the same action.
    """
    if any(motion.at_supports for motion in records.motions):
        problem = "a pushover has one motion under all the supports, so it cannot be compared with this set"
        raise InputError(problem, "Give a set without the column `support`.", file=records.source)
    if scale is not None and not 0 < scale < np.inf:
        raise InputError(f"{scale:g} is not a scale", "Give a positive factor.", place="--scale")
    setting, bridge = PushoverModel(structure, axis), structure.bridge
    parts, periods = [(m.x, m.y)[axis] for m in records.motions], FITTED * max(setting.modes.periods[setting.main], 0.1)
    mean = np.mean(
        [m.scale * response_spectrum(part, periods).psa for m, part in zip(records.motions, parts, strict=True)], axis=0
    )
    if not mean.all():
        raise InputError(f"it has no motion along {'xy'[axis]}", "Give a set with that component.", file=records.source)
    ratios = mean / bridge.spectrum.elastic(periods)
    factor = scale or float(f"{np.exp(-np.log(ratios).mean()):.4g}")
    motions = tuple(Motion(m.name, *_alone(part, axis)) for m, part in zip(records.motions, parts, strict=True))
    factors = tuple(factor * motion.scale for motion in records.motions)
    rows = {motion.name: i for i, motion in enumerate(motions)}
    profiles, unfinished = np.zeros((len(motions), len(bridge.supports))), []
    runs = run_histories(
        structure, replace(records, motions=motions), ScaleFactors(factors, factors), "standard", workers
    )
    for summary, response in runs:
        if summary.status != "completed" or response is None:
            unfinished.append(f"{summary.label} {summary.status}")
        else:
            profiles[rows[summary.record]] = np.maximum(profiles[rows[summary.record]], deck_profile(response, axis))
    return ReferenceHistories(
        factor, (factor * float(ratios.min()), factor * float(ratios.max())), profiles, tuple(sorted(unfinished))
    )


def _alone(part: Component, axis: int) -> tuple[Component, Component]:
    still = Component("none", part.dt, np.zeros_like(part.acceleration))
    return (still, part) if axis else (part, still)
