"""A concrete cantilever's capacity curve against each model of its shear strength, and the failure that follows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from quakespan.ec8 import hinges, shear, shear_models
from quakespan.ec8.materials import UNCONFINED_ULTIMATE_STRAIN
from quakespan.sections.moment_curvature import MomentCurvature
from quakespan.sections.section import ConcreteSection, depth_of
from quakespan.sections.strips import Strips, first_crossing
from quakespan.units import MM, Array

MODELS = {"ec2": "EN 1992-1-1", "ec8_3": "EN 1998-3", "ucsd": "UCSD", "ucsd_revised": "UCSD revised"}
CORNERS = (1.0, 2.0, 4.0, 6.0, 8.0)  # the ductilities at which a model changes slope; all are level beyond the last

Mode = Literal["shear", "flexure, then shear", "flexure"]


class Prediction(NamedTuple):
    """Where a model's strength first meets the capacity curve, or else the end of that curve."""

    mode: Mode
    force: float
    ductility: float


@dataclass(frozen=True, eq=False)
class ShearComparison:
    """A column's shear and its strengths in kN, at each displacement ductility.

    `flexure` is M/L, and NaN beyond the ultimate rotation.
    """

    yield_rotation: float
    ductility: Array
    flexure: Array
    strengths: Mapping[str, Array]  # by the keys of MODELS

    def prediction(self, model: str) -> Prediction:
        reached = np.isfinite(self.flexure)
        mu, force = self.ductility[reached], self.flexure[reached]
        excess = force - self.strengths[model][reached]
        if not (excess >= 0).any():
            return Prediction("flexure", float(force[-1]), float(mu[-1]))
        i = int(np.argmax(excess >= 0))
        around = slice(max(i - 1, 0), i + 1)
        at, strength = (float(np.interp(0.0, excess[around], values[around])) for values in (mu, force))
        return Prediction("shear" if at < 1 else "flexure, then shear", strength, at)


def compare_shear(section: ConcreteSection, curve: MomentCurvature, axis: int, shear_span: float) -> ShearComparison:
    """Compare each model's strength with the capacity curve, for sway along x (0) or y (1).

    `curve` is in that direction, and the rotations are those of Annex E.
    """
    length, ratio = min(section.hinge_length(shear_span), shear_span), shear_span / section.geometry.depths[axis]
    theta_y = hinges.yield_rotation(curve.yield_curvature, shear_span)
    plastic = np.maximum(curve.curvature - curve.yield_curvature, 0.0)
    per_curvature = hinges.plastic_rotation_capacity(1.0, length, shear_span, ratio)
    pushed = (curve.curvature - plastic) / curve.yield_curvature + plastic * per_curvature / theta_y
    ductility = np.union1d(pushed, CORNERS)
    flexure = np.interp(ductility, pushed, curve.moment / shear_span, right=np.nan)
    return ShearComparison(theta_y, ductility, flexure, strengths(section, curve.axial, axis, shear_span, ductility))


def strengths(section: ConcreteSection, axial: float, axis: int, span: float, ductility: Array) -> dict[str, Array]:
    """Each model's strength at each ductility, with the materials' mean strengths."""
    shape, web, depth = section.shape, section.geometry.webs[axis], section.geometry.depths[axis]
    fc, fy, spacing = shape.fcm, shape.strengths_of(web.hoops)[1], web.hoops.spacing_mm * MM
    d, core_depth, cover = web.effective_depth + shape.core_inset, depth - 2 * shape.core_inset, shape.cover_mm * MM
    compressed, rho = compression_depth(section, axial, axis), section.steel_area / section.area
    # Flanges and the corners around a circle carry no shear.
    gross = min(web.gross_width * depth, section.area)
    per_metre = web.legs_area * fy / spacing * (shear_models.ROUND_HOOP if web.curved else 1.0)

    z = shear.lever_arm(d)
    ec2 = shear_models.ec2_strength(
        shear_models.ec2_concrete(fc, web.gross_width, d, section.steel_area / 2, axial / section.area),
        shear.hoop_resistance(web.legs_area, spacing, z, fy),
        shear.strut_resistance(web.gross_width, z, fc, fc),
    )
    if web.curved:
        area, arm = min(web.width * core_depth, float(section.core_fibres[:, 2].sum())), depth - 2 * cover
    else:
        area, arm = web.gross_width * d, 2 * d - depth
    ec8_3 = shear_models.ec8_3_strength(
        shear_models.ec8_3_axial(axial, depth, compressed, span, area, fc),
        shear_models.ec8_3_concrete(fc, area, rho, span / depth),
        per_metre * arm,
        ductility,
    )
    strut = shear_models.ucsd_axial(axial, depth, compressed, span)
    ucsd = shear_models.ucsd_concrete(fc, gross, ductility) + shear_models.ucsd_hoops(per_metre, core_depth)
    revised = shear_models.revised_ucsd_concrete(fc, gross, rho, span / depth, ductility)
    revised += shear_models.ucsd_hoops(per_metre, depth - compressed - cover)
    found = (np.full_like(ductility, ec2), ec8_3, ucsd + strut, revised + strut)
    return {model: np.maximum(values, 0.0) for model, values in zip(MODELS, found, strict=True)}


def compression_depth(section: ConcreteSection, axial: float, axis: int) -> float:
    """x or c: the depth of the neutral axis when the face reaches ε_cu1, and at most that of the section."""
    angle, depth = axis * np.pi / 2, section.geometry.depths[axis]
    strips = Strips(((zone.law, zone.fibres) for zone in section.zones), angle, section.geometry.strips)
    face = depth_of(section.geometry.outline, angle).max()

    def surplus(x: Array) -> Array:
        curvature = UNCONFINED_ULTIMATE_STRAIN / x
        return strips.axial(curvature * (x - face), curvature) - axial

    return float(first_crossing(surplus, np.array([0.005 * depth]), np.array([depth]), 20, 2)[0])
