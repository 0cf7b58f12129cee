"""Stresses in each ply's own axes, anywhere in the section, for a unit of each force."""

from functools import cached_property

import numpy as np

from femsec.meshing.plies.mesh import GAUSS_POSITIONS, NODE_POSITIONS
from femsec.numerics.arrays import Floats, Ints
from femsec.section.anisotropic.solver import Solution


def bilinear(positions: Floats) -> Floats:
    """(k, 4): the weights of a cell's corners at positions in its square."""
    corners = NODE_POSITIONS[:4]
    return np.asarray((positions[:, None] * corners + (1 - positions[:, None]) * (1 - corners)).prod(axis=2))


_AT_GAUSS = bilinear(GAUSS_POSITIONS)


class Recovery:
    """In each cell, the bilinear field nearest to the raw one: it has the same resultants, and no ripples."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.body = solution, solution.body
        weighted = _AT_GAUSS.T * self.body.weights[:, None]
        self._fit = np.linalg.solve(weighted @ _AT_GAUSS, weighted)

    def at_corners(self, with_lag: bool) -> Floats:
        """(m, 4, 6, 8) for FORCES, or (m, 4, 6, 11) with Vy′, Vz′ and Tw′ too."""
        return self._with_lag if with_lag else self._of_forces

    def at(self, cells: Ints, positions: Floats, with_lag: bool) -> Floats:
        """(k, 6, 8 or 11)."""
        return np.asarray(np.einsum("kc,kcij->kij", bilinear(positions), self.at_corners(with_lag)[cells]))

    @cached_property
    def ply_compliance(self) -> Floats:
        """(m, 6, 6)."""
        return np.array([layer.material.compliance for layer in self.body.layers])[self.body.layer_of_cell]

    @cached_property
    def _of_forces(self) -> Floats:
        return self._fitted(self.solution.stresses)

    @cached_property
    def _with_lag(self) -> Floats:
        return np.concatenate([self._of_forces, self._fitted(self.solution.lag_stresses())], axis=3)

    def _fitted(self, stresses: Floats) -> Floats:
        # Stresses turn as strains do, once the factor of 2 in the shear strains is allowed for.
        doubled = np.array([1.0, 1, 1, 2, 2, 2])[:, None]
        in_plies = self.body.to_ply @ (stresses * doubled) / doubled
        return np.reshape(self._fit @ in_plies.reshape(len(stresses), 9, -1), (len(stresses), 4, 6, -1))


def loads_of(forces: Floats, gradients: Floats | None) -> Floats:
    """(n, 8), or (n, 11) where there is any shear lag."""
    forces = np.atleast_2d(forces)
    return (
        forces
        if gradients is None or not np.any(gradients)
        else np.hstack([forces, np.atleast_2d(gradients)])
    )
