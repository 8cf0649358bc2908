"""What a pushover method finds: capacity curves, what happens along them, and the state at the target."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from quakespan.analysis.history.collapse import Collapse
from quakespan.analysis.history.damage import Stage, damage_ratios
from quakespan.analysis.response import Response
from quakespan.ec8.n2 import Idealised
from quakespan.units import Array

INTENSITIES = (0.5, 1.0, 1.5, 2.0)  # multiples of the design action


class HingeEvent(NamedTuple):
    """A hinge reaches a stage, at this point of a curve."""

    member: str
    place: str
    stage: Stage
    displacement: float
    shear: float


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """From gravity on, without signs, and as far as the push went or to a collapse."""

    name: str  # the pattern or the mode
    reference: str  # what `displacement` is that of
    displacement: Array
    shear: Array
    spectral_displacement: Array  # of the equivalent oscillator
    spectral_acceleration: Array
    target: float | None  # on `displacement`; None if the push ended before it could be found
    events: tuple[HingeEvent, ...]
    idealised: Idealised | None = None
    targets: Mapping[float, float] = field(default_factory=dict)  # spectral, for those of `INTENSITIES` that it reaches
    gamma: float = float("nan")  # Γ: the reference's displacement over the oscillator's
    mass: float = float("nan")  # the effective one: the shear over the oscillator's acceleration
    note: str = ""


@dataclass(frozen=True, eq=False)
class PushoverCase:
    """One sense of one pattern, or of all the modes together."""

    name: str
    response: Response  # from gravity to the target, or as far as it got
    curves: tuple[CapacityCurve, ...]
    shortfall: str = ""  # how far it got and why, if it did not reach its target
    collapse: Collapse | None = None  # on the way to the target


def at_state(series: Array, state: float) -> Array:
    """Its value part of the way between two states."""
    before = min(int(state), max(len(series) - 2, 0))
    after = min(before + 1, len(series) - 1)
    return np.asarray(series[before] + (state - before) * (series[after] - series[before]))


def first_reaching(series: Array, level: float) -> float | None:
    """The state, with its fraction, at which it first reaches a level."""
    beyond = np.flatnonzero(series >= level)
    if not beyond.size:
        return None
    i = int(beyond[0])
    return i - float((series[i] - level) / (series[i] - series[i - 1])) if i else 0.0


def up_to(response: Response, state: float) -> Response:
    kept = max(int(np.ceil(state)), 1)
    values = np.vstack([response.values[:kept], at_state(response.values, state)])
    return Response(response.structure, np.arange(float(len(values))), response.channels, values)


def events_of(response: Response, displacement: Array, shear: Array) -> tuple[HingeEvent, ...]:
    """In the order in which they happen."""
    found = []
    for name, column in response.structure.columns.items():
        for end in column.hinges:
            for stage, ratios in damage_ratios(response, name, end).items():
                if (state := first_reaching(ratios, 1.0)) is not None:
                    point = (float(at_state(series, state)) for series in (displacement, shear))
                    found.append((state, HingeEvent(column.support, column.place(end), stage, *point)))
    return tuple(event for _, event in sorted(found))
