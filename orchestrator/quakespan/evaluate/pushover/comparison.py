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
    """One method's deck displacement at each support, in the worse sense. NaN if a push fell short of its target."""

    method: Method
    pattern: str  # empty for all of the method's together, which is what its checks use
    displacements: Array


@dataclass(frozen=True, eq=False)
class MethodComparison:
    """The deck displacements of every pushover method, with the response histories that they are compared to."""

    histories: ReferenceHistories
    profiles: Sequence[MethodProfile]

    def errors(self, profile: MethodProfile) -> tuple[float, float]:
        mean = self.histories.mean
        return (math.nan, math.nan) if mean is None else profile_errors(profile.displacements, mean)

    @property
    def warnings(self) -> list[str]:
        (low, high), warnings = self.histories.misfit, []
        if unfinished := self.histories.unfinished:
            warnings.append(f"There is no mean, since not every history finished: {', '.join(unfinished)}.")
        if low < 0.8 or high > 1.2:
            warnings.append(
                f"Around the main period the records' mean spectrum is {low:.2f} to {high:.2f} times the site's, so "
                "the errors are partly the records'. Matched or artificial records separate the two."
            )
        return warnings


def compare_methods(
    structure: Structure,
    axis: int,
    histories: ReferenceHistories,
    done: Mapping[Method, Sequence[PushoverCase]],
    options: PushoverOptions,
) -> MethodComparison:
    """Compares every method with the histories. Those not `done` yet are run with their default options."""
    profiles = []
    for method, run in METHODS.items():
        models = (
            PushoverModel(variant, axis, PushoverOptions(fidelity=options.fidelity)) for variant in structure.variants
        )
        by_pattern = defaultdict(list)
        for case in done.get(method) or [case for model in models for case in run(model)]:
            moved = deck_profile(case.response, axis) * (math.nan if case.shortfall else 1.0)
            for pattern in ("", case.curves[0].name) if method in ("annex-h", "n2") else ("",):
                by_pattern[pattern].append(moved)
        profiles += [MethodProfile(method, pattern, np.max(rows, axis=0)) for pattern, rows in by_pattern.items()]
    return MethodComparison(histories, profiles)
