"""Static load cases on an elastic model, without its gravity: given loads, each mode's inertia, or moved supports.

Each task gives `values`, with a row for each case and a column for each of `info["channels"]`, and `motions`, which
has each case's displacements at the nodes with mass.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from quakespan.engine.dense import DenseStiffness
from quakespan.engine.domain import Reader, execute, use_statics
from quakespan.engine.job import Job, Outcome
from quakespan.engine.modes import Tangent, build, solve_modes
from quakespan.engine.opensees import ops
from quakespan.engine.stiffness import is_large
from quakespan.units import Array

PATTERN = 2
IDLE = 1e-10  # of the mass: the ground does not excite a mode that moves less
NEARLY_ALL = 0.999  # of the mass


def loaded(job: Job) -> Outcome:
    """`loads` has case × node × six freedoms."""
    spec, loads = job.spec, job.arrays["loads"]
    if is_large(spec["model"]["commands"]):
        return _under(spec, build(spec), loads, {})
    execute(spec["model"]["commands"])
    return _solve(spec, _loadings(spec, loads), {})


def modal(job: Job) -> Outcome:
    """Loads the model with M·φ for each mode down to the period `shortest`, and on until `enough` of the mass moves.

    Also gives their `periods`, their `numbers` among all the modes, and their `shapes`, of unit modal mass. With
    an `axis`, a large model stops sooner, once nearly all the mass moves along it.
    """
    spec = job.spec
    masses = np.array([mass for _, mass in spec["masses"]])

    def suffice(periods: Array, shares: Array) -> bool:
        moved = shares.sum(axis=0)
        if (axis := spec.get("axis")) is not None and moved[axis] >= NEARLY_ALL:
            return True
        return bool(abs(periods[-1]) < spec["shortest"] and moved.min() >= spec["enough"])

    tangent = build(spec)
    periods, shares, shapes, _ = solve_modes(tangent, masses, suffice)
    wanting = shares.cumsum(axis=0) - shares < spec["enough"]
    kept = np.flatnonzero(((wanting | (np.abs(periods) >= spec["shortest"])[:, None]) & (shares > IDLE)).any(axis=1))
    found = {"periods": periods[kept], "numbers": kept + 1, "shapes": shapes[kept]}
    return _under(spec, tangent, shapes[kept] * masses, found)


def imposed(job: Job) -> Outcome:
    """`moved` has case × ground node × (x, y), for the nodes in `grounds`."""
    spec = job.spec
    execute(spec["model"]["commands"])
    execute(("remove", "sp", node, axis + 1) for node in spec["grounds"] for axis in (0, 1))
    cases = (
        [("sp", node, axis + 1, row[axis]) for node, row in zip(spec["grounds"], case, strict=True) for axis in (0, 1)]
        for case in job.arrays["moved"].tolist()
    )
    return _solve(spec, cases, {}, algorithm=("Newton",))


def _under(spec: Mapping[str, Any], tangent: Tangent, loads: Array, arrays: Mapping[str, Any]) -> Outcome:
    """OpenSees solves a small model's cases, and a large model's sparse stiffness solves its own."""
    stiffness, equations = tangent
    if isinstance(stiffness, DenseStiffness):
        return _solve(spec, _loadings(spec, loads), arrays)
    from quakespan.engine.influence import channel_values

    forces, reader = np.zeros((len(loads), stiffness.size)), Reader(spec["model"])
    forces[:, equations] = loads
    moved = stiffness.solve(forces)
    found = {"values": channel_values(spec["model"], reader, moved), "motions": moved[:, equations]}
    return Outcome("completed", {**arrays, **found}, {"channels": reader.names})


def _loadings(spec: Mapping[str, Any], loads: Array) -> Iterable[list[tuple[Any, ...]]]:
    return (
        [("load", node, *row) for (node, _), row in zip(spec["masses"], case, strict=True)] for case in loads.tolist()
    )


def _solve(
    spec: Mapping[str, Any],
    cases: Iterable[Sequence[Sequence[Any]]],
    arrays: Mapping[str, Any],
    algorithm: Sequence[Any] = ("Linear", "-factorOnce"),
) -> Outcome:
    # Time stays at zero, and so does gravity.
    ops.timeSeries("Constant", PATTERN)
    use_statics(0.0, algorithm=algorithm)
    reader = Reader(spec["model"])
    rows, motions = [reader.raw()], []
    for commands in cases:
        ops.pattern("Plain", PATTERN, PATTERN)
        execute(commands)
        if ops.analyze(1) != 0:
            raise ArithmeticError("the elastic model found no equilibrium in a static load case")
        rows.append(reader.raw())
        motions.append([ops.nodeDisp(node) for node, _ in spec["masses"]])
        ops.remove("loadPattern", PATTERN)
    values = reader.channels(rows)
    found = {"values": values[1:] - values[0], "motions": np.array(motions)}
    return Outcome("completed", {**arrays, **found}, {"channels": reader.names})
