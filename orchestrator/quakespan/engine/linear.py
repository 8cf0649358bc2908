"""Linear analysis of an elastic model: gravity, modes, and a uniform push along each horizontal axis.

The modes come from a dense solver on OpenSees's own stiffness matrix. Its ARPACK solver mixes repeated modes and
cannot give them all, and its dense one does not normalise them.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakespan.engine.domain import Reader, apply_gravity, execute, use_statics
from quakespan.engine.job import Job, Outcome
from quakespan.engine.opensees import ops
from quakespan.units import Array

SINGULAR = 1e-13  # the least eigenvalue of a stiffness matrix with a unit diagonal that still holds something
MOST_SHAPES = 60


def linear(job: Job) -> Outcome:
    """If the model cannot stand, `info["unstable"]` is "mechanism" or "gravity", and `motion` shows how it moves."""
    spec = job.spec
    execute(spec["model"]["commands"])
    nodes = [node for node, _ in spec["masses"]]
    stiffness, equations = tangent(nodes)
    if (motion := _free_motion(stiffness)) is not None:
        return Outcome("completed", {"motion": motion[equations]}, {"unstable": "mechanism"})
    if not apply_gravity():
        return Outcome("completed", {"motion": np.zeros(equations.shape)}, {"unstable": "gravity"})
    loaded, equations_now = tangent(nodes)
    if (motion := _free_motion(loaded)) is not None:
        return Outcome("completed", {"motion": motion[equations_now]}, {"unstable": "gravity"})

    reader = Reader(spec["model"])
    ops.reactions()
    arrays = {"gravity": reader.now(), "reaction": np.array(sum(ops.nodeReaction(n, 3) for n in ops.getFixedNodes()))}
    if spec["modes"]:
        masses = np.array([mass for _, mass in spec["masses"]])
        periods, shapes = solve_modes(stiffness, equations, masses)
        arrays |= {"periods": periods, "mass_shares": mass_shares(shapes, masses), "shapes": shapes[:MOST_SHAPES]}
        arrays["pushed"] = np.array([_push(spec, axis, reader) - arrays["gravity"] for axis in (0, 1)])
    return Outcome("completed", arrays, {"channels": reader.names})


def tangent(nodes: list[int]) -> tuple[Array, NDArray[np.int_]]:
    """The tangent stiffness, and the equation of each freedom of the nodes."""
    use_statics(0.0, system="FullGeneral", algorithm=("Linear",))
    ops.initialize()
    size = ops.systemSize()
    matrix = np.array(ops.printA("-ret")).reshape(size, size)
    return (matrix + matrix.T) / 2, np.array([ops.nodeDOFs(node) for node in nodes])


def _free_motion(stiffness: Array) -> Array | None:
    """A motion that nothing resists, if there is one."""
    diagonal = np.abs(np.diag(stiffness))
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    balanced = stiffness * scale * scale[:, None]
    try:
        np.linalg.cholesky(balanced)
        # Rounding can leave a mechanism a tiny positive pivot, but any load then moves it without bound.
        load = np.cos(np.arange(len(balanced)) ** 2.0)
        moved = np.linalg.solve(balanced, load)
        if moved @ load > SINGULAR * (moved @ moved):
            return None
    except np.linalg.LinAlgError:
        pass
    return np.asarray(np.linalg.eigh(balanced).eigenvectors[:, 0] * scale)


def solve_modes(stiffness: Array, equations: NDArray[np.int_], masses: Array) -> tuple[Array, Array]:
    """Periods from the longest, and their shapes by node, each with a modal mass of one.

    A mode in which P-Δ outweighs the stiffness has a negative ω², and is given the negative of 2π/|ω|.
    """
    mass = np.zeros(len(stiffness))
    mass[equations] = masses
    heavy = np.flatnonzero(mass)
    root = np.sqrt(mass[heavy])
    # Working with flexibility condenses the massless freedoms, and keeps the long periods exact.
    flexibility = np.linalg.solve(stiffness, np.eye(len(mass))[:, heavy] * root)
    values, vectors = np.linalg.eigh(root[:, None] * flexibility[heavy])
    order = np.argsort(-np.abs(values))
    kept = order[np.abs(values[order]) > 1e-13 * np.abs(values).max()]
    motions = flexibility @ vectors[:, kept] / values[kept]
    # That quotient is mostly rounding in the shortest modes, and could give one of them more than the whole mass.
    motions[heavy] = vectors[:, kept] / root[:, None]
    return 2 * np.pi * np.sign(values[kept]) * np.sqrt(np.abs(values[kept])), motions.T[:, equations]


def mass_shares(shapes: Array, masses: Array) -> Array:
    """Each mode's share of the mass along x, y and z."""
    return np.asarray((shapes * masses).sum(axis=1)[:, :3] ** 2 / masses.sum(axis=0)[:3])


def _push(spec: Mapping[str, Any], axis: int, reader: Reader) -> Array:
    """The channels with every mass pushed as by 1 m/s²."""
    tag = 100 + axis
    ops.timeSeries("Constant", tag)
    ops.pattern("Plain", tag, tag)
    for node, mass in spec["masses"]:
        ops.load(node, *(mass[axis] * np.eye(6)[axis]).tolist())
    use_statics(0.0)
    if ops.analyze(1) != 0:
        raise ArithmeticError("the elastic model found no equilibrium under a lateral load")
    ops.remove("loadPattern", tag)
    return reader.now()
