"""The stability and the modes of a large model, from its sparse stiffness matrix. Importing this loads SciPy.

The modes are found a slice of the spectrum at a time, by Lanczos's method with a shift. That method can miss a repeated
mode, so a Sturm count first says how many modes each slice has, and it is repeated until it has found them all.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh, splu

from quakespan.engine.dense import WIDEST_RANGE, is_bounded, trial_load, unit_diagonal
from quakespan.units import Array

SLICE_MODES = 40
SLICE_RATIO = 64.0  # of ω² at the two ends of a slice, at most
LEAST_GAP = 1e-6  # of ω², between the end of a slice and any mode: modes that are closer are found together
NARROWEST = 1e-4  # of ω²: a slice that is narrower is not divided, however many modes it has
LEAST_EIGENVALUE = 1e-3  # where the search starts: a period of 200 s
RESTARTS = 30
INVERSE_ITERATIONS = 30


class _Cut(NamedTuple):
    """A value of ω², and how many modes lie below it."""

    value: float
    below: int


class SparseStiffness:
    """A symmetric stiffness matrix, from a list of terms. Those that share a place are added."""

    def __init__(self, values: Array, rows: NDArray[np.int_], columns: NDArray[np.int_], size: int):
        matrix = sparse.csc_array((values, (rows, columns)), shape=(size, size))
        self.size, self._scale = size, unit_diagonal(matrix.diagonal())
        self._balanced = sparse.csc_array(matrix * self._scale * self._scale[:, None])

    def free_motion(self) -> Array | None:
        """A motion that nothing resists, if there is one."""
        pencil, moved = _Pencil(self._balanced, np.ones(self.size)), trial_load(self.size)
        if pencil.below(0.0) == 0 and is_bounded(moved, pencil.factorised(0.0).solve(moved)):
            return None
        shift = -1e-14
        while pencil.below(shift) != 0:
            shift *= 2
        factors = pencil.factorised(shift)
        for _ in range(INVERSE_ITERATIONS):
            moved = factors.solve(moved / np.linalg.norm(moved))
        return np.asarray(moved / np.linalg.norm(moved) * self._scale)

    def solve(self, loads: Array) -> Array:
        """The displacements under loads, both as case × equation."""
        return np.asarray(splu(self._balanced).solve((loads * self._scale).T).T * self._scale)

    def modes(self, mass: Array) -> Iterator[tuple[Array, Array]]:
        """The next few modes at a time: 1/ω² from the greatest in size, and mode × equation with unit modal mass."""
        for values, vectors in _Pencil(self._balanced, mass * self._scale**2).modes():
            yield 1 / values, vectors * self._scale


class _Pencil:
    """K − ω²·M, with a diagonal M that may have zeros."""

    def __init__(self, stiffness: Any, mass: Array):
        self._stiffness, self._mass = stiffness, mass
        self._heavy = np.flatnonzero(mass)
        self._root = np.sqrt(mass[self._heavy])
        self._random = np.random.default_rng(0)

    def factorised(self, shift: float, pivot_threshold: float = 0.1) -> Any:
        matrix = sparse.csc_array(self._stiffness - sparse.diags(shift * self._mass))
        return splu(matrix, "MMD_AT_PLUS_A", pivot_threshold, options={"SymmetricMode": True})

    def below(self, shift: float) -> int | None:
        """How many eigenvalues lie below `shift`: the negative pivots of L·D·Lᵀ. None if a pivot is zero."""
        try:
            factors = self.factorised(shift, pivot_threshold=0.0)
        except RuntimeError:
            return None
        return int((factors.U.diagonal() < 0).sum()) if np.array_equal(factors.perm_r, factors.perm_c) else None

    def modes(self) -> Iterator[tuple[Array, Array]]:
        """ω² from the least in size, and the shapes as mode × equation, a slice at a time."""
        zero = self._cut(0.0)
        # P-Δ can make a few eigenvalues negative. They wait until the positive ones have passed their size.
        waiting = [self._solve(*ends) for ends in self._slices(zero, -1.0, zero.below)]
        for low, high in self._slices(zero, 1.0, len(self._heavy) - zero.below):
            values, vectors = (np.concatenate(part) for part in zip(self._solve(low, high), *waiting, strict=True))
            order = np.argsort(np.abs(values), kind="stable")
            due, later = np.split(order, [(np.abs(values) <= high.value).sum()])
            waiting = [(values[later], vectors[later])]
            yield values[due], vectors[due]
        yield from (part for part in waiting if len(part[0]))

    def _cut(self, value: float) -> _Cut:
        """A cut at about this value, with no mode close to it."""
        for attempt in range(40):
            moved = value * (1 + 2 * LEAST_GAP * attempt**2)
            count = self.below(moved * (1 - LEAST_GAP))
            if count is not None and count == self.below(moved * (1 + LEAST_GAP)):
                return _Cut(moved, count)
        raise ArithmeticError("the stiffness matrix is singular, so its modes cannot be counted")

    def _slices(self, start: _Cut, sign: float, total: int) -> Iterator[tuple[_Cut, _Cut]]:
        """The ends of the slices that hold the `total` modes on one side of zero, from the nearest."""
        near, ahead, found, last = start, list[_Cut](), 0, np.inf
        while found < total and abs(near.value) < last:
            far = ahead.pop() if ahead else self._cut(near.value * SLICE_RATIO or sign * LEAST_EIGENVALUE)
            count = abs(far.below - near.below)
            if count > SLICE_MODES and abs(far.value - near.value) > NARROWEST * abs(far.value):
                middle = self._cut(sign * np.sqrt(near.value * far.value) or far.value / SLICE_RATIO)
                if abs(middle.value) < abs(far.value):
                    ahead += [far, middle]
                    continue
            if count:
                found, last = found + count, min(last, abs(far.value) * WIDEST_RANGE)
                yield (near, far) if sign > 0 else (far, near)
            near = far

    def _solve(self, low: _Cut, high: _Cut) -> tuple[Array, Array]:
        """The eigenvalues between two cuts, which are those nearest to the middle, and their shapes."""
        shift, reach, count = (low.value + high.value) / 2, (high.value - low.value) / 2, high.below - low.below
        factors, size = self.factorised(shift), len(self._heavy)
        inverses: Array = np.zeros(0)
        found: Array = np.zeros((0, size))
        values: Any
        vectors: Any

        def moved(vectors: Array) -> Array:
            loads = np.zeros((*vectors.shape[:-1], len(self._mass)))
            loads[..., self._heavy] = vectors * self._root
            return np.asarray(factors.solve(loads.T).T)

        def without_found(vector: Array) -> Array:
            return vector - found @ vector @ found if len(found) else vector

        def flexibility(vector: Array) -> Array:
            return without_found(moved(without_found(vector))[self._heavy] * self._root)

        operator = LinearOperator((size, size), flexibility, dtype=float)
        for attempt in range(count + RESTARTS):
            wanted, start = count - len(found), without_found(self._random.standard_normal(size))
            basis = min(2 * wanted + 20 + 4 * attempt, size)
            try:
                values, vectors = eigsh(operator, wanted, v0=start, ncv=basis, maxiter=RESTARTS, tol=1e-12)
            except ArpackNoConvergence as partly:
                values, vectors = partly.eigenvalues, partly.eigenvectors
            inside = np.abs(values) * reach > 1
            inverses, found = np.append(inverses, values[inside]), np.vstack([found, vectors.T[inside]])
            if len(found) == count:
                shapes = moved(found) / inverses[:, None]
                shapes[:, self._heavy] = found / self._root
                return shift + 1 / inverses, shapes
        raise ArithmeticError(f"only {len(found)} of the {count} modes near ω² = {shift:.4g} were found")
