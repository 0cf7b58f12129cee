"""A mesh with its materials, at its Gauss points. Strains and stresses are in the order xx yy zz yz xz xy."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from femsec.geometry.layout import Layout, Region
from femsec.materials.laminate import Laminate
from femsec.materials.material import Material
from femsec.meshing.plies.mesh import GAUSS_DERIVATIVES, GAUSS_VALUES, GAUSS_WEIGHTS, PlyMesh, jacobians
from femsec.numerics.arrays import Complexes, Floats, Ints

# The components on the section's own face, in the order x, y, z.
ON_FACE = [0, 5, 4]
_FIRST, _SECOND = np.array([[0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]])


class Layer(NamedTuple):
    """One ply of one region, or the whole of a region that has no laminate."""

    region: int
    # Counted from 1 at the −n face; 0 outside a laminate.
    ply: int
    material: Material
    angle: float


@dataclass(frozen=True, eq=False)
class Body:
    layout: Layout
    mesh: PlyMesh
    layers: tuple[Layer, ...]
    layer_of_cell: Ints
    # At the nine Gauss points of each of m cells:
    points: Floats  # (m, 9, 2) from the mesh's origin
    weights: Floats  # (m, 9)
    gradients: Floats  # (m, 9, 2, 9) ∂/∂y and ∂/∂z of the shape functions

    @cached_property
    def to_ply(self) -> Floats:
        """(m, 9, 6, 6): turns strains into each ply's axes. Its transpose turns stresses back."""
        return self.rotations(self.points)

    @cached_property
    def ply_stiffness(self) -> Floats:
        """(m, 6, 6), in each ply's axes."""
        return np.array([layer.material.stiffness for layer in self.layers])[self.layer_of_cell]

    @cached_property
    def stiffness(self) -> Floats:
        """(m, 9, 6, 6), in the section's axes."""
        return self.to_ply.swapaxes(2, 3) @ (self.ply_stiffness[:, None] @ self.to_ply)

    @cached_property
    def masses(self) -> Floats | None:
        """(m, 9): the density times the weights."""
        densities = [layer.material.density for layer in self.layers]
        if None in densities:
            return None
        return np.asarray(np.array(densities, dtype=float)[self.layer_of_cell, None] * self.weights)

    def rotations(self, points: Floats, cells: Ints | slice = slice(None)) -> Floats:
        """`to_ply` at any (m, k, 2) points of the cells."""
        anchor, tangent, curvature = self._midlines[self.mesh.regions[cells]].T[..., None]
        # The tangent of a mid-line, carried along its normals.
        turn = 1 + 1j * curvature * (points[..., 0] + 1j * points[..., 1] - anchor) / tangent
        along = tangent * turn / np.abs(turn)
        is_curved = (curvature != 0).any()
        angles = np.radians([layer.angle for layer in self.layers])[self.layer_of_cell[cells], None]
        rotations = strain_rotations(along if is_curved else along[:, :1], angles)
        return np.broadcast_to(rotations, (*points.shape[:2], 6, 6))

    @cached_property
    def _midlines(self) -> Complexes:
        origin = complex(*self.mesh.origin)
        return np.array([_direction_of_plies(region, origin) for region in self.layout.regions])

    def at_points(self, nodal: Floats) -> Floats:
        """(m, 9, ...) from values (nodes, ...)."""
        local = nodal[self.mesh.cells]
        return (GAUSS_VALUES @ local.reshape(len(local), 9, -1)).reshape(local.shape)

    def strains(self, warping: Floats) -> Floats:
        """(m, 9, 6, k) from k displacements (nodes, 3, k) that don't vary along the beam."""
        count = len(self.mesh.cells)
        local = warping[self.mesh.cells].reshape(count, 9, -1)
        slopes = (self.gradients.reshape(count, 18, 9) @ local).reshape(count, 9, 2, 3, -1)
        strains = np.zeros((count, 9, 6, warping.shape[2]))
        strains[:, :, 1], strains[:, :, 2] = slopes[:, :, 0, 1], slopes[:, :, 1, 2]
        strains[:, :, 3] = slopes[:, :, 1, 1] + slopes[:, :, 0, 2]
        strains[:, :, 4], strains[:, :, 5] = slopes[:, :, 1, 0], slopes[:, :, 0, 0]
        return strains

    def nodal_forces(self, stresses: Floats, body_forces: Floats | None = None) -> Floats:
        """(m, 9, 3, k) at each cell's nodes: the work of body forces (m, 9, 3, k), less that of stresses."""
        count = len(self.mesh.cells)
        tractions = stresses[:, :, [5, 1, 3, 4, 3, 2]] * -self.weights[:, :, None, None]
        forces = self.gradients.reshape(count, 18, 9).swapaxes(1, 2) @ tractions.reshape(count, 18, -1)
        if body_forces is not None:
            forces += GAUSS_VALUES.T @ (body_forces.reshape(count, 9, -1) * self.weights[:, :, None])
        return forces.reshape(count, 9, 3, -1)

    def work(self, stresses: Floats, strains: Floats) -> Floats:
        """(j, k): the work of j stress fields on k strain fields."""
        weighted = strains * self.weights[:, :, None, None]
        return stresses.reshape(-1, stresses.shape[3]).T @ weighted.reshape(-1, strains.shape[3])


def body_of(layout: Layout, mesh: PlyMesh) -> Body:
    layers: list[Layer] = []
    firsts = []
    for index, region in enumerate(layout.regions):
        firsts.append(len(layers))
        if isinstance(region.fill, Laminate):
            plies = enumerate(region.fill.plies, 1)
            layers += [Layer(index, number, ply.material, ply.angle) for number, ply in plies]
        else:
            layers.append(Layer(index, 0, region.fill, region.fibre.angle))
    cell_nodes = mesh.nodes[mesh.cells]
    matrices, determinants = jacobians(cell_nodes)
    inverses = (matrices.reshape(-1, 9, 4)[..., [3, 1, 2, 0]] * [1, -1, -1, 1]) / determinants[..., None]
    return Body(
        layout,
        mesh,
        tuple(layers),
        np.array(firsts)[mesh.regions] + mesh.plies,
        GAUSS_VALUES @ cell_nodes,
        determinants * GAUSS_WEIGHTS,
        inverses.reshape(-1, 9, 2, 2) @ GAUSS_DERIVATIVES,
    )


def strain_rotations(along: Complexes, angles: Floats) -> Floats:
    """(..., 6, 6), for plies that lie along complex unit directions, with fibres `angles` from x toward s."""
    y, z, cosine, sine = np.broadcast_arrays(along.real, along.imag, np.cos(angles), np.sin(angles))
    axes = np.stack([cosine, sine * y, sine * z, -sine, cosine * y, cosine * z, 0 * y, -z, y], axis=-1)
    i, j, k, m = 3 * _FIRST[:, None], 3 * _SECOND[:, None], _FIRST, _SECOND
    rotations = axes[..., i + k] * axes[..., j + m] + axes[..., i + m] * axes[..., j + k]
    rotations[..., :3, :] /= 2
    return np.asarray(rotations)


def _direction_of_plies(region: Region, origin: complex) -> tuple[complex, complex, float]:
    """A place on the line or arc that the plies follow, its tangent there, and its curvature."""
    if region.midline is None:
        return 0j, complex(np.exp(1j * np.radians(region.fibre.plane))), 0.0
    return region.midline.at(0.5) - origin, region.midline.tangent(0.5), region.midline.curvature
