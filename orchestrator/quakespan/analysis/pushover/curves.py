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
    """The point of a capacity curve at which a hinge reaches a stage of damage."""

    member: str
    place: str
    stage: Stage
    displacement: float
    shear: float


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """Base shear against displacement, without signs, from gravity to the end of the push or to a collapse."""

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
    """The result of a pushover in one sense, for one pattern or for all the modes together."""

    name: str
    response: Response  # from gravity to the target, or as far as it got
    curves: tuple[CapacityCurve, ...]
    shortfall: str = ""  # how far it got and why, if it did not reach its target
    collapse: Collapse | None = None  # on the way to the target


def at_state(series: Array, state: float) -> Array:
    """The value of a series at a fractional state, by linear interpolation."""
    before = min(int(state), max(len(series) - 2, 0))
    after = min(before + 1, len(series) - 1)
    return np.asarray(series[before] + (state - before) * (series[after] - series[before]))


def values_at(series: Array, states: Mapping[float, float | None]) -> dict[float, float]:
    """The value of a series at the state of each intensity that was reached."""
    return {intensity: float(at_state(series, state)) for intensity, state in states.items() if state is not None}


def first_reaching(series: Array, level: float) -> float | None:
    """The fractional state at which a series first reaches a level, or None if it never does."""
    beyond = np.flatnonzero(series >= level)
    if not beyond.size:
        return None
    i = int(beyond[0])
    return i - float((series[i] - level) / (series[i] - series[i - 1])) if i else 0.0


def up_to(response: Response, state: float) -> Response:
    """The response up to a fractional state, which is interpolated."""

    kept = max(int(np.ceil(state)), 1)
    values = np.vstack([response.values[:kept], at_state(response.values, state)])
    return Response(response.structure, np.arange(float(len(values))), response.channels, values)


def hinge_events(response: Response, displacement: Array, shear: Array) -> tuple[HingeEvent, ...]:
    """The hinge events of a response, in the order in which they happen."""
    events = []
    for name, column in response.structure.columns.items():
        for end in column.hinges:
            for stage, ratios in damage_ratios(response, name, end).items():
                if (state := first_reaching(ratios, 1.0)) is not None:
                    point = (float(at_state(series, state)) for series in (displacement, shear))
                    events.append((state, HingeEvent(column.support, column.place(end), stage, *point)))
    return tuple(event for _, event in sorted(events))
