"""The substitute structure: the elastic model with each pier at its secant stiffness, and its effective mode shape."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakespan.analysis.linear.damping import secant
from quakespan.analysis.linear.linear_model import LinearModel, ModalSolution
from quakespan.analysis.linear.load_path import connection
from quakespan.analysis.linear.stiffness import gross_stiffness
from quakespan.analysis.structure import Structure, gravity_resultants
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.elastomeric import Laminated
from quakespan.bridge.performance import PerformanceLevel
from quakespan.bridge.supports import Abutment
from quakespan.designs.displacement import rules
from quakespan.designs.displacement.cantilevers import EquivalentCantilever
from quakespan.ec8 import modal
from quakespan.ec8.modelling import DAMPING
from quakespan.model.bearings import placed_devices
from quakespan.model.model import channel
from quakespan.units import MM, Array

PERIODS = np.geomspace(0.02, 20, 1500)


@dataclass(frozen=True, eq=False)
class DesignCase:
    """The design for one level in one direction."""

    structure: Structure
    direction: int
    level: PerformanceLevel
    members: Sequence[EquivalentCantilever]
    floored: bool = True  # whether each pier has at least the strength of its least steel

    @property
    def bridge(self) -> Bridge:
        return self.structure.bridge

    @cached_property
    def elastic(self) -> LinearModel:
        return LinearModel(self.bridge, self.structure.columns, self.structure.devices)

    @property
    def viscous(self) -> float:
        return min(self.bridge.analysis.damping.ratio, DAMPING["reinforced"])

    def spectrum(self, periods: Array, damping: float) -> Array:
        """S_d of this level, reduced for damping (7.24)."""
        bridge, factor = self.bridge, self.bridge.level_factor(self.level.return_period_years)
        return np.asarray(factor * bridge.spectrum.displacement(periods, damping))

    def period(self, displacement: float, damping: float) -> float:
        """The shortest at which the spectrum reaches it; infinite beyond the plateau."""
        ordinates = np.maximum.accumulate(self.spectrum(PERIODS, damping))
        i = int(np.searchsorted(ordinates, displacement * (1 - 1e-12)))
        if i == len(PERIODS):
            return math.inf
        return float(np.interp(displacement, ordinates[max(i - 1, 0) : i + 1], PERIODS[max(i - 1, 0) : i + 1]))

    def with_rigidities(self, rigidities: Array) -> LinearModel:
        """`rigidities` are the members' EI along their own axes. The other axis keeps its proportion."""
        columns = dict(self.structure.columns)
        for member, rigidity in zip(self.members, rigidities.tolist(), strict=True):
            for column in member.columns:
                x, y = np.array(column.stiffness) * rigidity / column.stiffness[member.axis]
                columns[column.name] = replace(column, effective=(float(x), float(y)))
        return replace(self.elastic, columns=columns)

    def gravity_moments(self, rigidities: Array, values: Array) -> Array:
        """On each member along its axis, at the end that `values` stress more."""
        gravity = gravity_resultants(replace(self.structure, columns=self.with_rigidities(rigidities).columns))
        return np.array(
            [
                max(
                    abs(gravity[channel(column.name, f"{m.critical_end(values)}_moment_{'xy'[m.axis]}")])
                    for column in m.columns
                )
                for m in self.members
            ]
        )

    @cached_property
    def gross(self) -> Array:
        """The members' EI_g."""
        return np.array([gross_stiffness(member.section, member.axis) for member in self.members])

    @cached_property
    def anchors(self) -> list[int]:
        """The channels of the forces on abutments that hold the deck."""
        ends = (
            s
            for s in self.bridge.supports
            if isinstance(s, Abutment) and connection(self.elastic, s).engaged(self.direction)
        )
        return [self.elastic.at(end.name, f"total_{'xy'[self.direction]}") for end in ends]

    @cached_property
    def others(self) -> list[int]:
        """Those of the forces on the supports that neither yield nor hold the deck."""
        yielding = {member.pier.name for member in self.members}
        totals = (
            self.elastic.at(s.name, f"total_{'xy'[self.direction]}")
            for s in self.bridge.supports
            if s.name not in yielding
        )
        return [i for i in totals if i not in self.anchors]

    def damping(self, values: Array, works: Array, ductilities: Array, anchored_work: float) -> float:
        """ξ_sys of the devices at `values`, the members with their `works`, and the deck that the abutments bend."""
        device_works, ratios = self._device_works(values)
        own = rules.member_damping(ductilities, self.viscous)
        return rules.system_damping(
            np.concatenate([device_works, works, [anchored_work]]), np.concatenate([ratios, own, [self.viscous]])
        )

    def _device_works(self, values: Array) -> tuple[Array, Array]:
        """The work F·Δ and the damping ratio of each spring that stands for a device."""
        works, ratios = [], []
        for placed in placed_devices(self.bridge):
            for axis in (axis for axis in (0, 1) if not placed.device.connects(axis)):
                if (law := secant(self.elastic, placed, axis)).stiffness:
                    works.append(law.stiffness * values[self.elastic.at(placed.name, f"disp_{'xy'[axis]}")] ** 2)
                    ratios.append(law.loss / (2 * law.stiffness) if placed.device.linear else self.viscous)
        return np.array(works), np.array(ratios)

    def device_limits(self, values: Array) -> Mapping[str, tuple[float, float]]:
        """By support: the movement and the limit of its device that is nearest to one."""
        found: dict[str, tuple[float, float]] = {}
        for placed in placed_devices(self.bridge):
            device, name = placed.device, placed.support.name
            limit = (
                self.level.bearing_strain * device.rubber_mm
                if isinstance(device, Laminated)
                else getattr(device, "travel_mm", None)
            )
            moved = math.hypot(*(values[self.elastic.at(placed.name, f"disp_{axis}")] for axis in "xy"))
            if limit and (name not in found or moved / (limit * MM) > found[name][0] / found[name][1]):
                found[name] = (moved, limit * MM)
        return found


@dataclass(frozen=True, eq=False)
class EffectiveShape:
    """The modes of the substitute structure under the 5 % spectrum, before they are scaled to a target (step 2)."""

    task: DesignCase
    rigidities: Array
    modes: ModalSolution

    @cached_property
    def spectral(self) -> Array:
        return self.task.spectrum(self.modes.periods, DAMPING["reinforced"])

    @cached_property
    def shares(self) -> Array:
        direction = self.task.direction
        return np.asarray(self.modes.factors[:, direction] ** 2 / self.task.elastic.masses[:, direction].sum())

    @cached_property
    def motions(self) -> Array:
        """u_ij = Γ_j·Φ_ij·S_dj (7.4), by mode, node and freedom."""
        return np.asarray(
            self.modes.shapes * (self.modes.factors[:, self.task.direction] * self.spectral)[:, None, None]
        )

    @cached_property
    def values(self) -> Array:
        """Mode × channel."""
        amounts = self.modes.factors[:, self.task.direction] * self.spectral * self.modes.eigenvalues
        return np.asarray(self.modes.values * amounts[:, None])

    @cached_property
    def _correlation(self) -> Array:
        periods, rule = self.modes.periods, self.task.bridge.analysis.modal_combination
        return modal.correlation_by(rule, periods, np.full_like(periods, DAMPING["reinforced"]))

    def combined(self, effects: Array) -> Array:
        """Of mode × effect (7.5)."""
        return modal.combine_modes(effects, self._correlation)

    @cached_property
    def pattern(self) -> Array:
        """δ_i, by node."""
        return self.combined(self.motions[:, :, self.task.direction])

    @cached_property
    def peaks(self) -> Array:
        """By channel."""
        return self.combined(self.values)


def effective_shape(task: DesignCase, rigidities: Array) -> EffectiveShape:
    return EffectiveShape(task, rigidities, task.with_rigidities(rigidities).modes())
