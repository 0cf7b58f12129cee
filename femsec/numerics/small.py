"""Systems of a few equations, on which NumPy's checks cost several times the solution."""

import numpy as np

from femsec.numerics.arrays import Floats


def solved(matrix: Floats, loads: Floats) -> Floats:
    from scipy.linalg.lapack import dgesv

    _, _, solution, failed = dgesv(matrix, loads)
    if failed:
        raise np.linalg.LinAlgError("singular matrix")
    return np.asarray(solution)
