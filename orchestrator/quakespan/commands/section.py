"""`section`: moment–curvature, rotation capacity and resistance of one section."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from quakespan.bridge.messages import suggestion
from quakespan.bridge.reader import BridgeSource, read_sections
from quakespan.ec8 import hinges
from quakespan.ec8.steel import LEAST_DUCTILITY
from quakespan.errors import InputError
from quakespan.model.fidelity import Fidelity, check_fidelity
from quakespan.report.notebook import Card
from quakespan.results.display import Illustrated
from quakespan.results.figures import Figures
from quakespan.results.section_history import History, choose_model, follow, history_warnings
from quakespan.sections.hinge import Hinge
from quakespan.sections.moment_curvature import moment_curvature
from quakespan.sections.resistance import design_moment
from quakespan.sections.section import ConcreteSection, Section, make_section
from quakespan.sections.shear_strength import MODELS, ShearComparison, compare_shear
from quakespan.units import MPA

if TYPE_CHECKING:
    from quakespan.report.figures import Plots

SHOWN = (
    *("yield_curvature", "ultimate_curvature", "yield_moment_knm", "peak_moment_knm", "design_moment_knm"),
    *("hinge_length_m", "yield_rotation", "ultimate_plastic_rotation", "design_plastic_rotation"),
)
STEEL_CURVE = (
    f"The curve and its peak moment end at {LEAST_DUCTILITY} times the yield strain. That is no capacity, "
    "since local buckling is not modelled."
)
NO_OBLIQUE_SHEAR = "The shear models are left out: they hold only for sway along an axis of this section."
NO_CAPACITY = "Annex E gives steel no rotation capacity. Give one from tests, as ultimate_plastic_rotation_rad."


@dataclass(frozen=True, eq=False, repr=False)
class SectionResult(Illustrated):
    """Curvatures are in 1/m, and rotations are chord rotations of a cantilever, in rad.

    `yield_curvature` and `yield_moment_knm` are those of the equal-area bilinear curve. `ultimate_rotation` is
    θ_y + θ_p,u, and `design_plastic_rotation` is θ_p,u/γ_R,p. `curve` has `curvature` and `moment_knm`. `history`,
    if one was given, has `disp_mm`, `base_moment_knm`, `force_kn` (net of P-Δ) and `curvature`.

    `shear` has a row for each model of shear strength, with the failure that it predicts, and `shear_curves` their
    strengths beside the capacity curve. Both are None for steel, and for oblique sway unless the section is round.

    What does not exist is NaN: a steel section's confinement, and its capacities unless the file gives one.
    """

    first_yield_curvature: float
    first_yield_moment_knm: float
    yield_curvature: float
    yield_moment_knm: float
    peak_moment_knm: float
    ultimate_curvature: float
    failure: str
    hinge_length_m: float
    shear_ratio: float
    yield_rotation: float
    ultimate_plastic_rotation: float
    ultimate_rotation: float
    design_plastic_rotation: float
    design_moment_knm: float
    confined_strength_mpa: float
    confined_ultimate_strain: float
    warnings: tuple[str, ...]
    curve: pd.DataFrame = field(repr=False)
    shear: pd.DataFrame | None = field(repr=False)
    shear_curves: pd.DataFrame | None = field(repr=False)
    history: pd.DataFrame | None = field(repr=False)

    def _card(self) -> Card:
        table = pd.DataFrame([(name, getattr(self, name)) for name in SHOWN], columns=["quantity", "value"])
        notes = [f"The ultimate curvature is set by {self.failure}."] if self.failure else []
        return Card("Section", "Curvatures are in 1/m, and rotations in rad", table.dropna(), notes)


def section(
    file: BridgeSource,
    section: str,
    axial_kn: float,
    shear_span_m: float,
    *,
    angle_deg: float = 0.0,
    history: History | None = None,
    fidelity: Fidelity = "standard",
    model: str | None = None,
    strain_penetration: bool = False,
    pier: str | None = None,
) -> SectionResult:
    """Analyse the section of that name under an axial load, compression positive.

    It sways at `angle_deg` from the deck's axis. `history` drives the pier model of `assess`, as a cantilever as tall
    as the shear span, through displacements in mm: a list of them, or a CSV file with the column `disp_mm`.
    `model` ("fibre" or "takeda") and `strain_penetration` are as the keys of a pier, and `pier` takes them from one.
    """
    check_fidelity(fidelity)
    if history is None and (model or strain_penetration or pier):
        raise InputError(
            "a pier model changes only the history", "Give one, or leave the model out.", place="--history"
        )
    chosen = choose_model(file, model, strain_penetration, pier)
    tables, source = read_sections(file)
    if section not in tables.sections:
        remedy = suggestion(section, tables.sections) or "Add that table."
        raise InputError(f"there is no [sections.{section}]", remedy, file=source, place="--section")
    made = make_section(tables.sections[section])
    (tension, compression), least_span = made.axial_range, 0.25 * min(made.geometry.depths)
    if not tension <= axial_kn <= compression:
        remedy = f"Give a load from {tension:,.0f} to {compression:,.0f} kN, compression positive."
        raise InputError(f"[sections.{section}] cannot carry {axial_kn:g} kN", remedy, file=source, place="--axial-kn")
    if not least_span <= shear_span_m <= 250:
        remedy = f"Give the distance in m from the hinge to the point of zero moment, from {least_span:.3g} to 250."
        raise InputError(f"{shear_span_m:g} m is no shear span for it", remedy, file=source, place="--shear-span-m")
    if not math.isfinite(angle_deg):
        raise InputError(
            f"{angle_deg} is not an angle", "Give 0 for along the deck, 90 for across.", place="--angle-deg"
        )

    angle, hinge = math.radians(angle_deg), Hinge(made, (shear_span_m, shear_span_m))
    curve, direction = moment_curvature(made, axial_kn, angle), np.array([math.cos(angle), math.sin(angle)])
    shear_ratio = float(1 / np.hypot(*(direction / hinge.shear_ratios)))
    theta_y = hinges.yield_rotation(curve.yield_curvature, shear_span_m)
    per_rotation, warnings = float(np.hypot(*(direction / hinge.capacity_lengths))), list(made.geometry.warnings)
    failure: str
    shear = shear_curves = comparison = None
    principal = made.geometry.round or abs(math.sin(2 * angle)) < 1e-9
    if isinstance(made, ConcreteSection):
        phi_u, failure, confined = curve.ultimate_curvature, curve.failure, made.core
        theta_p = (phi_u - curve.yield_curvature) / per_rotation
        if principal:
            comparison = compare_shear(made, curve, int(np.abs(direction).argmax()), shear_span_m)
            shear, shear_curves = _shear_tables(comparison)
        else:
            warnings.append(NO_OBLIQUE_SHEAR)
        if shear_ratio < hinges.MIN_SHEAR_RATIO:
            warnings.append(
                f"α_s = {shear_ratio:.2f} is below 1, where Annex E gives no rotation capacity: λ is extrapolated."
            )
    else:
        given, confined = made.shape.ultimate_plastic_rotation_rad, None
        theta_p, failure = given or math.nan, "the rotation capacity in the file" if given else ""
        phi_u = curve.yield_curvature + theta_p * per_rotation
        warnings += [STEEL_CURVE] if given else [STEEL_CURVE, NO_CAPACITY]
    followed = None
    if history is not None:
        followed = follow(hinge, axial_kn, history, angle, fidelity, chosen)
        warnings += history_warnings(followed)
    return SectionResult(
        first_yield_curvature=curve.first_yield_curvature,
        first_yield_moment_knm=curve.first_yield_moment,
        yield_curvature=curve.yield_curvature,
        yield_moment_knm=curve.yield_moment,
        peak_moment_knm=float(curve.moment.max()),
        ultimate_curvature=phi_u,
        failure=failure,
        hinge_length_m=hinge.lengths[0],
        shear_ratio=shear_ratio,
        yield_rotation=theta_y,
        ultimate_plastic_rotation=theta_p,
        ultimate_rotation=theta_y + theta_p,
        design_plastic_rotation=theta_p / tables.national.gamma_rp,
        design_moment_knm=design_moment(made, tables.national, axial_kn, angle),
        confined_strength_mpa=confined.strength / MPA if confined else math.nan,
        confined_ultimate_strain=confined.ultimate_strain if confined else math.nan,
        warnings=tuple(warnings),
        curve=pd.DataFrame({"curvature": curve.curvature, "moment_knm": curve.moment}),
        shear=shear,
        shear_curves=shear_curves,
        history=followed,
    )._with(Figures(partial(_plots, section, made, axial_kn if principal else None, comparison)))


def _plots(name: str, made: Section, axial: float | None, shear: ShearComparison | None) -> "Plots":
    """`axial` is None for oblique sway, since the plot of moment–curvature has only the section's axes."""
    from quakespan.report.plots.section import moment_curvature_plot, section_drawing
    from quakespan.report.plots.shear import shear_plot

    found: Plots = {"section": partial(section_drawing, made)}
    if axial is not None:
        found["moment_curvature"] = partial(moment_curvature_plot, made, [axial])
    if shear is not None:
        found["shear_strength"] = partial(shear_plot, [(name, shear)])
    return found


def _shear_tables(comparison: ShearComparison) -> tuple[pd.DataFrame, pd.DataFrame]:
    rows = []
    for model, name in MODELS.items():
        failure, strength = comparison.prediction(model), comparison.strengths[model]
        rows.append(
            {
                "model": name,
                "initial_kn": strength[0],
                "residual_kn": strength[-1],
                "failure": failure.mode,
                "force_kn": failure.force,
                "ductility": failure.ductility,
                "rotation": failure.ductility * comparison.yield_rotation,
            }
        )
    mu, strengths = comparison.ductility, {f"{model}_kn": values for model, values in comparison.strengths.items()}
    curves = {"ductility": mu, "rotation": mu * comparison.yield_rotation, "flexure_kn": comparison.flexure}
    return pd.DataFrame(rows), pd.DataFrame(curves | strengths)
