"""The lowest positive λ of K x = λ A x, for a positive definite K: vibration and buckling.

Small problems are solved densely. Large ones go to a block Lanczos iteration whose block is wider than the
number of modes wanted, so that every copy of a repeated eigenvalue is found. The start is seeded.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.linalg import lapack

from femsec import limits
from femsec.errors import InputError
from femsec.numerics.arrays import Floats, Ints

# A symmetric NumPy array or SciPy sparse array.
Matrix: TypeAlias = Any
Solve: TypeAlias = Callable[[Floats], Floats]
# The solver of a matrix for (n, k) right-hand sides, or None if the matrix isn't positive definite.
Factorize: TypeAlias = Callable[[Matrix], Solve | None]

DENSE_SIZE = 400
_BLOCKS_KEPT = 5
# Where solves are dear, a longer memory saves some of them, as long as it takes no more numbers than this.
_MORE_BLOCKS, _MORE_VALUES = 12, 10_000_000
_FIRST_DEAR_SHIFT = 24
# Where a smaller share of the unknowns has mass, the iteration leaves out the others.
_WORTH_CONDENSING = 0.7
_STEPS_BETWEEN_SHIFTS = 8
_PATIENCE = 40
_MOST_STEPS = 300


class Eigenpairs(NamedTuple):
    """Ascending values, and vectors in columns. There are fewer than were asked for if no more exist."""

    values: Floats
    vectors: Floats


def vibration_modes(
    stiffness: Matrix, mass: Matrix, count: int, factorize: Factorize, dear: bool = False
) -> Eigenpairs:
    """ω² and shapes of unit modal mass. `mass` may be singular.

    `dear` is for a factor with much fill: the iteration then shifts later and restarts less often.
    """
    values, vectors = _lowest(stiffness, mass, count, factorize, 1e-14, math.inf, dear)
    return Eigenpairs(values, vectors * np.sqrt(values))


def buckling_modes(
    stiffness: Matrix, geometric: Matrix, count: int, factorize: Factorize, ceiling: float = math.inf
) -> Eigenpairs:
    """The positive λ below `ceiling` that make stiffness + λ·geometric singular, and shapes with xᵀKx = 1."""
    return _lowest(stiffness, -geometric, count, factorize, 1e-9, ceiling, False)


def _lowest(
    stiffness: Matrix,
    other: Matrix,
    count: int,
    factorize: Factorize,
    noise: float,
    ceiling: float,
    dear: bool,
) -> Eigenpairs:
    """A 1/λ smaller than `noise` times the greatest |1/λ| can't be told from zero."""
    size = stiffness.shape[0]
    count = min(count, size)
    if count == 0:
        return Eigenpairs(np.zeros(0), np.zeros((size, 0)))
    if size <= max(DENSE_SIZE, 8 * count):
        limits.STORED_VALUES.check(3 * size**2, "Ask for fewer modes.")
        return _dense(_as_array(stiffness), _as_array(other), count, noise, ceiling)
    limits.STORED_VALUES.check(_BLOCKS_KEPT * (count + 2) * size, "Ask for fewer modes.")

    def shifted(shift: float) -> Solve | None:
        return factorize(stiffness - shift * other if shift else stiffness)

    diagonal = stiffness.diagonal()
    rows = np.flatnonzero(abs(other).sum(axis=1)) if dear else np.arange(size)
    if not 0 < len(rows) < _WORTH_CONDENSING * size:
        return _iterated(shifted, diagonal, other, count, noise, ceiling, dear)
    # Every inner product is with a force, and forces act in these rows alone. The others follow at the end.
    columns = other[:, rows]
    values, vectors = _iterated(
        lambda shift: _condensed(shifted(shift), rows, size),
        diagonal[rows],
        columns[rows],
        count,
        noise,
        ceiling,
        dear,
    )
    solve = shifted(0)
    assert solve
    return Eigenpairs(values, solve(columns @ (vectors * values)) if values.size else np.zeros((size, 0)))


def _condensed(solve: Solve | None, rows: Ints, size: int) -> Solve | None:
    """For loads in these rows, and their displacements."""
    if solve is None:
        return None

    def in_rows(loads: Floats) -> Floats:
        padded = np.zeros((size, loads.shape[1]))
        padded[rows] = loads
        return solve(padded).take(rows, axis=0)

    return in_rows


def _as_array(matrix: Matrix) -> Floats:
    return matrix if isinstance(matrix, np.ndarray) else np.asarray(matrix.toarray())


def _not_definite() -> InputError:
    return InputError("the stiffness is not positive definite", "Check the supports and any initial load.")


def _dense(stiffness: Floats, other: Floats, count: int, noise: float, ceiling: float) -> Eigenpairs:
    size = len(stiffness)
    lower, failed = lapack.dpotrf(stiffness, lower=1)
    if failed:
        raise _not_definite()
    reduced, _ = lapack.dsygst(other, lower, lower=1)
    scale = float(np.abs(reduced.diagonal()).max())
    if 6 * count < size:
        inverses, vectors, found, _, failed = lapack.dsyevr(
            reduced, range="I", il=size - count + 1, iu=size, lower=1
        )
        failed = failed or found < count
    if 6 * count >= size or failed:
        inverses, vectors, _ = lapack.dsyevd(reduced, lower=1)
        found = size
    wanted = np.arange(found - 1, found - count - 1, -1)
    wanted = wanted[inverses[wanted] > max(noise * scale, 1 / ceiling, 1e-300)]
    if not wanted.size:
        return Eigenpairs(np.zeros(0), np.zeros((size, 0)))
    return Eigenpairs(1 / inverses[wanted], lapack.dtrtrs(lower, vectors[:, wanted], lower=1, trans=1)[0])


class _Subspace:
    """A basis that is orthonormal in B = K − σA, kept beside its image under B and its projection of A."""

    def __init__(self, other: Matrix, capacity: int) -> None:
        self.other = other
        self.basis = np.empty((other.shape[0], capacity), order="F")
        self.image = np.empty_like(self.basis)
        self.projection = np.zeros((capacity, capacity))
        self.width = 0

    def extend(self, vectors: Floats, images: Floats) -> None:
        start = self.width
        for _ in range(2):
            lengths = np.sqrt(np.abs(np.einsum("ij,ij->j", vectors, images))) + 1e-300
            overlap = self.image[:, :start].T @ vectors
            vectors = vectors - self.basis[:, :start] @ overlap
            images = images - self.image[:, :start] @ overlap
            sizes, axes = np.linalg.eigh(vectors.T @ images / lengths / lengths[:, None])
            independent = sizes > 1e-12
            turn = axes[:, independent] / np.sqrt(sizes[independent]) / lengths[:, None]
            vectors, images = vectors @ turn, images @ turn
            if not sizes.size or sizes[0] > 1e-3:
                break
        end = self.width = start + vectors.shape[1]
        self.basis[:, start:end], self.image[:, start:end] = vectors, images
        self.projection[start:end, :end] = (self.other @ vectors).T @ self.basis[:, :end]

    def restart(self, vectors: Floats, images: Floats) -> None:
        self.width = 0
        self.extend(vectors, images)

    def ritz(self, count: int) -> tuple[Floats, Floats, Floats]:
        """All Ritz values ν = 1/(λ − σ), descending, and the first `count` vectors with their images."""
        values, axes = np.linalg.eigh(self.projection[: self.width, : self.width])
        axes = np.ascontiguousarray(axes[:, ::-1][:, :count])
        return values[::-1], self.basis[:, : self.width] @ axes, self.image[:, : self.width] @ axes


def _iterated(
    shifted: Callable[[float], Solve | None],
    diagonal: Floats,
    other: Matrix,
    count: int,
    noise: float,
    ceiling: float,
    dear: bool,
) -> Eigenpairs:
    """`shifted` factorises K − σA, and `diagonal` is that of K."""
    solve = shifted(0)
    if solve is None:
        raise _not_definite()
    size, block = len(diagonal), count + 2
    nothing = Eigenpairs(np.zeros(0), np.zeros((size, 0)))
    blocks = min(_MORE_BLOCKS, _MORE_VALUES // (block * size), size // (2 * block)) if dear else 0
    capacity, first_shift = max(blocks, _BLOCKS_KEPT) * block, _FIRST_DEAR_SHIFT if dear else 0
    space = _Subspace(other, capacity)
    start = np.random.default_rng(0).standard_normal((size, block)) / np.sqrt(diagonal)[:, None]
    loads = other @ start
    space.extend(solve(loads), loads)
    if not space.width:
        return nothing
    shift = 0.0
    for step in range(1, _MOST_STEPS):
        spectrum, vectors, images = space.ritz(block)
        inverses = spectrum[:block]
        if not shift:
            ceiling = min(ceiling, 1 / max(noise * np.abs(spectrum).max(), 1e-300))
        applied = other @ vectors
        residuals = applied - images * inverses
        corrections = solve(residuals)
        errors = np.sqrt(np.abs(np.einsum("ij,ij->j", corrections, residuals)))
        real = inverses * (ceiling - shift) > 1
        # In a cluster the vectors settle slowly, and matter little: a value's error is about their square.
        loose = (1e-4 if step < 2 * _PATIENCE else 3e-3) * inverses * (1 + shift * inverses)
        allowed = 1e-7 * inverses if step < _PATIENCE else loose
        unsettled = errors > np.where(real, allowed, 0.0) + 1e-13 * np.abs(spectrum).max()
        if step >= _PATIENCE and real[0]:
            unsettled &= real
        if not unsettled[:count].any():
            kept = np.flatnonzero(real[:count])
            values = shift + 1 / inverses[kept]
            return Eigenpairs(values, vectors[:, kept] / np.sqrt(values * inverses[kept]))
        if step >= first_shift and step % _STEPS_BETWEEN_SHIFTS == 0 and (step <= _PATIENCE or not real[0]):
            # Nearer the lowest eigenvalue, clusters spread out and the negative eigenvalues shrink.
            reach = 0.9 / inverses[0] if real[0] else ceiling - shift
            solve = shifted(shift + reach)
            if solve is not None and not real[0]:
                return nothing
            while solve is None:
                reach /= 4
                solve = shifted(shift + reach)
            shift += reach
            space.restart(vectors, images - reach * applied)
            continue
        if space.width + block > capacity:
            space.restart(*space.ritz(2 * block)[1:])
        space.extend(corrections[:, unsettled], residuals[:, unsettled])
    raise InputError("the modes did not converge", "Ask for fewer modes, or use fewer elements.")
