"""Solvers of K u = f, where K = ∫G ∇u·∇v is given element by element and f is (k, unknowns).

K is singular by a constant. A spring holds one vertex; since each f sums to zero, it takes no force.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import csc_matrix

from femsec.errors import InputError
from femsec.numerics.arrays import Floats
from femsec.section.saint_venant.space import Space

Solver: TypeAlias = Callable[[Floats], Floats]

# Thin walls give a narrow band, which LAPACK factorises several times faster than SuperLU can.
_WIDEST_BAND = 220
_NARROW_BAND = 100
_FEW_UNKNOWNS = 8_000
_MOST_ITERATIONS = 300
# The share of the gain in energy so far, below which a step of conjugate gradients is the last.
_SETTLED = 2e-3


def factorised(space: Space, matrices: Floats) -> Solver:
    return _banded(space, matrices) if space.bandwidth <= _WIDEST_BAND else _sparse(space, matrices)


def enriched(space: Space, matrices: Floats, lower: Space, solve_lower: Solver) -> Solver:
    """For the next order up from one that is factorised already."""
    if space.size <= _FEW_UNKNOWNS or space.bandwidth <= _NARROW_BAND:
        return factorised(space, matrices)
    diagonal = space.scattered(matrices.diagonal(axis1=1, axis2=2)[None])[:, lower.size :]

    def times(vectors: Floats) -> Floats:
        return space.scattered((space.gathered(vectors).transpose(1, 0, 2) @ matrices).transpose(1, 0, 2))

    def preconditioned(residuals: Floats) -> Floats:
        return np.hstack([solve_lower(residuals[:, : lower.size]), residuals[:, lower.size :] / diagonal])

    def solve(loads: Floats) -> Floats:
        start = np.zeros_like(loads)
        start[:, : lower.size] = solve_lower(loads[:, : lower.size])
        return _conjugate_gradients(times, preconditioned, loads, start)

    return solve


def _conjugate_gradients(times: Solver, preconditioned: Solver, loads: Floats, solutions: Floats) -> Floats:
    def dots(one: Floats, other: Floats) -> Floats:
        return np.asarray(np.einsum("ki,ki->k", one, other)[:, None])

    residuals = loads - times(solutions)
    gained = 1e-10 * np.abs(dots(loads, solutions))
    directions, previous = np.zeros_like(loads), np.ones_like(gained)
    for _ in range(_MOST_ITERATIONS):
        steepest = preconditioned(residuals)
        current = dots(residuals, steepest) + 1e-300
        directions = steepest + current / previous * directions
        pushes = times(directions)
        steps = current / np.maximum(dots(directions, pushes), 1e-3 * np.abs(current))
        solutions, residuals, previous = solutions + steps * directions, residuals - steps * pushes, current
        gained += steps * current
        if (steps * current <= _SETTLED * gained + 1e-200).all():
            break
    return solutions


def _spring(space: Space, matrices: Floats) -> tuple[int, float]:
    """The vertex to hold, in the stiffest place, and the spring's stiffness."""
    element = matrices[:, 0, 0].argmax()
    return int(space.unknowns[element, 0]), float(matrices[element, 0, 0])


def _banded(space: Space, matrices: Floats) -> Solver:
    rows = space.bandwidth + 1
    band = np.bincount(space.band_slots, matrices.ravel(), space.size * rows + 1)[:-1].reshape(-1, rows).T
    vertex, stiffness = _spring(space, matrices)
    band[0, space.band_ranks[vertex]] += stiffness
    factor, failed_at = dpbtrf(band, lower=1, overwrite_ab=1)
    if failed_at:
        raise _singular()

    def solve(loads: Floats) -> Floats:
        ordered = dpbtrs(factor, loads.take(space.band_order, axis=1).T, lower=1, overwrite_b=1)[0]
        return np.asarray(ordered.T.take(space.band_ranks, axis=1))

    return solve


def _sparse(space: Space, matrices: Floats) -> Solver:
    from scipy.sparse.linalg import splu

    # Minimum degree breaks its ties better, and runs faster, when neighbours have neighbouring numbers.
    ranks = space.band_ranks[space.unknowns].astype(np.int32)
    rows, columns = np.repeat(ranks, ranks.shape[1], axis=1), np.tile(ranks, ranks.shape[1])
    matrix = csc_matrix((matrices.ravel(), (rows.ravel(), columns.ravel())), (space.size,) * 2)
    vertex, stiffness = _spring(space, matrices)
    matrix[(space.band_ranks[vertex],) * 2] += stiffness
    try:
        factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise _singular() from error

    def solve(loads: Floats) -> Floats:
        ordered = factor.solve(loads.take(space.band_order, axis=1).T)
        return np.asarray(ordered.T.take(space.band_ranks, axis=1))

    return solve


def _singular() -> InputError:
    return InputError(
        "the section's equations are singular to working precision",
        "Look for moduli that differ by many powers of ten, or for parts joined only by a sliver.",
    )
