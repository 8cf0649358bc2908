"""Linear analysis of an elastic model: gravity, modes, and a uniform push along each horizontal axis."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from quakespan.engine.domain import Reader, apply_gravity, execute, use_statics
from quakespan.engine.job import Job, Outcome
from quakespan.engine.modes import build, solve_modes, tangent_now
from quakespan.engine.opensees import ops
from quakespan.units import Array

MOST_SHAPES = 60


def linear(job: Job) -> Outcome:
    """If the model cannot stand, `info["unstable"]` is "mechanism" or "gravity", and `motion` shows how it moves.

    `p_delta` says whether gravity changes the stiffness. `modes` is None, or says how many a large model must give, as
    the arguments of `_suffice`. `info["complete"]` says whether they are all that it has.
    """
    spec = job.spec
    tangent = build(spec)
    if (motion := tangent.free_motion()) is not None:
        return Outcome("completed", {"motion": motion}, {"unstable": "mechanism"})
    if not (apply_gravity() if spec["p_delta"] else _load_at_once()):
        return Outcome("completed", {"motion": np.zeros(tangent.equations.shape)}, {"unstable": "gravity"})

    reader = Reader(spec["model"])
    ops.reactions()
    arrays = {"gravity": reader.now(), "reaction": np.array(sum(ops.nodeReaction(n, 3) for n in ops.getFixedNodes()))}
    info: dict[str, Any] = {"channels": reader.names}
    if spec["p_delta"]:
        if (motion := tangent_now(spec).free_motion()) is not None:
            return Outcome("completed", {"motion": motion}, {"unstable": "gravity"})
    elif spec["modes"]:
        masses = np.array([mass for _, mass in spec["masses"]])
        modes = solve_modes(tangent, masses, partial(_suffice, **spec["modes"]), MOST_SHAPES)
        arrays |= {"periods": modes.periods, "mass_shares": modes.shares, "shapes": modes.shapes}
        arrays["pushed"] = np.array([_push(spec, axis, reader) - arrays["gravity"] for axis in (0, 1)])
        info["complete"] = modes.complete
    return Outcome("completed", arrays, info)


def gravity(job: Job) -> Outcome:
    """Gives the channels under `gravity`, for an elastic model without P-Δ that is known to stand."""
    execute(job.spec["model"]["commands"])
    if not _load_at_once():
        raise ArithmeticError("the elastic model found no equilibrium under gravity")
    reader = Reader(job.spec["model"])
    return Outcome("completed", {"gravity": reader.now()}, {"channels": reader.names})


def _load_at_once() -> bool:
    """As `apply_gravity`, in the one step that a linear model needs."""
    use_statics(1.0)
    carried = bool(ops.analyze(1) == 0)
    ops.loadConst("-time", 0.0)
    return carried


def _suffice(
    periods: Array, shares: Array, axes: int, all_shapes: bool = False, enough: float = 0.0, shortest: float = np.inf
) -> bool:
    """Whether the modes include the one that moves the most mass along each of the first `axes`.

    They must also move `enough` of the mass horizontally, reach down to the period `shortest`, and with `all_shapes`
    be as many as the shapes that are kept.
    """
    moved = shares.sum(axis=0)
    has_greatest = (1 - moved < shares.max(axis=0))[:axes].all()
    has_shapes = not all_shapes or len(periods) >= MOST_SHAPES
    return bool(has_greatest and has_shapes and moved[:2].min() >= enough and abs(periods[-1]) < shortest)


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
