"""What the columns must resist at the target displacements (step 8)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakespan.analysis.linear.behaviour_factor import LIKELY_HINGE
from quakespan.analysis.linear.channels import COLUMN_FORCES, Channels, Mask
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.designs.displacement import rules
from quakespan.designs.displacement.solver import DesignSolution
from quakespan.designs.requirements import Requirement
from quakespan.designs.rotation import RotationDemand
from quakespan.evaluate.catalogue.designs import GRAVITY_FLEXURE, STABILITY_INDEX, TARGET_FLEXURE
from quakespan.evaluate.catalogue.piers import PLASTIC_ROTATION
from quakespan.evaluate.check import Measure, Term
from quakespan.evaluate.linear.bending import BendingDemand
from quakespan.model.column import Column
from quakespan.sections.resistance import design_moment
from quakespan.units import Array

TARGET_ROTATION = PLASTIC_ROTATION.worded("θ_p = (Δ − Δ_y)/h ≤ θ_p,u/γ, with Δ the design displacement")


@dataclass(frozen=True, eq=False)
class TargetEffects:
    """Arrays are by member."""

    solved: DesignSolution
    provided: bool = False  # whether the piers have the bars that were chosen, in place of the least

    @property
    def yields(self) -> bool:
        return bool(self.solved.target.ductilities.max() > 1)

    @property
    def title(self) -> str:
        return f"Response {self.case}, with the bars chosen" if self.provided else f"Design {self.case}"

    @property
    def case(self) -> str:
        task = self.solved.task
        bound = f", {task.structure.bound} bound" * (task.structure.bound != "nominal")
        return f"along {'xy'[task.direction]}, {task.level.name}{bound}"

    @cached_property
    def moved(self) -> Array:
        """The greater of the target and the analysis."""
        found = [member.moved(self.solved.analysed.peaks) for member in self.solved.task.members]
        return np.asarray(np.maximum(found, self.solved.target.moved))

    @cached_property
    def at_least_steel(self) -> Mask:
        """Whether the least steel gives the pier more than its share."""
        target = self.solved.target
        return np.asarray(np.isclose(target.shears, target.floors[0], rtol=1e-3))

    @cached_property
    def _gains(self) -> Array:
        """A pier that stays elastic needs 1/μ times its moment to be as stiff as assumed. Any must be stable."""
        target, peaks = self.solved.target, self.solved.analysed.peaks
        shears = np.array([member.shear(peaks) for member in target.task.members])
        stable = np.maximum(target.floors[1] * self.moved / target.moved / shears, 1.0)
        gains = np.where(self.at_least_steel, 1.0, stable / np.minimum(target.ductilities, 1.0))
        # One that yields at the least steel has been credited with only what gravity leaves of it.
        return np.where(self.spared & (target.ductilities > 1), 0.0, gains)

    @cached_property
    def response(self) -> Response:
        """Gravity, on the substitute structure, with the effects that the piers are designed for."""
        task, peaks = self.solved.task, self.solved.analysed.peaks.copy()
        elastic = task.with_rigidities(self.solved.shape.rigidities)
        channels = Channels(replace(task.structure, columns=elastic.columns), elastic)
        gains = {member.pier.name: gain for member, gain in zip(task.members, self._gains, strict=True)}
        for column in elastic.columns.values():
            own = channels.where(COLUMN_FORCES, [column.name]) & ~channels.where(COLUMN_FORCES, [column.name], 2)
            peaks[own] *= gains.get(column.support, task.bridge.national.gamma_of)
        return channels.response(peaks)

    def bending(self, column: Column, end: str) -> BendingDemand:
        response, first, second = self.response, [], []
        axial = response.total(column.name, f"{end}_axial")
        for axis in "xy":
            moment, shear, drift = (
                np.abs(response.seismic(column.name, f"{name}_{axis}")) for name in (f"{end}_moment", "shear", "drift")
            )
            first.append(np.abs(response.total(column.name, f"{end}_moment_{axis}")))
            second.append(np.maximum(axial, 0.0) * drift * np.minimum(moment / (shear * column.height + 1e-9), 1.0))
        idle = [
            member.pier.name for member, gain in zip(self.solved.task.members, self._gains, strict=True) if not gain
        ]
        rule = GRAVITY_FLEXURE if column.support in idle else TARGET_FLEXURE
        return BendingDemand(rule, end, end, axial, (first[0], first[1]), (second[0], second[1]))

    def bendings(self, structure: Structure) -> Iterator[Requirement]:
        """For the columns of `structure`, which may have been reinforced anew since."""
        for column in structure.columns.values():
            yield from (Requirement(self.case, column, end, self.bending(column, end)) for end in column.hinges)

    def rotations(self, structure: Structure) -> Iterator[Requirement]:
        target, gamma = self.solved.target, structure.bridge.national.gamma_rp
        for member, beyond in zip(target.task.members, (self.moved - target.yields).tolist(), strict=True):
            for column in structure.columns_at(member.pier.name):
                moments = {end: member.moment(self.solved.analysed.peaks, end) for end in column.hinges}
                for end in (end for end, own in moments.items() if own >= LIKELY_HINGE * max(moments.values())):
                    place, axial = (
                        column.place(f"{end}, {('along', 'across')[member.axis]}"),
                        self.bending(column, end).axial,
                    )
                    need = (
                        max(beyond, 0.0) / column.height,
                        gamma,
                        float(axial.max()),
                        member.axis,
                        column.hinges[end].shear_spans,
                    )
                    yield Requirement(
                        self.case, column, end, RotationDemand(TARGET_ROTATION, column.support, place, *need)
                    )

    @property
    def spared(self) -> Mask:
        """Those whose least steel keeps the bridge from its target, so that the method does not set their strength."""
        return self.at_least_steel & (not self.solved.target.needs_strength)

    @cached_property
    def moments(self) -> Array:
        """What each must resist along its axis, at its more stressed end."""
        found = []
        for member in self.solved.task.members:
            bendings = (self.bending(column, end) for column in member.columns for end in column.hinges)
            moments = (np.add(own.first_order, own.second_order)[member.axis].max() for own in bendings)
            found.append(max(moments))
        return np.array(found)

    @property
    def least(self) -> Array:
        """M_Rd with the least steel."""
        return np.array([member.least_moment for member in self.solved.task.members])

    @property
    def gravity(self) -> Array:
        return np.asarray(self.solved.target.assumed.gravity * self.least)

    @property
    def above_least(self) -> Mask:
        return self.moments > self.least

    def stability(self, structure: Structure) -> Iterator[Measure]:
        target, bridge = self.solved.target, structure.bridge
        for i, member in enumerate(target.task.members):
            column, angle = structure.columns[member.columns[0].name], member.axis * math.pi / 2
            end = member.critical_end(self.solved.analysed.peaks)
            resistance = design_moment(column.section_at(end), bridge.national, member.axial, angle)
            moment = min(resistance * self.moved[i] / target.yields[i], resistance - self.gravity[i])
            shear = max(float(moment / target.assumed.cantilevers[i]), 1e-9)
            index = rules.stability_index(member.axial, float(self.moved[i]), shear, member.height)
            terms = (
                Term("P", member.axial, "kN"),
                Term("Δ", float(self.moved[i]), "m"),
                Term("V", shear, "kN"),
                Term("h", member.height, "m"),
            )
            limit = bridge.design.stability_limit
            yield Measure(STABILITY_INDEX, member.pier.name, "", index, limit, index / limit, terms)
