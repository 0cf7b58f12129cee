"""The one matrix of the anisotropic method: the energy of a warping that doesn't vary along the beam."""

from typing import Any

import numpy as np
from scipy import sparse

from femsec.meshing.plies.mesh import GAUSS_POSITIONS, GAUSS_WEIGHTS
from femsec.numerics.arrays import Floats
from femsec.section.anisotropic.body import Body


def stated_matrix(body: Body) -> Any:
    """The form as scikit-fem assembles it. Unknown 3i + k is the warping of node i along x, y or z."""
    from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, MeshQuad2

    def strain(w: Any) -> Floats:
        (wx_y, wx_z), (wy_y, wy_z), (wz_y, wz_z) = w.grad
        return np.array([0 * wx_y, wy_y, wz_z, wy_z + wz_y, wx_z, wx_y])

    def energy(w: Any, v: Any, _: Any) -> Any:
        return np.einsum("ieq,eqij,jeq->eq", strain(v), body.stiffness, strain(w))

    # The cells are given apart and tied afterwards, since a triangle has three of its nodes in one place.
    cells = body.mesh.cells
    own_nodes = np.arange(cells.size).reshape(9, -1)
    apart = MeshQuad2(body.mesh.nodes[cells.T.ravel()].T, own_nodes)
    basis = Basis(apart, ElementVector(ElementQuad2(), 3), quadrature=(GAUSS_POSITIONS.T, GAUSS_WEIGHTS))
    shared = (3 * cells.T[:, None] + np.arange(3)[:, None]).ravel()
    ties = sparse.csr_array((np.ones(len(shared)), (basis.element_dofs.ravel(), shared)))
    return ties.T @ BilinearForm(energy).assemble(basis) @ ties


def cell_matrices(body: Body, cells: slice) -> Floats:
    """(m, 27, 27): the same form, cell by cell and many times faster."""
    gradients = body.gradients[cells]
    along_y, along_z = gradients[:, :, 0], gradients[:, :, 1]
    # The rows are the strains yy zz yz xz xy.
    operator = np.zeros((len(gradients), 9, 5, 9, 3))
    operator[:, :, 0, :, 1] = operator[:, :, 2, :, 2] = operator[:, :, 4, :, 0] = along_y
    operator[:, :, 1, :, 2] = operator[:, :, 2, :, 1] = operator[:, :, 3, :, 0] = along_z
    moduli = body.stiffness[cells, :, 1:, 1:] * body.weights[cells, :, None, None]
    stresses = moduli @ operator.reshape(-1, 9, 5, 27)
    return operator.reshape(-1, 45, 27).swapaxes(1, 2) @ stresses.reshape(-1, 45, 27)
