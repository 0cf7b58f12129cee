"""Systems of a few equations, on which NumPy's checks cost several times the solution."""

from functools import cache
from typing import Any

import numpy as np

from femsec.numerics.arrays import Floats


@cache
def _lapack() -> Any:
    """Reading a model doesn't need SciPy, which is slow to import."""
    from scipy.linalg import lapack

    return lapack


def solved(matrix: Floats, loads: Floats) -> Floats:
    _, _, solution, failed = _lapack().dgesv(matrix, loads)
    if failed:
        raise np.linalg.LinAlgError("singular matrix")
    return np.asarray(solution)
