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
    """The design spectrum of one component at one bound.

    That of an isolated deck is shown before `q`, which reduces only its piers' bending.
    """

    bound: Bound
    component: ComponentEffects
    q: float

    @property
    def accelerations(self) -> Array:
        return self.component.accelerations(self.q)

    @property
    def modes(self) -> list[int]:
        """The indices of the modes that move the most mass, the longest period first."""
        shares = self.component.shapes.shares
        ranked = np.argsort(-shares, kind="stable")[:MOST_MODES].tolist()
        return sorted({ranked[0], *(i for i in ranked if shares[i] >= LEAST_SHARE)})

    def curve(self, periods: Array) -> Array:
        """The spectral acceleration that a mode of each period would get, if it had the main mode's damping."""
        shapes, count = self.component.shapes, len(periods) + 1
        probes = replace(
            shapes,
            periods=np.append(shapes.period, periods),
            damping=np.full(count, shapes.damping[shapes.main]),
            shares=np.eye(1, count)[0],
        )
        return replace(self.component, shapes=probes).accelerations(self.q)[1:]


def component_spectra(analyses: Mapping[Bound, LinearAnalysis]) -> list[list[ComponentSpectrum]]:
    """The components' spectra, by axis and then by bound."""

    def at_bound(bound: Bound) -> Iterator[ComponentSpectrum]:
        effects = analyses[bound].effects
        for component in effects.components:
            q = 1.0 if component.axis == 2 or component.isolated else effects.behaviours[component.axis].q
            yield ComponentSpectrum(bound, component, q)

    return [list(by_bound) for by_bound in zip(*map(at_bound, analyses), strict=True)]


def mode_schedule(analyses: Mapping[Bound, LinearAnalysis]) -> Schedule:
    rows = [(spectrum, i) for axis in component_spectra(analyses) for spectrum in axis for i in spectrum.modes]
    shapes = [(spectrum.component.shapes, i) for spectrum, i in rows]
    modes = [str(excited.numbers[i]) if excited.multimode else excited.method for excited, i in shapes]
    isolated = any(spectrum.component.isolated for spectrum, _ in rows)
    symbol = "S_d or η·S_e" if isolated else "S_d"
    fields = [
        ScheduleColumn("Action along", None, ["xyz"[spectrum.component.axis] for spectrum, _ in rows]),
        ScheduleColumn("Bound", None, [spectrum.bound if len(analyses) > 1 else "" for spectrum, _ in rows]),
        ScheduleColumn("Mode", None, modes),
        ScheduleColumn("Period", "s", [fixed(excited.periods[i], 3) for excited, i in shapes]),
        ScheduleColumn("Mass", "%", [fixed(100 * excited.shares[i], 1) for excited, i in shapes]),
        ScheduleColumn("Damping", "%", [fixed(100 * spectrum.component.damping[i], 1) for spectrum, i in rows]),
        ScheduleColumn(symbol, "m/s²", [fixed(spectrum.accelerations[i], 3) for spectrum, i in rows]),
    ]
    note = (
        f"For each component, up to {MOST_MODES} modes that move at least {100 * LEAST_SHARE:g} % of the mass. "
        "The list does not limit the analysis."
    )
    note += " Where the deck is isolated it is η·S_e." if isolated else ""
    return schedule("The modes that matter", fields, note)
