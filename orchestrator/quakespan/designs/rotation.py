"""The plastic rotation that a design expects of a hinge, which its hoops must make possible (EN 1998-2 Annex E)."""

import math
from dataclasses import dataclass
from functools import lru_cache

from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Measure, Term
from quakespan.sections.hinge import LEAST_PLASTIC_CURVATURE, Hinge
from quakespan.sections.moment_curvature import moment_curvatures
from quakespan.sections.section import Section


@lru_cache(maxsize=256)
def _curvatures(section: Section, axial: float, axis: int) -> tuple[float, float]:
    load = min(max(axial, section.axial_range[0]), section.axial_range[1])
    (curve,) = moment_curvatures(section, [load], axis * math.pi / 2, points=(1, 24))
    return curve.yield_curvature, curve.ultimate_curvature if load >= axial else curve.yield_curvature


@dataclass(frozen=True)
class RotationDemand:
    """The plastic rotation that one hinge must be able to reach about one axis."""

    rule: Rule
    member: str
    place: str
    rotation: float  # θ_p
    gamma: float  # that θ_p,u is divided by
    axial: float
    axis: int
    shear_spans: tuple[float, float]

    def measure(self, section: Section) -> Measure:
        yielding, ultimate = _curvatures(section, self.axial, self.axis)
        length = Hinge(section, self.shear_spans).capacity_lengths[self.axis]
        available = max(ultimate - yielding, LEAST_PLASTIC_CURVATURE * yielding) * length
        terms = (
            Term("θ_p,u", available, "rad"),
            Term("γ", self.gamma),
            Term("φ_y", yielding, "1/m"),
            Term("φ_u", ultimate, "1/m"),
            Term("N", self.axial, "kN"),
        )
        capacity = available / self.gamma
        return Measure(self.rule, self.member, self.place, self.rotation, capacity, self.rotation / capacity, terms)
