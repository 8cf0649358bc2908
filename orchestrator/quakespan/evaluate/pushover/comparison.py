"""Each method's deck displacements beside the mean of response histories."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quakespan.analysis.demands import deck_profile, profile_errors
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.histories import ReferenceHistories
from quakespan.analysis.pushover.methods import METHODS
from quakespan.analysis.pushover.pushover_model import Method, PushoverModel, PushoverOptions
from quakespan.analysis.structure import Structure
from quakespan.units import Array


class MethodProfile(NamedTuple):
    """The worse sense at each support. NaN if a push fell short."""

    method: Method
    pattern: str  # empty for all of the method's together, which is what its checks use
    displacements: Array


@dataclass(frozen=True, eq=False)
class MethodComparison:
    histories: ReferenceHistories
    profiles: Sequence[MethodProfile]

    def errors(self, profile: MethodProfile) -> tuple[float, float]:
        mean = self.histories.mean
        return (math.nan, math.nan) if mean is None else profile_errors(profile.displacements, mean)

    @property
    def warnings(self) -> list[str]:
        (low, high), found = self.histories.misfit, []
        if unfinished := self.histories.unfinished:
            found.append(f"There is no mean, since not every history finished: {', '.join(unfinished)}.")
        if low < 0.8 or high > 1.2:
            found.append(
                f"Around the main period the records' mean spectrum is {low:.2f} to {high:.2f} times the site's, so "
                "the errors are partly the records'. Matched or artificial records separate the two."
            )
        return found


def compare_methods(
    structure: Structure,
    axis: int,
    histories: ReferenceHistories,
    done: Mapping[Method, Sequence[PushoverCase]],
    choices: PushoverOptions,
) -> MethodComparison:
    """The methods that are not `done` yet are run with their own choices."""
    profiles = []
    for method, run in METHODS.items():
        settings = (PushoverModel(own, axis, PushoverOptions(fidelity=choices.fidelity)) for own in structure.variants)
        by_pattern = defaultdict(list)
        for case in done.get(method) or [case for setting in settings for case in run(setting)]:
            moved = deck_profile(case.response, axis) * (math.nan if case.shortfall else 1.0)
            for pattern in ("", *[case.curves[0].name] * (method in ("annex-h", "n2"))):
                by_pattern[pattern].append(moved)
        profiles += [MethodProfile(method, pattern, np.max(rows, axis=0)) for pattern, rows in by_pattern.items()]
    return MethodComparison(histories, profiles)
