"""Assembles and factorises the warping equations. What depends on the connections alone is reusable."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from femsec.errors import InputError
from femsec.geometry.areas import perimeter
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
# Thinner walls bend across their width so easily that one direct solution keeps too few digits.
_SLENDER = 200
_SHIFT, _SETTLED, _MOST_ITERATIONS = 2e-15, 1e-16, 80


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
        self._body, self._is_slender = body, _slenderness(body) > _SLENDER
        # Rounding can make the softest modes negative. A slender body's iteration takes this shift out again.
        condensed.reshape(count, -1)[:, ::25] *= 1 + self._is_slender * _SHIFT
        solve = pattern.factorised(condensed)
        if solve is None:
            raise _lost_in_round_off()
        self._solve = solve

    def warping(self, forces: Floats) -> Floats:
        """(nodes, 3, k) under k sets of forces (m, 9, 3, k) on the cells' nodes."""
        return self._iterated(forces) if self._is_slender else self._direct(forces)

    def _iterated(self, forces: Floats) -> Floats:
        """Conjugate gradients. Forces that come from strains keep the digits that the matrix has lost."""
        body = self._body

        def work(warping: Floats, forces: Floats) -> Floats:
            return np.asarray(np.einsum("cnik,cnik->k", warping[self._mesh.cells], forces))

        direction = self._direct(forces)
        warping, left = np.zeros_like(direction), work(direction, forces)
        enough = _SETTLED * left
        for _ in range(_MOST_ITERATIONS):
            if not (active := left > enough).any():
                return warping
            resisted = -body.nodal_forces(body.stiffness @ body.strains(direction))
            step = np.divide(left, work(direction, resisted), out=np.zeros_like(left), where=active)
            warping, forces = warping + step * direction, forces - step * resisted
            correction = self._direct(forces)
            before, left = left, work(correction, forces)
            direction = (
                correction + np.divide(left, before, out=np.zeros_like(left), where=active) * direction
            )
        raise _lost_in_round_off()

    def _direct(self, forces: Floats) -> Floats:
        count, pattern = forces.shape[3], self._pattern
        on_centres = forces[:, 8]
        on_rims = forces[:, :8].reshape(-1, 24, count) + self._centre_follows.swapaxes(1, 2) @ on_centres
        rims = self._solve(pattern.gather @ on_rims.reshape(-1, count))
        warping = np.empty((len(self._mesh.nodes), 3, count))
        warping[pattern.nodes] = rims.reshape(-1, 3, count)
        centres = self._centre_inverse @ on_centres + self._centre_follows @ rims[pattern.unknowns]
        warping[self._mesh.cells[:, 8]] = centres
        return warping


def _slenderness(body: Body) -> float:
    """The section's size over the thickness of its thinnest wall, or over its own mean thickness."""
    layout = body.layout
    walls = [region.wall.thickness for region in layout.regions if region.wall]
    return layout.size / min([2 * float(body.weights.sum()) / perimeter(layout), *walls])


def _lost_in_round_off() -> InputError:
    return InputError(
        "the section's equations are lost in round-off",
        "Look for a ply or a wall that is extremely thin or soft beside the rest, and leave it out.",
    )


def _held_unknowns(points: Floats) -> Ints:
    """All three of one node, and the one of a far node that best stops a turn about the first."""
    offsets = points - points[0]
    far = int(np.hypot(*offsets.T).argmax())
    return np.array([0, 1, 2, 3 * far + (2 if abs(offsets[far, 0]) > abs(offsets[far, 1]) else 1)])
