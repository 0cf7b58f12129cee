"""The least positive λ of K·x = λ·G·x, with K Hermitian and positive definite and G Hermitian.

A small pencil is solved whole. A large one is banded, and Cholesky factorisations of K − λ·G bracket its
λ: unlike Lanczos iteration they can't miss it, and a cylinder's clustered values don't slow them.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas, lapack

from femsec import limits
from femsec.numerics.arrays import Complexes, Floats, Ints

_LARGEST_DENSE = 70
_BRACKET = 1e-5


@dataclass(frozen=True, eq=False)
class Storage(ABC):
    """Matrices are flat arrays, by columns, of which LAPACK reads the lower triangle."""

    size: int
    rows: int
    # Where each term of each element goes; terms that aren't stored go one past the end.
    places: Ints

    def assembled(self, elements: Complexes) -> Complexes:
        """(m, stored) from m sets of element matrices."""
        sums = np.zeros((len(elements), self.size * self.rows + 1), complex)
        for total, terms in zip(sums, elements, strict=True):
            np.add.at(total, self.places, terms.ravel())
        return sums[:, :-1]

    def _matrix(self, flat: Complexes) -> Complexes:
        return flat.reshape(self.size, self.rows).T

    @abstractmethod
    def is_definite(self, matrix: Complexes) -> bool: ...

    @abstractmethod
    def energies(self, matrices: Complexes, vector: Complexes) -> Floats:
        """x*·M·x for each matrix."""

    @abstractmethod
    def lowest(self, K: Complexes, G: Complexes, guess: float, ceiling: float) -> Complexes | None:
        """The eigenvector. None if K is singular to round-off, and may be None if λ is above `ceiling`."""


class Dense(Storage):
    def is_definite(self, matrix: Complexes) -> bool:
        return not lapack.zpotrf(self._matrix(matrix), lower=1, clean=0)[1]

    def energies(self, matrices: Complexes, vector: Complexes) -> Floats:
        return (matrices @ np.outer(vector, vector.conj()).ravel()).real

    def lowest(self, K: Complexes, G: Complexes, guess: float, ceiling: float) -> Complexes | None:
        _, vectors, found, _, failed = lapack.zhegvx(
            self._matrix(G), self._matrix(K), range="I", il=self.size, iu=self.size
        )
        return None if failed or not found else np.asarray(vectors[:, 0])


class Banded(Storage):
    def is_definite(self, matrix: Complexes) -> bool:
        return self._factor(matrix) is not None

    def energies(self, matrices: Complexes, vector: Complexes) -> Floats:
        return np.array([np.vdot(vector, self._times(matrix, vector)).real for matrix in matrices])

    def lowest(self, K: Complexes, G: Complexes, guess: float, ceiling: float) -> Complexes | None:
        below, above, factor = 0.0, np.inf, None
        vector = np.exp(1j * np.arange(self.size) ** 2.0)
        trial = guess
        while not below > above * (1 - _BRACKET):
            if below > ceiling or above < 1e-30 * guess:
                return None
            factor_there = self._factor(K - trial * G)
            if factor_there is None:
                above = trial
                trial = (below + above) / 2 if below else above * min(0.7, above / guess)
                continue
            below, factor = trial, factor_there
            vector, distance = self._iterated(factor, G, vector)
            if 0 < distance < above - below:
                above = below + distance
                trial = above - 0.03 * distance
            else:
                trial = min((below + above) / 2, 4 * below)
        assert factor is not None
        return self._iterated(factor, G, vector)[0]

    def _iterated(self, factor: Complexes, G: Complexes, vector: Complexes) -> tuple[Complexes, float]:
        """Inverse iteration, and its Rayleigh quotient less the shift: a bound on λ if positive."""
        force = self._times(G, vector)
        for _ in range(3):
            previous = force / (np.abs(force).max() or 1.0)
            vector = lapack.zpbtrs(factor, previous, lower=1)[0]
            force = self._times(G, vector)
        work = float(np.vdot(vector, force).real)
        return vector, float(np.vdot(vector, previous).real) / work if work > 0 else -1.0

    def _factor(self, matrix: Complexes) -> Complexes | None:
        factor, failed = lapack.zpbtrf(self._matrix(matrix), lower=1)
        return None if failed else np.asarray(factor)

    def _times(self, matrix: Complexes, vector: Complexes) -> Complexes:
        return np.asarray(blas.zhbmv(self.rows - 1, 1.0, self._matrix(matrix), vector, lower=1))


def storage_for(numbers: Ints, size: int) -> tuple[Ints, Storage]:
    """For elements with these (e, d) unknowns, where `size` marks one that is left out. Renumbers them."""
    if size > _LARGEST_DENSE:
        numbers = _narrowed(numbers, size)
    row, column = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
    kept = (row < size) & (column < size)
    if size <= _LARGEST_DENSE:
        return numbers, Dense(size, size, np.where(kept, column * size + row, size * size).ravel())
    kept &= row >= column
    rows = int((row - column)[kept].max()) + 1
    # Seven complex matrices are kept, and as many while they are built.
    limits.STORED_VALUES.check(28 * size * rows, 'Use fewer walls, or set local_buckling = "panels".')
    return numbers, Banded(size, rows, np.where(kept, column * rows + row - column, size * rows).ravel())


def _narrowed(numbers: Ints, size: int) -> Ints:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    element, slot = np.nonzero(numbers < size)
    touches = csr_array((np.ones(len(element)), (element, numbers[element, slot])))
    order = reverse_cuthill_mckee((touches.T @ touches).tocsr(), symmetric_mode=True)
    return np.append(np.argsort(order), size)[numbers]
