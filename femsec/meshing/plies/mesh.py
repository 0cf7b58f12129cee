"""The mesh of the anisotropic method."""

from dataclasses import dataclass

import numpy as np

from femsec.numerics.arrays import Floats, Ints

# Where the nine nodes of a cell lie in its own square: the corners, the middles of the sides, the centre.
NODE_POSITIONS = np.array([[0, 0], [2, 0], [2, 2], [0, 2], [1, 0], [2, 1], [1, 2], [0, 1], [1, 1]]) / 2


@dataclass(frozen=True, eq=False)
class PlyMesh:
    """Nine-node quadrilaterals, anticlockwise. A triangle is one whose last side has shrunk to a point."""

    # (n, 2), measured from `origin`, which is in the middle of the section.
    nodes: Floats
    origin: Floats
    cells: Ints  # (m, 9)
    # (m,) each cell's region of the layout, and its ply, counted from 0 at the −n face.
    regions: Ints
    plies: Ints


def shape_functions(positions: Floats) -> tuple[Floats, Floats]:
    """At (q, 2) positions in the unit square: the values (q, 9) and the derivatives (q, 2, 9)."""
    at = positions.T
    values = np.array([(1 - at) * (1 - 2 * at), 4 * at * (1 - at), at * (2 * at - 1)])
    slopes = np.array([4 * at - 3, 4 - 8 * at, 4 * at - 1])
    i, j = (2 * NODE_POSITIONS.T).astype(int)
    derivatives = np.array([slopes[i, 0] * values[j, 1], values[i, 0] * slopes[j, 1]])
    return (values[i, 0] * values[j, 1]).T, np.ascontiguousarray(derivatives.transpose(2, 0, 1))


_ABSCISSAE = (1 + np.sqrt(0.6) * np.array([-1.0, 0.0, 1.0])) / 2
GAUSS_POSITIONS = np.array([[first, second] for first in _ABSCISSAE for second in _ABSCISSAE])
GAUSS_WEIGHTS = np.outer([5, 8, 5], [5, 8, 5]).ravel() / 324
GAUSS_VALUES, GAUSS_DERIVATIVES = shape_functions(GAUSS_POSITIONS)


def jacobians(cell_nodes: Floats) -> tuple[Floats, Floats]:
    """For (m, 9, 2) nodes, at the Gauss points: ∂(y, z)/∂(ξ, η) as (m, 9, 2, 2), and its determinant."""
    local = cell_nodes - cell_nodes[:, 8:]
    matrices = (GAUSS_DERIVATIVES.reshape(18, 9) @ local).reshape(-1, 9, 2, 2)
    return matrices, matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] * matrices[..., 1, 0]
