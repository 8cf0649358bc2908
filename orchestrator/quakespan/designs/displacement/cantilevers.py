"""A pier as an equivalent cantilever: where it yields, how far it may go, and the least force that it will have."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.linear.load_path import connection
from quakespan.analysis.structure import Structure
from quakespan.bridge.performance import PerformanceLevel
from quakespan.bridge.supports import Pier
from quakespan.designs.displacement import rules
from quakespan.designs.iteration import steel_pier
from quakespan.designs.outcome import NoDesign
from quakespan.ec8 import hinges
from quakespan.ec8.materials import STEEL_MODULUS
from quakespan.model.column import Column
from quakespan.sections.resistance import design_moment
from quakespan.sections.section import ConcreteSection
from quakespan.sections.spalling import face_curvatures
from quakespan.units import Array

MOST_SKEW = math.radians(20)
NO_LIMIT = 0.2  # a strain that no section reaches


@dataclass(frozen=True, eq=False)
class EquivalentCantilever:
    """A pier that the action along `direction` can make yield. `axis` is its own nearest one. Forces are a column's."""

    elastic: LinearModel
    pier: Pier
    direction: int
    axis: int
    least: ConcreteSection  # with the least steel that it may have

    @cached_property
    def columns(self) -> list[Column]:
        return self.elastic.columns_at(self.pier.name)

    @property
    def section(self) -> ConcreteSection:
        section = self.columns[0].section_at(next(iter(self.columns[0].hinges)))
        assert isinstance(section, ConcreteSection)
        return section

    @cached_property
    def axial(self) -> float:
        return float(np.mean([column.axial for column in self.columns]))

    @cached_property
    def to_centroid(self) -> bool:
        """Whether it is followed to the deck's centroid, which its top turns with, or only to its own top."""
        return self.pier.monolithic and self.pier.framed

    @cached_property
    def height(self) -> float:
        """h = h_clear + h_G."""
        bridge, pier = self.elastic.bridge, self.pier
        above = np.mean([span.centroid_above_soffit_m for span in bridge.deck.beside(bridge.index(pier))])
        return pier.height_m + (float(above) + (pier.cap.depth_m if pier.cap else 0.0)) * self.to_centroid

    @property
    def penetration(self) -> float:
        return hinges.strain_penetration(self.section.shape.fyk, self.section.shape.bar_diameter)

    @property
    def curvature(self) -> float:
        geometry, strain = self.section.geometry, self.section.shape.fyk / STEEL_MODULUS
        return rules.yield_curvature(strain, geometry.depths[self.axis], geometry.webs[self.axis].curved)

    @cached_property
    def least_moment(self) -> float:
        return design_moment(self.least, self.elastic.bridge.national, self.axial, self.axis * math.pi / 2)

    @cached_property
    def node(self) -> int:
        """The deck's, above it."""
        return self.elastic.node_above(self.pier)

    def _size(self, values: Array, quantity: str) -> float:
        """The mean over its columns of a resultant."""
        at = self.elastic.at
        return float(
            np.mean([math.hypot(*(values[at(c.name, f"{quantity}_{q}")] for q in "xy")) for c in self.columns])
        )

    def moved(self, values: Array) -> float:
        if not self.to_centroid:
            return self._size(values, "drift")
        return math.hypot(*(values[self.elastic.at(self.pier.name, f"deck_disp_{axis}")] for axis in "xy"))

    def shear(self, values: Array) -> float:
        return self._size(values, "shear")

    def moment(self, values: Array, end: str) -> float:
        return self._size(values, f"{end}_moment")

    def cantilever(self, values: Array) -> float:
        """h_eq = M/V at its more stressed end, which the deck's torsion sets."""
        moment = self.moment(values, self.critical_end(values))
        return float(np.clip(moment / max(self.shear(values), 1e-12), self.pier.height_m / 2, 2 * self.height))

    def critical_end(self, values: Array) -> str:
        return max(self.columns[0].hinges, key=lambda end: self.moment(values, end))

    def yield_displacement(self, cantilever: float) -> float:
        return rules.yield_displacement(self.curvature, cantilever, self.height, self.penetration)

    def flexibility(self, values: Array, rigidity: float) -> float:
        """What moves it besides its own bending, for each kN of shear. On a fixed base h_eq covers the deck."""
        cantilever, springs = self.cantilever(values), self.pier.foundation
        if self.pier.base == "pinned":
            bent = rules.yield_displacement(cantilever / rigidity, cantilever, self.height, 0.0)
            return max(self.moved(values) / self.shear(values) - bent, 0.0)
        if springs is None:
            return 0.0
        sliding = (springs.along_kn_per_m, springs.across_kn_per_m)[self.axis] if self.to_centroid else None
        rocking = (springs.rocking_along_knm_per_rad, springs.rocking_across_knm_per_rad)[self.axis]
        return 1 / (sliding or math.inf) + cantilever * self.height / (rocking or math.inf)

    def limit(self, level: PerformanceLevel, cantilever: float, at_yield: float) -> float:
        """Δ_D, the damage-based displacement."""
        limits = []
        if drift := level.drift_limit:
            limits.append(rules.drift_displacement(drift, self.height, self.penetration))
        if level.has_strains:
            curvature = self._curvature_at(level.concrete_strain or NO_LIMIT, level.steel_strain or NO_LIMIT)
            length = hinges.rotation_length(min(self.section.hinge_length(cantilever), cantilever), cantilever)
            plastic = max(curvature - self.curvature, 0.0) * length * self.pier.height_m
            limits.append(at_yield * min(curvature / self.curvature, 1.0) + plastic)
        return min(limits)

    def _curvature_at(self, concrete: float, steel: float) -> float:
        key, section = (concrete, steel), self.section
        if key not in self._curvatures:
            strains = (min(concrete, section.core.ultimate_strain), min(steel, section.steel.ultimate_strain))
            self._curvatures[key] = float(
                face_curvatures(section, np.array([self.axial]), self.axis * math.pi / 2, strains)[0]
            )
        return self._curvatures[key]

    @cached_property
    def _curvatures(self) -> dict[tuple[float, float], float]:
        return {}


def cantilevers_of(
    structure: Structure, least: dict[str, ConcreteSection], direction: int
) -> list[EquivalentCantilever]:
    """`least` is by pier."""
    bridge, found = structure.bridge, []
    elastic = LinearModel(bridge, structure.columns, structure.devices)
    for pier in (pier for pier in bridge.piers if pier.hinged_ends):
        tie = connection(elastic, pier)
        nearest = int(abs(math.cos(tie.facing - direction * math.pi / 2)) < math.sqrt(0.5))
        if not tie.rigid[nearest]:
            continue
        if pier.name not in least:
            raise steel_pier(bridge, pier.name, "Displacement-based design")
        askew = abs(math.sin(tie.facing + (nearest - direction) * math.pi / 2)) > math.sin(MOST_SKEW) + 1e-9
        if askew and not least[pier.name].geometry.round:
            raise NoDesign(
                f"Displacement-based design does not apply, since {pier.name} is not round and its axes are more than "
                "20° from x and y, so that it has no one yield displacement. Use --method deformation or fbd."
            )
        found.append(EquivalentCantilever(elastic, pier, direction, nearest, least[pier.name]))
    return found
