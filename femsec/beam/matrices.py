"""Matrices of a beam: dense when they are small, and otherwise sparse and factorised in their band."""

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from femsec.numerics.arrays import Floats, Ints
from femsec.numerics.eigen import DENSE_SIZE, Matrix, Solve


def from_entries(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> Matrix:
    """Repeated entries add up. The three arrays broadcast together."""
    if shape[0] <= DENSE_SIZE:
        places = (rows * shape[1] + columns).ravel()
        return np.bincount(places, values.ravel(), shape[0] * shape[1]).reshape(shape)
    filled = values != 0
    where = tuple(np.broadcast_to(each, values.shape)[filled] for each in (rows, columns))
    return sparse.csr_array((values[filled], where), shape=shape)


def factorize(matrix: Matrix) -> Solve | None:
    """By Cholesky; None if the matrix isn't positive definite."""
    if isinstance(matrix, np.ndarray):
        lower, failed = lapack.dpotrf(matrix, lower=1)
        substitute = lapack.dpotrs
    else:
        entries = sparse.tril(matrix, format="coo")
        below = entries.row - entries.col
        band = np.zeros((below.max() + 1, matrix.shape[0]), order="F")
        band[below, entries.col] = entries.data
        lower, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        substitute = lapack.dpbtrs
    return None if failed else lambda loads: np.asarray(substitute(lower, loads, lower=1)[0])
