"""Assembles and factorises the warping equations. What depends on the cells' connections alone is reusable."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from femsec.errors import InputError
from femsec.meshing.plies.mesh import PlyMesh
from femsec.numerics.arrays import Floats, Ints
from femsec.numerics.elimination import Elimination, plan_elimination
from femsec.numerics.factor import cholesky
from femsec.section.anisotropic.body import Body
from femsec.section.anisotropic.forms import cell_matrices

_CELLS_AT_ONCE = 1024
# Up to this many unknowns times the band's width squared, LAPACK's band beats a sparse factorisation.
_BANDED_WORK = 1.5e9
_BANDED_UNKNOWNS = 40_000


class Pattern:
    """The equations of a mesh, and of any other with the same cells.

    Each cell's centre is eliminated within the cell, so the unknowns are those of the other nodes.
    """

    def __init__(self, mesh: PlyMesh) -> None:
        self.nodes, rim = np.unique(mesh.cells[:, :8], return_inverse=True)
        rim = rim.reshape(-1, 8)
        links = sparse.csr_array(
            (np.ones(64 * len(rim), dtype=np.float32), (np.repeat(rim, 8), np.tile(rim, 8).ravel()))
        )
        order = reverse_cuthill_mckee(links, symmetric_mode=True)
        rank = np.argsort(order)
        self.size = 3 * len(order)
        self._width = 3 * int(np.ptp(rank[rim], axis=1).max()) + 3
        self._is_banded = self.size <= _BANDED_UNKNOWNS and self.size * self._width**2 <= _BANDED_WORK
        if not self._is_banded:
            plan = plan_elimination(links, np.arange(len(self.nodes)))
            order, rank = plan.order, np.argsort(plan.order)
            self._plan = Elimination(
                np.arange(self.size), [3 * start for start in plan.starts], plan.children
            )
        self.nodes, rim = self.nodes[order], rank[rim]
        self.unknowns: Ints = (3 * rim[:, :, None] + np.arange(3)).reshape(-1, 24)
        self.gather = sparse.csr_array(
            (np.ones(self.unknowns.size), (self.unknowns.ravel(), np.arange(self.unknowns.size)))
        )
        self._held = _held_unknowns(mesh.nodes[self.nodes])

    def factorised(self, matrices: Floats) -> Callable[[Floats], Floats] | None:
        """Solves with the sum of (m, 24, 24) matrices; None if that isn't positive definite.

        The loads are in balance, so springs that take out the four rigid motions carry nothing.
        """
        if self._is_banded:
            entries, places = self._band_places
            band = np.bincount(places, matrices.ravel()[entries], self.size * self._width)
            band[self._held * self._width] *= 2
            factor, failed = lapack.dpbtrf(band.reshape(self.size, -1).T, lower=1, overwrite_ab=1)
            return None if failed else lambda loads: lapack.dpbtrs(factor, loads, lower=1)[0]
        matrix = self._lower_triangle(matrices)
        matrix[self._held, self._held] *= 2
        factors = cholesky(matrix, self._plan)
        return None if factors is None else factors.solve

    def _lower_triangle(self, matrices: Floats) -> Any:
        unknowns = self.unknowns.astype(np.int32)
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
        lower = rows >= columns
        return sparse.csr_array((matrices[lower], (rows[lower], columns[lower])))

    @cached_property
    def _band_places(self) -> tuple[Ints, Ints]:
        rows, columns = self.unknowns[:, :, None], self.unknowns[:, None, :]
        entries = np.flatnonzero(rows >= columns)
        return entries, (columns * self._width + rows - columns).ravel()[entries]


class Equations:
    """The factorised equations of one body."""

    def __init__(self, body: Body, pattern: Pattern) -> None:
        self._mesh, self._pattern = body.mesh, pattern
        count = len(body.mesh.cells)
        self._centre_inverse, self._centre_follows = np.empty((count, 3, 3)), np.empty((count, 3, 24))
        condensed = np.empty((count, 24, 24))
        for start in range(0, count, _CELLS_AT_ONCE):
            cells = slice(start, start + _CELLS_AT_ONCE)
            matrices = cell_matrices(body, cells)
            self._centre_inverse[cells] = np.linalg.inv(matrices[:, 24:, 24:])
            self._centre_follows[cells] = -self._centre_inverse[cells] @ matrices[:, 24:, :24]
            condensed[cells] = matrices[:, :24, :24] + matrices[:, :24, 24:] @ self._centre_follows[cells]
        solve = pattern.factorised(condensed)
        if solve is None:
            raise InputError(
                "the section's equations are lost in round-off",
                "Look for a ply or a wall that is extremely thin or soft beside the rest, and leave it out.",
            )
        self._solve = solve

    def warping(self, forces: Floats) -> Floats:
        """(nodes, 3, k) under k sets of forces (m, 9, 3, k) on the cells' nodes."""
        count, pattern = forces.shape[3], self._pattern
        on_centres = forces[:, 8]
        on_rims = forces[:, :8].reshape(-1, 24, count) + self._centre_follows.swapaxes(1, 2) @ on_centres
        rims = self._solve(pattern.gather @ on_rims.reshape(-1, count))
        warping = np.empty((len(self._mesh.nodes), 3, count))
        warping[pattern.nodes] = rims.reshape(-1, 3, count)
        centres = self._centre_inverse @ on_centres + self._centre_follows @ rims[pattern.unknowns]
        warping[self._mesh.cells[:, 8]] = centres
        return warping


def _held_unknowns(points: Floats) -> Ints:
    """All three of one node, and the one of a far node that best stops a turn about the first."""
    offsets = points - points[0]
    far = int(np.hypot(*offsets.T).argmax())
    return np.array([0, 1, 2, 3 * far + (2 if abs(offsets[far, 0]) > abs(offsets[far, 1]) else 1)])
