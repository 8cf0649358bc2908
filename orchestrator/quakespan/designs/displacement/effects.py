"""What the columns must resist at the target displacements (step 8)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakespan.analysis.linear.channels import COLUMN_FORCES, Channels, Mask
from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.designs.displacement import rules
from quakespan.designs.displacement.loops import Solved
from quakespan.designs.requirements import Requirement
from quakespan.designs.rotation import Rotation
from quakespan.evaluate.check import Measure, Rule, Term
from quakespan.evaluate.hinges import ROTATION
from quakespan.evaluate.linear.bending import Bending
from quakespan.model.column import Column
from quakespan.sections.resistance import design_moment
from quakespan.units import Array

FLEXURE = Rule(
    "Kappos step 8",
    "flexure",
    "kNm",
    "M_G + M_E + ΔM ≤ M_Rd(N_Ed), with M_E from the structural analysis and ΔM this end's part of N_Ed·Δ",
)
STABILITY = Rule("Kappos 7.3.2.3", "stability index", "-", "θ_Δ = P·Δ/(V·h) ≤ its limit, with V the shear at M_Rd")
TARGET_ROTATION = replace(ROTATION, formula="θ_p = (Δ − Δ_y)/h ≤ θ_p,u/γ, with Δ the design displacement")


@dataclass(frozen=True, eq=False)
class Effects:
    """Arrays are by member."""

    solved: Solved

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
        return np.where(self.at_least_steel, 1.0, stable / np.minimum(target.ductilities, 1.0))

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

    def bending(self, column: Column, end: str) -> Bending:
        response, first, second = self.response, [], []
        axial = response.total(column.name, f"{end}_axial")
        for axis in "xy":
            moment, shear, drift = (
                np.abs(response.seismic(column.name, f"{name}_{axis}")) for name in (f"{end}_moment", "shear", "drift")
            )
            first.append(np.abs(response.total(column.name, f"{end}_moment_{axis}")))
            second.append(np.maximum(axial, 0.0) * drift * np.minimum(moment / (shear * column.height + 1e-9), 1.0))
        return Bending(FLEXURE, end, end, axial, (first[0], first[1]), (second[0], second[1]))

    def requirements(self, structure: Structure) -> Iterator[Requirement]:
        """For its columns, which may have been reinforced anew since."""
        target, gamma = self.solved.target, structure.bridge.national.gamma_rp
        members = {member.pier.name: (i, member) for i, member in enumerate(target.task.members)}
        for column in structure.columns.values():
            i, member = members.get(column.support, (0, None))
            for end, hinge in column.hinges.items():
                bending = self.bending(column, end)
                if not member or self.is_designed(i):
                    yield Requirement(self.case, column, end, bending)
                if member and (end == "base" or member.pier.held_at_top[member.axis]):
                    rotation = max(self.moved[i] - target.yields[i], 0.0) / column.height
                    place = column.place(f"{end}, {('along', 'across')[member.axis]}")
                    need = (float(rotation), gamma, float(bending.axial.max()), member.axis, hinge.shear_spans)
                    yield Requirement(self.case, column, end, Rotation(TARGET_ROTATION, column.support, place, *need))

    def is_designed(self, i: int) -> bool:
        """Whether a member's strength is the method's. If not, the least steel has kept the bridge from its target."""
        return self.solved.target.needs_strength or not self.at_least_steel[i]

    @cached_property
    def moments(self) -> Array:
        """What each must resist along its axis, at its more stressed end."""
        found = []
        for i, member in enumerate(self.solved.task.members):
            bendings = (self.bending(column, end) for column in member.columns for end in column.hinges)
            moments = (np.add(own.first_order, own.second_order)[member.axis].max() for own in bendings)
            found.append(max(moments) if self.is_designed(i) else 0.0)
        return np.array(found)

    @property
    def above_least(self) -> Mask:
        return self.moments > [member.least_moment for member in self.solved.task.members]

    def stability(self, structure: Structure) -> Iterator[Measure]:
        target, bridge = self.solved.target, structure.bridge
        for i, member in enumerate(target.task.members):
            column, angle = structure.columns[member.columns[0].name], member.axis * math.pi / 2
            end = max(column.hinges, key=lambda end: member.moment(self.solved.analysed.peaks, end))
            resistance = design_moment(column.section_at(end), bridge.national, member.axial, angle)
            shear = float(resistance / target.assumed.cantilevers[i] * min(self.moved[i] / target.yields[i], 1.0))
            index = rules.stability_index(member.axial, float(self.moved[i]), shear, member.height)
            terms = (
                Term("P", member.axial, "kN"),
                Term("Δ", float(self.moved[i]), "m"),
                Term("V", shear, "kN"),
                Term("h", member.height, "m"),
            )
            limit = bridge.design.stability_limit
            yield Measure(STABILITY, member.pier.name, "", index, limit, index / limit, terms)
