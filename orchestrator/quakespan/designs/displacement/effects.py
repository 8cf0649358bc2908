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
    """The effects on the piers in one solved design case. Arrays are by member."""

    solution: DesignSolution
    provided: bool = False  # whether the piers have the bars that were chosen, in place of the least

    @property
    def yields(self) -> bool:
        return bool(self.solution.target.ductilities.max() > 1)

    @property
    def title(self) -> str:
        return f"Response {self.case_name}, with the bars chosen" if self.provided else f"Design {self.case_name}"

    @property
    def case_name(self) -> str:
        return f"along {self.solution.case.key}"

    @cached_property
    def displacements(self) -> Array:
        """Each pier's displacement: the greater of the target's and the analysis's."""
        analysed = [member.displacement(self.solution.analysis.peaks) for member in self.solution.case.members]
        return np.asarray(np.maximum(analysed, self.solution.target.displacements))

    @cached_property
    def at_least_steel(self) -> Mask:
        """Whether the least steel gives the pier more than its share."""
        target = self.solution.target
        return np.asarray(np.isclose(target.shears, target.minimum_shears[0], rtol=1e-3))

    @cached_property
    def _force_factors(self) -> Array:
        """The factors on the piers' forces from the analysis.

        A pier that stays elastic needs 1/μ times its moment to be as stiff as assumed. Every pier must be stable.
        """
        target, peaks = self.solution.target, self.solution.analysis.peaks
        shears = np.array([member.shear(peaks) for member in target.case.members])
        stable = np.maximum(target.minimum_shears[1] * self.displacements / target.displacements / shears, 1.0)
        factors = np.where(self.at_least_steel, 1.0, stable / np.minimum(target.ductilities, 1.0))
        # One that yields at the least steel has been credited with only what gravity leaves of it.
        return np.where(self.set_by_least_steel & (target.ductilities > 1), 0.0, factors)

    @cached_property
    def response(self) -> Response:
        """The response of the substitute structure to gravity, with the effects that the piers are designed for."""
        case, peaks = self.solution.case, self.solution.analysis.peaks.copy()
        linear_model = case.with_rigidities(self.solution.shape.rigidities)
        channels = Channels(replace(case.structure, columns=linear_model.columns), linear_model)
        factors = {member.pier.name: factor for member, factor in zip(case.members, self._force_factors, strict=True)}
        for column in linear_model.columns.values():
            selected = channels.where(COLUMN_FORCES, [column.name]) & ~channels.where(COLUMN_FORCES, [column.name], 2)
            peaks[selected] *= factors.get(column.support, case.bridge.national.gamma_of)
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
        factors = zip(self.solution.case.members, self._force_factors, strict=True)
        gravity_only = any(member.pier.name == column.support and not factor for member, factor in factors)
        rule = GRAVITY_FLEXURE if gravity_only else TARGET_FLEXURE
        return BendingDemand(rule, end, end, axial, (first[0], first[1]), (second[0], second[1]))

    def bendings(self, structure: Structure) -> Iterator[Requirement]:
        """The bending requirements on the columns of `structure`, which may have been reinforced anew since."""
        for column in structure.columns.values():
            yield from (Requirement(self.case_name, column, end, self.bending(column, end)) for end in column.hinges)

    def rotations(self, structure: Structure) -> Iterator[Requirement]:
        target, gamma = self.solution.target, structure.bridge.national.gamma_rp
        excesses = np.maximum(self.displacements - target.yield_displacements, 0.0).tolist()
        for member, plastic in zip(target.case.members, excesses, strict=True):
            for column in structure.columns_at(member.pier.name):
                moments = {end: member.moment(self.solution.analysis.peaks, end) for end in column.hinges}
                for end in (end for end in moments if moments[end] >= LIKELY_HINGE * max(moments.values())):
                    place = column.place(f"{end}, {'across' if member.axis else 'along'}")
                    rotation, axial = plastic / column.height, float(self.bending(column, end).axial.max())
                    spans = column.hinges[end].shear_spans
                    demand = RotationDemand(
                        TARGET_ROTATION, column.support, place, rotation, gamma, axial, member.axis, spans
                    )
                    yield Requirement(self.case_name, column, end, demand)

    @property
    def set_by_least_steel(self) -> Mask:
        """Whether each pier's least steel keeps the bridge from its target, so the method sets no strength for it."""
        return self.at_least_steel & (not self.solution.target.needs_strength)

    @cached_property
    def moments(self) -> Array:
        """The moment that each pier must resist along its axis, at its more stressed end."""
        greatest = []
        for member in self.solution.case.members:
            bendings = (self.bending(column, end) for column in member.columns for end in column.hinges)
            moments = (np.add(bending.first_order, bending.second_order)[member.axis].max() for bending in bendings)
            greatest.append(max(moments))
        return np.array(greatest)

    @property
    def gravity_moments(self) -> Array:
        return np.asarray(self.solution.target.assumed.gravity * self.solution.case.least_moments)

    @property
    def above_least_steel(self) -> Mask:
        return self.moments > self.solution.case.least_moments

    def stability(self, structure: Structure) -> Iterator[Measure]:
        target, bridge = self.solution.target, structure.bridge
        for i, member in enumerate(target.case.members):
            column, angle = structure.columns[member.columns[0].name], member.axis * math.pi / 2
            end = member.critical_end(self.solution.analysis.peaks)
            resistance = design_moment(column.section_at(end), bridge.national, member.axial, angle)
            delta, axial, height = float(self.displacements[i]), member.axial, member.height
            moment = min(resistance * delta / target.yield_displacements[i], resistance - self.gravity_moments[i])
            shear = max(float(moment / target.assumed.equivalent_heights[i]), 1e-9)
            index = rules.stability_index(axial, delta, shear, height)
            terms = (Term("P", axial, "kN"), Term("Δ", delta, "m"), Term("V", shear, "kN"), Term("h", height, "m"))
            limit = bridge.design.stability_limit
            yield Measure(STABILITY_INDEX, member.pier.name, "", index, limit, index / limit, terms)
