"""The stability and the modes of a small model, from its dense stiffness matrix.

OpenSees's own solvers are not used. Its ARPACK mixes repeated modes and cannot give them all, and its dense solver
does not normalise them.
"""

from collections.abc import Iterator

import numpy as np

from quakespan.units import Array

SINGULAR = 1e-13  # the least eigenvalue of a stiffness matrix with a unit diagonal that still holds something
WIDEST_RANGE = 1e13  # of ω²: a mode beyond it is only rounding


class DenseStiffness:
    """A symmetric stiffness matrix that is small enough to be solved whole."""

    def __init__(self, matrix: Array):
        self._matrix, self.size = matrix, len(matrix)

    def free_motion(self) -> Array | None:
        """A motion that nothing resists, if there is one."""
        scale = unit_diagonal(np.diag(self._matrix))
        balanced = self._matrix * scale * scale[:, None]
        try:
            np.linalg.cholesky(balanced)
            if is_bounded(load := trial_load(self.size), np.asarray(np.linalg.solve(balanced, load), float)):
                return None
        except np.linalg.LinAlgError:
            pass
        return np.asarray(np.linalg.eigh(balanced).eigenvectors[:, 0] * scale)

    def modes(self, mass: Array) -> Iterator[tuple[Array, Array]]:
        """Every mode at once: 1/ω² from the greatest in size, and mode × equation with a modal mass of one."""
        heavy = np.flatnonzero(mass)
        root = np.sqrt(mass[heavy])
        # Working with flexibility condenses the massless freedoms, and keeps the long periods exact.
        flexibility = np.linalg.solve(self._matrix, np.eye(len(mass))[:, heavy] * root)
        values, vectors = np.linalg.eigh(root[:, None] * flexibility[heavy])
        order = np.argsort(-np.abs(values))
        kept = order[np.abs(values[order]) > np.abs(values).max() / WIDEST_RANGE]
        motions = flexibility @ vectors[:, kept] / values[kept]
        # That quotient is mostly rounding in the shortest modes, and could give one of them more than the whole mass.
        motions[heavy] = vectors[:, kept] / root[:, None]
        yield values[kept], motions.T


def unit_diagonal(diagonal: Array) -> Array:
    """The factors on a matrix's rows and columns that make its diagonal one."""
    return np.asarray(1 / np.sqrt(np.where(diagonal != 0, np.abs(diagonal), 1.0)))


def trial_load(size: int) -> Array:
    """A load with no pattern, so that it has a part in every motion."""
    return np.asarray(np.cos(np.arange(size) ** 2.0))


def is_bounded(load: Array, moved: Array) -> bool:
    """Whether a load is resisted. Rounding can leave a mechanism a tiny positive pivot, but it then moves very far."""
    return bool(moved @ load > SINGULAR * (moved @ moved))
