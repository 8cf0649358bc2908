"""Design resistances of a section, with characteristic strengths and partial factors."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quakespan.bridge.national import National
from quakespan.ec8 import shear
from quakespan.ec8 import steel as structural
from quakespan.sections.laws import Law, ParabolaRectangle, Steel
from quakespan.sections.section import ConcreteSection, Section, SteelSection, depth_of
from quakespan.sections.strips import Strips
from quakespan.units import MM, Array

# Depths of the neutral axis over that of the section, closest where piers work.
NEUTRAL_AXES = np.concatenate([np.geomspace(1e-3, 0.05, 20), np.linspace(0.055, 1, 190), np.geomspace(1.01, 1e3, 40)])


def design_concrete(section: ConcreteSection, national: National) -> ParabolaRectangle:
    return ParabolaRectangle(section.shape.fck, national.alpha_cc * section.shape.fck / national.gamma_c)


def design_moment(section: Section, national: National, axial: float, angle: float = 0.0) -> float:
    """M_Rd in kN·m, in the plane of a curvature at `angle` from x. Zero past the axial limits."""
    return float(np.interp(axial, *interaction_curve(section, national, angle), left=0.0, right=0.0))


@lru_cache(maxsize=512)
def interaction_curve(section: Section, national: National, angle: float) -> tuple[Array, Array]:
    """Rising axial loads, compression positive, and M_Rd under each."""
    if isinstance(section, SteelSection):
        return _plastic_curve(section, national, angle)
    return _concrete_curve(section, national, angle)


def _plastic_curve(section: SteelSection, national: National, angle: float) -> tuple[Array, Array]:
    """M_N,Rd, with every fibre at f_yd (EN 1993-1-1 6.2.9.1)."""
    fyd, depth = section.shape.fyk / national.gamma_m0, depth_of(section.plate_fibres, angle)
    order = np.argsort(-depth)
    area = section.plate_fibres[order, 2]
    above, first_moment = (np.append(0, np.cumsum(values)) for values in (area, area * depth[order]))
    return fyd * (2 * above - section.area), 2 * fyd * first_moment


def _concrete_curve(section: ConcreteSection, national: National, angle: float) -> tuple[Array, Array]:
    """The design resistance of a concrete section to axial load and bending, by EN 1992-1-1 6.1."""
    concrete, fyd = design_concrete(section, national), section.shape.fyk / national.gamma_s
    gross = np.vstack([section.core_fibres, section.cover_fibres])
    displaced = section.bars * (1, 1, -1)
    zones: list[tuple[Law, Array]] = [(concrete, gross), (concrete, displaced), (Steel(fyd, fyd, 1.0), section.bars)]
    strips = Strips(zones, angle, section.geometry.strips)
    outline = depth_of(section.geometry.outline, angle)
    top, depth = outline.max(), np.ptp(outline)
    # The top is at ε_cu2 until the whole section is compressed; then the plane turns about the point at ε_c2.
    x, pivot = depth * NEUTRAL_AXES, depth * (1 - concrete.peak_strain / concrete.ultimate_strain)
    curvature = np.where(x <= depth, concrete.ultimate_strain / x, concrete.peak_strain / np.maximum(x - pivot, 1e-9))
    plane = (curvature * (x - top), curvature)
    return np.maximum.accumulate(strips.axial(*plane)), strips.moment(*plane)


@dataclass(frozen=True)
class ShearResistance:
    """The resistance of a concrete section in one direction, with the numbers put into it, in kN and m."""

    hoops: float  # V_Rd,s
    strut: float  # V_Rd,max
    legs_area: float
    spacing: float
    lever_arm: float
    width: float
    fywd: float
    fcd: float
    cot_theta: float = 1.0

    @property
    def value(self) -> float:
        return min(self.hoops, self.strut)


@dataclass(frozen=True)
class PlasticShear:
    """The resistance of a steel section in one direction, in kN and m."""

    value: float  # V_pl,Rd
    shear_area: float
    fyd: float


def hinge_shear(section: Section, national: National, axis: int) -> ShearResistance | PlasticShear:
    """V_Rd along x (0) or y (1). Concrete has a 45° strut and the core's dimensions (EN 1998-2 5.6.3.4)."""
    if isinstance(section, SteelSection):
        area, fyd = section.geometry.shear_areas[axis], section.shape.fyk / national.gamma_m0
        return PlasticShear(structural.plastic_shear_resistance(area, fyd), area, fyd)
    web, shape = section.geometry.webs[axis], section.shape
    z, fywd = shear.lever_arm(web.effective_depth), shape.strengths_of(web.hoops)[0] / national.gamma_s
    fcd, spacing = design_concrete(section, national).fcd, web.hoops.spacing_mm * MM
    return ShearResistance(
        hoops=shear.hoop_resistance(web.legs_area, spacing, z, fywd),
        strut=shear.strut_resistance(web.width, z, shape.fck, fcd),
        legs_area=web.legs_area,
        spacing=spacing,
        lever_arm=z,
        width=web.width,
        fywd=fywd,
        fcd=fcd,
    )


def member_shear(section: ConcreteSection, national: National, axis: int, spacing_mm: float | None) -> ShearResistance:
    """V_Rd outside a hinge, where the cover counts and the strut may be flatter (EN 1992-1-1 6.2.3).

    `spacing_mm` replaces that of the section's `hoops`. A wall's web keeps its own.
    """
    web, shape, hinge = section.geometry.webs[axis], section.shape, hinge_shear(section, national, axis)
    assert isinstance(hinge, ShearResistance)
    spacing = spacing_mm * MM if spacing_mm and web.hoops == shape.hoops else hinge.spacing
    z = shear.lever_arm(web.effective_depth + shape.core_inset)

    def resistances(cot_theta: float) -> tuple[float, float]:
        return (
            shear.hoop_resistance(web.legs_area, spacing, z, hinge.fywd, cot_theta),
            shear.strut_resistance(web.gross_width, z, shape.fck, hinge.fcd, cot_theta),
        )

    cot = shear.best_strut(*resistances(1.0))
    return ShearResistance(*resistances(cot), web.legs_area, spacing, z, web.gross_width, hinge.fywd, hinge.fcd, cot)
