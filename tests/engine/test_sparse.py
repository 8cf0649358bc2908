"""The sparse solver, against closed forms and SciPy's dense one."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg

from quakespan.engine.sparse import SparseStiffness


def sparse(matrix):
    rows, columns = np.nonzero(matrix)
    return SparseStiffness(matrix[rows, columns], rows, columns, len(matrix))


def chain(springs):
    """Masses in a row, between two walls."""
    springs = np.asarray(springs, dtype=float)
    return np.diag(springs[:-1] + springs[1:]) - np.diag(springs[1:-1], 1) - np.diag(springs[1:-1], -1)


def all_modes(matrix, mass):
    inverses, shapes = (np.concatenate(part) for part in zip(*sparse(matrix).modes(mass), strict=True))
    assert np.abs((shapes * mass) @ shapes.T - np.eye(len(shapes))).max() < 1e-7
    assert np.abs(shapes @ matrix - shapes * mass / inverses[:, None]).max() < 1e-8 * np.abs(matrix).max()
    return 1 / inverses


@pytest.mark.parametrize(("length", "copies", "coupling"), [(150, 1, 0), (3, 70, 0), (3, 70, 1e-7), (3, 70, 1e-3)])
def test_no_repeated_or_clustered_mode_is_lost(length, copies, coupling):
    # A chain of n equal masses has ω² = 4·k/m·sin²(jπ/(2n + 2)). Springs between the copies add their own chain's.
    def closed_form(count):
        return 4 * np.sin(np.arange(1, count + 1) * np.pi / (2 * count + 2)) ** 2

    matrix = np.kron(np.eye(copies), chain(np.ones(length + 1)))
    matrix += coupling * np.kron(chain(np.ones(copies + 1)), np.eye(length))
    expected = np.sort(np.add.outer(closed_form(length), coupling * closed_form(copies)).ravel())
    assert all_modes(900 * matrix, np.full(len(matrix), 3.0)) == approx(300 * expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_modes_are_those_of_the_dense_solver_with_massless_freedoms_and_negative_stiffness(seed):
    random = np.random.default_rng(seed)
    mass = 10 ** random.uniform(0, 2, 160) * (random.random(160) < 0.7)
    matrix = chain(10 ** random.uniform(3, 7, 161)) - np.diag(mass) * 40 * seed
    heavy = mass > 0
    condensed = np.linalg.inv(np.linalg.inv(matrix)[np.ix_(heavy, heavy)])
    expected = linalg.eigh(condensed, np.diag(mass[heavy]), eigvals_only=True)
    assert (expected < 0).any() == (seed > 0)
    assert all_modes(matrix, mass) == approx(expected[np.argsort(np.abs(expected))], rel=1e-6)


def test_the_free_motion_is_that_of_the_loose_part():
    springs = np.full(121, 1e8)
    assert sparse(chain(springs)).free_motion() is None
    springs[[40, 90]] = 0.0
    motion = sparse(chain(springs)).free_motion()
    assert motion / motion[60] == approx(np.r_[np.zeros(40), np.ones(50), np.zeros(30)], abs=1e-6)
