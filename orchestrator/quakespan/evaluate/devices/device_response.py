"""One bearing or link in one response, and the checks of travel and force that most kinds share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from quakespan.analysis.response import Response
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.national import National
from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Measure, ModelLimit
from quakespan.evaluate.peak_measures import Terms, peak_measure
from quakespan.model.bearings import PlacedDevice
from quakespan.units import MM, Array

SEISMIC_ONLY = "Seismic movement only: the file gives no long_term_mm or thermal_mm here."


class DesignDisplacements(NamedTuple):
    """A device's design displacements d_Ed, their terms, and a note if the file gives no slow movements."""

    along: Array
    across: Array
    terms: Terms
    note: str


@dataclass(frozen=True)
class DeviceResponse:
    """The forces and displacements of one bearing or link, read from the response of the whole bridge."""

    bridge_response: Response
    placed: PlacedDevice[Any]
    linear: bool = False  # whether the response is a combination of the linear analysis

    @property
    def bridge(self) -> Bridge:
        return self.bridge_response.structure.bridge

    @property
    def national(self) -> National:
        return self.bridge.national

    @property
    def slow_movement(self) -> float:
        return self.bridge.slow_movement(self.placed.support)

    @property
    def isolated(self) -> tuple[bool, bool]:
        return self.bridge_response.structure.isolated_in_deck_axes(self.placed.support, self.placed.side)

    @property
    def must_not_lift(self) -> bool:
        """Whether uplift in this response fails the bearing. If not, only the design combination is checked for it."""
        device = self.placed.device
        isolator = device.special or (device.isolates and any(self.isolated))
        return self.linear or isolator or self.national.bearing_uplift == "every-analysis"

    @property
    def where(self) -> tuple[str, str]:
        return self.placed.support.name, self.placed.label

    def total(self, quantity: str) -> Array:
        return self.bridge_response.total(self.placed.name, quantity)

    def displacement(self, axis: int) -> Array:
        return self.bridge_response.seismic(self.placed.name, f"disp_{'xy'[axis]}")

    @property
    def horizontal_force(self) -> Array:
        return np.asarray(np.hypot(self.total("force_x"), self.total("force_y")))

    def measure(self, rule: Rule, demand: Array, capacity: float | None, terms: Terms = (), note: str = "") -> Measure:
        return peak_measure(rule, self.where, self.bridge_response.time, demand, capacity, terms, note)

    def design_displacements(self) -> DesignDisplacements:
        along, across = np.abs(self.displacement(0)), np.abs(self.displacement(1))
        special, slow = self.placed.device.special, self.slow_movement
        gamma_x, gamma_y = (self.national.gamma_is if special or flag else 1.0 for flag in self.isolated)
        terms: Terms = [
            ("d_E along", along, "m"),
            ("d_E across", across, "m"),
            ("γ_IS along", gamma_x, ""),
            ("γ_IS across", gamma_y, ""),
            ("d_G + ψ2·d_T", slow, "m"),
        ]
        return DesignDisplacements(gamma_x * along + slow, gamma_y * across, terms, "" if slow else SEISMIC_ONLY)

    def design_force(self) -> Array:
        """The force at d_Ed. It grows with the stiffness past yield, as γ_IS and slow movement add to d_E."""
        along, across, *_ = self.design_displacements()
        forces = []
        for axis, design in enumerate((along, across)):
            further = design - np.abs(self.displacement(axis))
            stiffness = self.placed.device.bilinear(axis, 0.0).post_stiffness
            forces.append(np.abs(self.total(f"force_{'xy'[axis]}")) + stiffness * further)
        return np.asarray(np.hypot(*forces))

    def travel(self, rule: Rule, travel_mm: float | None, free: Sequence[bool], *, radial: bool = False) -> Measure:
        """The design displacement against the device's travel, in the directions that are `free`.

        The demand is the larger of the two, or their resultant if the limit is `radial`.
        """
        dx, dy, terms, note = self.design_displacements()
        combine = np.hypot if radial else np.maximum
        moved = combine(dx * free[0], dy * free[1])
        if travel_mm is None:
            # An isolator's travel is the one thing that stands between the deck and the ground.
            vital = self.placed.device.isolates and any(self.isolated)
            return replace(
                self.measure(rule, moved, None, terms, self._missing_key_note("travel_mm")), in_scope=not vital
            )
        past = combine(*(np.abs(self.displacement(axis)) * free[axis] for axis in (0, 1))).max() > travel_mm * MM
        measure = self.measure(rule, moved, travel_mm * MM, terms, note)
        return replace(measure, model_limit=ModelLimit.TRAVEL if past else None)

    def force(self, rule: Rule, force: Array, resistance: float | None, terms: Terms = ()) -> Measure:
        return self.measure(
            rule, force, resistance, terms, "" if resistance else self._missing_key_note("resistance_kn")
        )

    def _missing_key_note(self, key: str) -> str:
        return f"The file gives no {key} for “{self.placed.use}”."
