"""The bridge's pier model on its own, as a cantilever that is pushed to and fro."""

import math

import numpy as np

from quakespan.engine.job import Job
from quakespan.ensemble.workers import run_job
from quakespan.errors import AnalysisError
from quakespan.model.assembly import ModelAssembly
from quakespan.model.column import Column
from quakespan.model.column_elements import add_column
from quakespan.model.fidelity import FIDELITY_SETTINGS, Fidelity
from quakespan.model.model import channel
from quakespan.sections.section import ConcreteSection
from quakespan.units import Array, G

STEPS_TO_YIELD = 8
# Within the element. Brittle concrete snaps back as it crushes, and with no inertia to slow it, that takes many.
ITERATIONS = 100
# A mean strain of the hinge past which the solver may still find states, on hardening bars alone, that mean nothing.
FLATTENED = 0.1


def push_cyclically(column: Column, displacements: Array, angle: float, fidelity: Fidelity) -> dict[str, Array]:
    """The column's channels at each tip displacement in the direction `angle` from x.

    The series end early if the column is crushed by its axial load.
    """
    hinge, height, axial = column.hinges["base"], column.height, column.axial
    direction = (round(math.cos(angle), 12), round(math.sin(angle), 12))
    assembly = ModelAssembly()
    base, top = assembly.ground((0.0, 0.0, 0.0)), assembly.node((0.0, 0.0, height))
    fibres = FIDELITY_SETTINGS[fidelity].fibres_across
    add_column(assembly, column, [base, top], 0.0, fibres, p_delta=True, self_weight=False, iterations=ITERATIONS)
    assembly.add_node_weight(top, axial / G)
    assembly.record(column.name, rise=assembly.motion(top)[2])
    driven = [[top, freedom, share] for freedom, share in enumerate(direction, 1)]
    step = min(float(hinge.along(axis, axial).yield_rotation) for axis in (0, 1)) * height / STEPS_TO_YIELD
    spec = {"model": assembly.finish().spec(), "driven": driven, "step": step}
    outcome = run_job(Job("cyclic", spec, {"targets": np.asarray(displacements, dtype=float)}))
    error = AnalysisError(f"The cantilever could not follow the history ({outcome.status}): {outcome.message}.")
    if "values" not in outcome.arrays:
        raise error
    names = [name.removeprefix(channel(column.name, "")) for name in outcome.info["channels"]]
    values, rise = outcome.arrays["values"], names.index("rise")
    elastic_shortening = axial * height / (hinge.section.shape.modulus * hinge.section.area)
    mean_strain = -(values[:, rise] + elastic_shortening) / hinge.model_length
    if (flattened := np.flatnonzero(~(mean_strain < FLATTENED))).size:
        values = values[: flattened[0]]
    elif outcome.status != "completed" and not _is_crushed(column, -outcome.arrays["last"][rise] - elastic_shortening):
        raise error
    return {name: series for name, series in zip(names, values.T, strict=True) if name != "rise"}


def _is_crushed(column: Column, shortening: float) -> bool:
    """Whether even the middle of the column's hinge is past the core's ultimate strain."""
    section, length = column.section, column.hinges["base"].model_length
    return isinstance(section, ConcreteSection) and shortening > section.core.ultimate_strain * length
