"""Pushes a model with one pattern of loads, past the peak of its resistance."""

import numpy as np

from quakespan.engine.domain import Reader, apply_gravity, execute, use_statics
from quakespan.engine.job import Job, Outcome
from quakespan.engine.opensees import ops
from quakespan.engine.stepper import FALLBACKS
from quakespan.units import Array

GROWTH = 0.04  # a step's share of the distance so far, once that is more than the first step
EXHAUSTED = 0.2  # of the greatest load
MOST_STEPS = 600
_ATTEMPTS = ((("Newton",), 25, 1), *FALLBACKS)


def pushover(job: Job) -> Outcome:
    """`loads` and the `trend` of the displacements that they first give have node × six freedoms.

    Gives the load's `factor`, the channels' `values` and the nodes' `motions` from gravity, for gravity and each step.
    `info["ending"]` says why it stopped. Each step is controlled by the freedom that moved most with its load in the
    last one, so that no one point's reversal can stall it.
    """
    spec, loads = job.spec, job.arrays["loads"]
    execute(spec["model"]["commands"])
    if not apply_gravity():
        return Outcome("not-converged", message="the model found no equilibrium under gravity")
    execute(spec["model"]["after_gravity"])
    nodes, reader = spec["nodes"], Reader(spec["model"])
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    execute(("load", node, *row) for node, row in zip(nodes, loads.tolist(), strict=True))

    def position() -> Array:
        return np.array([ops.nodeDisp(node) for node in nodes])

    bounds = np.array([spec["bounds"].get(name, np.inf) for name in reader.names])
    factors, values, motions = [0.0], [reader.now()], [position()]
    trend, travelled, ending = job.arrays["trend"], 0.0, "distance"
    use_statics(0.0)
    while travelled < spec["distance"] and len(factors) < MOST_STEPS:
        step = max(spec["step"], GROWTH * travelled)
        row, freedom = np.unravel_index((trend * np.sign(loads))[:, :2].argmax(), (len(nodes), 2))
        if not _advance(nodes[row], int(freedom) + 1, step * float(np.sign(loads[row, freedom]))):
            ending = "equilibrium"
            break
        factors.append(ops.getTime())
        values.append(reader.now())
        motions.append(position())
        trend, travelled = motions[-1] - motions[-2], travelled + step
        if (np.abs(values[-1] - values[0]) > bounds).any() or factors[-1] < EXHAUSTED * max(factors):
            ending = "bound" if factors[-1] >= EXHAUSTED * max(factors) else "strength"
            break
    arrays = {"factor": np.array(factors), "values": np.array(values), "motions": np.array(motions) - motions[0]}
    if not np.isfinite(arrays["values"]).all():
        raise FloatingPointError("OpenSees returned a value that is not a number")
    return Outcome("completed", arrays, {"channels": reader.names, "ending": ending})


def _advance(node: int, freedom: int, step: float) -> bool:
    end = ops.nodeDisp(node, freedom) + step
    for algorithm, iterations, parts in _ATTEMPTS:
        ops.algorithm(*algorithm)
        ops.test("NormDispIncr", 1e-4 * abs(step), iterations)
        ops.integrator("DisplacementControl", node, freedom, (end - ops.nodeDisp(node, freedom)) / parts)
        if ops.analyze(parts) == 0:
            return True
    return False
