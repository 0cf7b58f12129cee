"""The fields at chosen places in the elements. The choice outlasts a move of the mesh."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from femsec.meshing import basis
from femsec.meshing.mesh import SHAPE_ORDER, Mesh
from femsec.numerics.arrays import Complexes, Floats, Ints
from femsec.section.saint_venant.fields import Fields
from femsec.section.saint_venant.integrals import Moduli, gradient

# The power of length in each of FORCES, and then in Vy′, Vz′ and Tw′, beyond that in a force.
FORCE_LENGTHS = np.array([0, 0, 0, 1, 1, 1, 1, 2, -1, -1, 0])


class Readings(NamedTuple):
    places: Complexes  # in the input's coordinates
    warping: Floats
    normal: Floats  # (7, k): σx for a unit N, My, Mz, B, Vy′, Vz′, Tw′ (NORMAL_FORCES)
    shear: Complexes  # (4, k): τxy + i·τxz for a unit Vy, Vz, Tsv, Tw (SHEAR_FORCES)

    def unit_stresses(self) -> Floats:
        """(11, k, 3): σx, τxy, τxz for a unit of each of FORCES and of the three gradients."""
        stresses = np.zeros((11, len(self.places), 3))
        stresses[NORMAL_FORCES, :, 0] = self.normal
        stresses[SHEAR_FORCES, :, 1], stresses[SHEAR_FORCES, :, 2] = self.shear.real, self.shear.imag
        return stresses


NORMAL_FORCES = np.array([0, 4, 5, 7, 8, 9, 10])
SHEAR_FORCES = np.array([1, 2, 3, 6])


@dataclass(frozen=True, eq=False)
class Probes:
    elements: Ints  # (k,)
    table: Floats  # (3, k, functions)

    @classmethod
    def at(cls, elements: Ints, local: Complexes, order: int) -> "Probes":
        return cls(elements, basis.table(max(order, SHAPE_ORDER), basis.off_corners(local)))

    def read(self, mesh: Mesh, fields: Fields, moduli: Moduli) -> Readings:
        multiples = fields.multiples.take(self.elements, axis=1)
        table = self.table[:, :, : multiples.shape[2]]
        sampled = (table.transpose(1, 0, 2) @ multiples.transpose(1, 2, 0)).transpose(1, 2, 0)
        regions = mesh.regions[self.elements]
        return _readings(
            mesh,
            fields,
            moduli.E[regions],
            moduli.G[regions],
            sampled,
            mesh.mapped(self.table, self.elements),
        )


def read_lattice(mesh: Mesh, fields: Fields, moduli: Moduli, divisions: int) -> Readings:
    """At `basis.lattice` in each element in turn."""
    table = basis.table(max(fields.order, SHAPE_ORDER), basis.off_corners(basis.lattice(divisions)[0]))
    count, functions = table.shape[1], fields.multiples.shape[2]
    sampled = (fields.multiples @ table[:, None, :, :functions].mT).reshape(3, 4, -1)
    places, by_xi, by_eta = (np.broadcast_to(each, (len(mesh), count)).ravel() for each in mesh.mapped(table))
    regions = np.repeat(mesh.regions, count)
    return _readings(mesh, fields, moduli.E[regions], moduli.G[regions], sampled, (places, by_xi, by_eta))


def _readings(
    mesh: Mesh,
    fields: Fields,
    E: Floats,
    G: Floats,
    sampled: Floats,
    mapped: tuple[Complexes, Complexes, Complexes],
) -> Readings:
    """`sampled` is (3, 4, k): the four fields, and their derivatives by ξ and η."""
    places, by_xi, by_eta = mapped
    arms = places - fields.centroid
    g = np.empty((4, len(arms)))
    g[0], g[1], g[2] = 1.0, arms.real, arms.imag
    g[3] = (sampled[0, 0] - fields.plane @ g[:3]) * fields.warps
    normal = np.vstack([fields.inverse_moments[[0, 2, 1, 3]], -fields.lag]) @ g
    normal[2] *= -1
    normal[4:] += sampled[0, 1:]
    shear = gradient(sampled[1], sampled[2], by_xi, by_eta)
    shear[0] = (shear[0] + 1j * arms) / fields.GJ
    per_unit = mesh.patches.scale ** (-2.0 - FORCE_LENGTHS[:, None])
    return Readings(
        mesh.to_input(places),
        g[3] * mesh.patches.scale**2,
        normal * (E * per_unit[NORMAL_FORCES]),
        shear[[1, 2, 0, 3]] * (G * per_unit[SHEAR_FORCES]),
    )
