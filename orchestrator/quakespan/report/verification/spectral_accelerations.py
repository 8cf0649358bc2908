"""The spectral accelerations of a linear analysis: as curves, and mode by mode."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from quakespan.analysis.linear.analysis import LinearAnalysis
from quakespan.analysis.linear.components import ComponentEffects
from quakespan.bridge.devices.base import Bound
from quakespan.report.tables.schedules import Schedule, ScheduleColumn, schedule
from quakespan.report.text import fixed
from quakespan.units import Array

MOST_MODES = 5  # of each component
LEAST_SHARE = 0.02


class ComponentSpectrum(NamedTuple):
    """One component at one bound. An isolated deck's is shown before `q`, which reduces only its piers' bending."""

    bound: Bound
    component: ComponentEffects
    q: float

    @property
    def accelerations(self) -> Array:
        return self.component.accelerations(self.q)

    @property
    def modes(self) -> list[int]:
        """Those that matter, longest first."""
        shares = self.component.shapes.shares
        ranked = np.argsort(-shares, kind="stable")[:MOST_MODES].tolist()
        return sorted({ranked[0], *(i for i in ranked if shares[i] >= LEAST_SHARE)})

    def curve(self, periods: Array) -> Array:
        """What a mode of each period would be given, if it had the main mode's damping."""
        shapes, count = self.component.shapes, len(periods) + 1
        probes = replace(
            shapes,
            periods=np.append(shapes.period, periods),
            damping=np.full(count, shapes.damping[shapes.main]),
            shares=np.eye(1, count)[0],
        )
        return replace(self.component, shapes=probes).accelerations(self.q)[1:]


def excitations(analyses: Mapping[Bound, LinearAnalysis]) -> list[list[ComponentSpectrum]]:
    """By axis, and then by bound."""

    def at(bound: Bound) -> Iterator[ComponentSpectrum]:
        effects = analyses[bound].effects
        for own in effects.components:
            yield ComponentSpectrum(
                bound, own, 1.0 if own.axis == 2 or own.isolated else effects.behaviours[own.axis].q
            )

    return [list(own) for own in zip(*map(at, analyses), strict=True)]


def mode_schedule(analyses: Mapping[Bound, LinearAnalysis]) -> Schedule:
    rows = [(own, i) for axis in excitations(analyses) for own in axis for i in own.modes]
    shapes = [(own.component.shapes, i) for own, i in rows]
    modes = [str(own.numbers[i]) if own.multimode else own.method for own, i in shapes]
    isolated = any(own.component.isolated for own, _ in rows)
    fields = [
        ScheduleColumn("Action along", None, ["xyz"[own.component.axis] for own, _ in rows]),
        ScheduleColumn("Bound", None, [own.bound * (len(analyses) > 1) for own, _ in rows]),
        ScheduleColumn("Mode", None, modes),
        ScheduleColumn("Period", "s", [fixed(own.periods[i], 3) for own, i in shapes]),
        ScheduleColumn("Mass", "%", [fixed(100 * own.shares[i], 1) for own, i in shapes]),
        ScheduleColumn("Damping", "%", [fixed(100 * own.component.damping[i], 1) for own, i in rows]),
        ScheduleColumn(
            "S_d or η·S_e" if isolated else "S_d", "m/s²", [fixed(own.accelerations[i], 3) for own, i in rows]
        ),
    ]
    note = (
        f"For each component, up to {MOST_MODES} modes that move at least {100 * LEAST_SHARE:g} % of the mass. "
        "The list does not limit the analysis."
    )
    return schedule("The modes that matter", fields, note + " Where the deck is isolated it is η·S_e." * isolated)
