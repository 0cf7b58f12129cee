"""The forms of `forms.py`, for all elements at once and for any order. A vector (y, z) is y + iz."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from skfem.quadrature import get_quadrature_tri

from femsec.meshing import basis
from femsec.meshing.mesh import SHAPE_ORDER, Mesh
from femsec.numerics.arrays import Complexes, Floats


class Moduli(NamedTuple):
    """One value for each region."""

    E: Floats
    G: Floats
    density: Floats | None = None


class _Rule(NamedTuple):
    weights: Floats  # (q,)
    table: Floats  # (3, q, functions), with enough functions for the elements' shapes too
    products: Floats  # (3, q, m²): the weighted ξξ, ξη + ηξ and ηη products of the derivatives
    summed: Floats  # (3, m²): their sums, which are all that a straight element needs


@dataclass(frozen=True, eq=False)
class Integrals:
    """At the quadrature points, each array (n, q). Lengths are the mesh's scaled ones."""

    order: int
    rule: _Rule
    centroid: complex
    places: Complexes  # from the centroid
    by_xi: Complexes
    by_eta: Complexes
    jacobians: Floats  # signed
    areas: Floats
    E: Floats  # (n, 1)
    G: Floats
    density: Floats | None

    @classmethod
    def over(cls, mesh: Mesh, moduli: Moduli, order: int) -> "Integrals":
        """Good for this order and all lower ones."""
        rule = _rule(order, is_curved=mesh.shapes.shape[1] > 3)
        places, by_xi, by_eta = mesh.mapped(rule.table)
        jacobians = (by_xi.conj() * by_eta).imag
        areas = np.abs(jacobians) * rule.weights
        regions = mesh.regions[:, None]
        E, G = moduli.E[regions], moduli.G[regions]
        density = None if moduli.density is None else moduli.density[regions]
        stiffnesses = (E * areas).ravel()
        centroid = complex(stiffnesses @ places.ravel() / stiffnesses.sum())
        return cls(order, rule, centroid, places - centroid, by_xi, by_eta, jacobians, areas, E, G, density)

    @cached_property
    def matrices(self) -> Floats:
        """(n, m, m): ∫G ∇u·∇v."""
        a, b = self.by_xi, self.by_eta
        weights = self.G / np.abs(self.jacobians)
        metric = np.hstack(
            [(b * b.conj()).real * weights, (a * b.conj()).real * -weights, (a * a.conj()).real * weights]
        )
        count = basis.count(self.order)
        products = self.rule.summed if a.shape[1] == 1 else self.rule.products.reshape(-1, count * count)
        return np.asarray((metric @ products).reshape(-1, count, count))

    @cached_property
    def twist_loads(self) -> Floats:
        """(n, m): ∫G (z v,y − y v,z)."""
        arms = self.places.conj() * (self.G * self.areas / self.jacobians)
        _, by_xi, by_eta = self.rule.table[:, :, : basis.count(self.order)]
        return np.asarray((arms * self.by_eta).real @ by_xi - (arms * self.by_xi).real @ by_eta)

    def values(self, multiples: Floats) -> Floats:
        """Of a field that is given as (n, m) multiples of the basis."""
        return multiples @ self.rule.table[0, :, : multiples.shape[1]].T

    def gradients(self, multiples: Floats) -> Complexes:
        by_xi, by_eta = multiples @ self.rule.table[1:, :, : multiples.shape[1]].transpose(0, 2, 1)
        return gradient(by_xi, by_eta, self.by_xi, self.by_eta)

    def loads(self, weighted: Floats, order: int) -> Floats:
        """(k, n, m): ∫f v, from (k, n, q) values of f times `areas`."""
        return weighted @ self.rule.table[0, :, : basis.count(order)]


def gradient(u_xi: Floats, u_eta: Floats, x_xi: Complexes, x_eta: Complexes) -> Complexes:
    """u,y + i·u,z, from the derivatives of u and of the place x by ξ and η."""
    turn = 1j / (x_xi.conj() * x_eta).imag
    return np.asarray(u_eta * (x_xi * turn) - u_xi * (x_eta * turn))


@cache
def _rule(order: int, is_curved: bool) -> _Rule:
    # The even rules up to 12 have positive weights, and all their points inside.
    points, weights = get_quadrature_tri(min(max(2 * order, 8 if is_curved else 4), 12))
    table = basis.table(max(order, SHAPE_ORDER), points[0] + 1j * points[1])
    _, by_xi, by_eta = table[:, :, : basis.count(order), None]
    across = by_xi * by_eta.mT
    products = np.array([by_xi * by_xi.mT, across + across.mT, by_eta * by_eta.mT])
    products = products.reshape(3, len(weights), -1) * weights[:, None]
    return _Rule(weights, table, products, products.sum(axis=1))
