"""An elastic model's stiffness, in the form that suits its size, and as many of its modes as are wanted."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakespan.engine.dense import DenseStiffness
from quakespan.engine.domain import execute
from quakespan.engine.opensees import ops
from quakespan.engine.stiffness import dense_tangent, is_large, sparse_tangent
from quakespan.units import Array

if TYPE_CHECKING:
    from quakespan.engine.sparse import SparseStiffness


class Tangent(NamedTuple):
    """A model's stiffness, and the equation of each freedom of its nodes with mass."""

    stiffness: "DenseStiffness | SparseStiffness"
    equations: NDArray[np.int_]

    def free_motion(self) -> Array | None:
        """A motion of the nodes with mass that nothing resists, if there is one."""
        motion = self.stiffness.free_motion()
        return None if motion is None else motion[self.equations]


class ModeSet(NamedTuple):
    """The longest modes of a model. One in which P-Δ outweighs the stiffness has the period −2π/|ω|."""

    periods: Array
    shares: Array  # of the mass, as mode × (x, y, z)
    shapes: Array  # mode × node × six freedoms, each with a modal mass of one
    complete: bool  # whether the model has no others


def build(spec: Mapping[str, Any]) -> Tangent:
    """Builds the model in OpenSees, and gives its stiffness at rest."""
    commands, nodes = spec["model"]["commands"], [node for node, _ in spec["masses"]]
    if not is_large(commands):
        execute(commands)
        return tangent_now(spec)
    tangent = Tangent(*sparse_tangent(commands, nodes))
    execute(commands)
    return tangent


def tangent_now(spec: Mapping[str, Any]) -> Tangent:
    """The stiffness of the model as OpenSees has displaced it. A large model is wiped."""
    commands, nodes = spec["model"]["commands"], [node for node, _ in spec["masses"]]
    if not is_large(commands):
        matrix, equations = dense_tangent(nodes)
        return Tangent(DenseStiffness(matrix), equations)
    return Tangent(*sparse_tangent(commands, nodes, {node: ops.nodeDisp(node) for node in ops.getNodeTags()}))


def solve_modes(
    tangent: Tangent, masses: Array, suffice: Callable[[Array, Array], bool], most_shapes: int | None = None
) -> ModeSet:
    """The modes from the longest, at least until `suffice(periods, shares)`. A small model gives all of them."""
    periods, shares, shapes = np.zeros(0), np.zeros((0, 3)), []
    for more_periods, more_shapes in _batches(tangent, masses):
        shapes.append(more_shapes[: None if most_shapes is None else max(most_shapes - len(periods), 0)].copy())
        periods, shares = np.append(periods, more_periods), np.vstack([shares, mass_shares(more_shapes, masses)])
        if not isinstance(tangent.stiffness, DenseStiffness) and suffice(periods, shares):
            return ModeSet(periods, shares, np.concatenate(shapes), complete=False)
    return ModeSet(periods, shares, np.concatenate(shapes), complete=True)


def _batches(tangent: Tangent, masses: Array) -> Iterator[tuple[Array, Array]]:
    mass = np.zeros(tangent.stiffness.size)
    mass[tangent.equations] = masses
    for values, motions in tangent.stiffness.modes(mass):
        yield 2 * np.pi * np.sign(values) * np.sqrt(np.abs(values)), motions[:, tangent.equations]


def mass_shares(shapes: Array, masses: Array) -> Array:
    """Each mode's share of the mass along x, y and z."""
    return np.asarray((shapes * masses).sum(axis=1)[:, :3] ** 2 / masses.sum(axis=0)[:3])
