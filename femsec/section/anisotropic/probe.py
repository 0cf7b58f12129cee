"""Finds the cell that holds a point, and the point's position in that cell's square."""

from typing import NamedTuple

import numpy as np
import shapely

from femsec.meshing.plies.mesh import PlyMesh, shape_functions
from femsec.numerics.arrays import Floats, Ints

_RIM = [0, 4, 1, 5, 2, 6, 3, 7]


class Found(NamedTuple):
    cells: Ints
    positions: Floats
    # From each point to the place that was found for it: zero on the material.
    distances: Floats


class Probe:
    def __init__(self, mesh: PlyMesh) -> None:
        self._mesh = mesh
        rims = mesh.nodes[mesh.cells[:, _RIM]]
        bulges = np.hypot(*(rims[:, 1::2] - (rims[:, ::2] + np.roll(rims[:, ::2], -1, axis=1)) / 2).T).max(
            axis=0
        )
        self._reach = 0.3 * bulges.max() + 1e-9 * np.abs(mesh.nodes).max()
        self._tree = shapely.STRtree(shapely.polygons(rims))

    def find(self, points: Floats) -> Found:
        """For (k, 2) points in the input's coordinates. One off the material goes to the nearest on it."""
        local = np.reshape(points, (-1, 2)) - self._mesh.origin
        asked = shapely.points(local)
        (_, nearest), gaps = self._tree.query_nearest(asked, all_matches=False, return_distance=True)
        ways = shapely.shortest_line(self._tree.geometries[nearest], asked)
        targets = np.where((gaps > self._reach)[:, None], shapely.get_coordinates(ways)[::2], local)
        # The polygons cut across curved sides, so the cell that holds a point may be a neighbour.
        owners, cells = self._tree.query(
            shapely.points(targets), predicate="dwithin", distance=1.01 * self._reach
        )
        positions, reached = _inverted(self._mesh.nodes[self._mesh.cells[cells]], targets[owners])
        misses = np.hypot(*(reached - local[owners]).T)
        order = np.lexsort((cells, np.maximum(misses, 1e-12 * np.abs(self._mesh.nodes).max()), owners))
        best = order[np.unique(owners[order], return_index=True)[1]]
        return Found(cells[best], positions[best], misses[best])


def _inverted(cell_nodes: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """Newton's method, kept inside each cell's square."""
    positions = np.full_like(targets, 0.5)
    for _ in range(20):
        values, derivatives = shape_functions(positions)
        misses = targets - np.einsum("kn,knd->kd", values, cell_nodes)
        (a, b), (c, d) = (derivatives @ cell_nodes).transpose(1, 2, 0)
        determinant = np.maximum(a * d - b * c, 1e-9 * (a * a + b * b + c * c + d * d) * 1e-3)
        y, z = misses.T / determinant
        moved = np.clip(positions + np.column_stack([d * y - c * z, a * z - b * y]), 1e-10, 1)
        if np.abs(moved - positions).max(initial=0) < 1e-12:
            break
        positions = moved
    return positions, targets - misses
