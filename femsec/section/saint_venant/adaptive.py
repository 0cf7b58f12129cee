"""Meshes and solves a section, at two orders, and refines until the two agree within the tolerance."""

import math
from dataclasses import dataclass

import numpy as np

from femsec import limits
from femsec.geometry.layout import Layout
from femsec.meshing.mesh import Mesh
from femsec.meshing.outline import TOO_MANY
from femsec.meshing.refinement import RING_RATIO, halved, ringed, side_lengths
from femsec.meshing.triangulation import Triangulation, meshed
from femsec.numerics.arrays import Floats, Ints
from femsec.section.saint_venant.estimate import Estimate, estimate
from femsec.section.saint_venant.fields import Fields, solve_fields
from femsec.section.saint_venant.integrals import Integrals, Moduli
from femsec.section.saint_venant.singularities import REGULAR, exponents
from femsec.section.saint_venant.space import Space

_MOST_PASSES = 20
# Refinement stops here, short of the limit, and says that the tolerance was missed.
_MOST_UNKNOWNS = 400_000
_MOST_RINGS_AT_ONCE = 8


@dataclass(frozen=True, eq=False)
class Solution:
    triangulation: Triangulation
    mesh: Mesh
    # The lowest order that is about as good as was asked for, which a moved mesh is solved at.
    lean_space: Space
    fields: Fields
    estimate: Estimate
    # λ at each of the layout's vertices.
    exponents: Floats


def solve(layout: Layout, moduli: Moduli, tolerance: float, mesh_size: float | None = None) -> Solution:
    """`mesh_size` asks for one solution on elements of that size, in place of the tolerance."""
    triangulation, mesh = meshed(layout, mesh_size)
    by_vertex = exponents(layout, moduli.G)
    order = 3 if mesh_size else _order_for(tolerance, len(mesh))
    powers = np.full(len(triangulation.patches.places), REGULAR)
    powers[: len(by_vertex)] = by_vertex
    powers[len(powers) - len(triangulation.repeated) :] = by_vertex[triangulation.repeated]
    if not mesh_size:
        mesh = ringed(mesh, np.where(powers < 0.8, _rings_to_gain(4e-3 / tolerance, powers), 0))
    for remaining in range(_MOST_PASSES, -1, -1):
        limits.SECTION_ELEMENTS.check(len(mesh), TOO_MANY)
        lower, upper = Space(mesh.elements, order - 1), Space(mesh.elements, order)
        at_corners = np.append(powers, REGULAR)[np.minimum(mesh.elements.triangles, len(powers))]
        fields, found = _at_two_orders(
            Integrals.over(mesh, moduli, order), lower, upper, at_corners.min(axis=1)
        )
        if mesh_size or found.errors.max() <= tolerance or upper.size > _MOST_UNKNOWNS or not remaining:
            break
        finer = _refined(
            mesh, found.shares[found.errors > tolerance].max(axis=0) / tolerance, powers, at_corners
        )
        if len(finer) == len(mesh):
            break
        mesh = finer
    return Solution(triangulation, mesh, upper if mesh_size else lower, fields, found, by_vertex)


def _order_for(tolerance: float, patches: int) -> int:
    """Higher orders pay for tighter tolerances, unless the outline's detail makes the mesh fine anyway."""
    order = 4 if tolerance >= 3e-4 else 5 if tolerance >= 3e-6 else 6
    return order - (patches > 3_000)


def _at_two_orders(
    integrals: Integrals, lower: Space, upper: Space, powers: Floats
) -> tuple[Fields, Estimate]:
    rough = solve_fields(integrals, lower)
    fields = solve_fields(integrals, upper, rough)
    return fields, estimate(rough, fields, integrals.matrices, powers)


def _rings_to_gain(factor: float | Floats, powers: Floats) -> Ints:
    """The error in the elements at a vertex goes as their size to the power 2λ."""
    rings = np.log(np.maximum(factor, 1.0)) / (-2 * powers * math.log(RING_RATIO))
    return np.minimum(np.ceil(rings), _MOST_RINGS_AT_ONCE).astype(np.intp)


def _refined(mesh: Mesh, shares: Floats, powers: Floats, at_corners: Floats) -> Mesh:
    """`shares` are in tolerances. The worst elements are refined, until what is left is well within one."""
    ascending = np.sort(shares)
    kept = np.searchsorted(np.cumsum(ascending), max(0.4, 0.02 * shares.sum()))
    threshold = ascending[min(kept, len(shares) - 1)]
    marked = shares >= threshold * (1 - 1e-6)
    rows, corner = np.arange(len(mesh)), at_corners.argmin(axis=1)
    lengths = side_lengths(mesh)
    # Rings mend a narrow wedge at a singular vertex. A wide one must be halved too.
    is_singular = marked & (at_corners[rows, corner] < 1.5)
    is_wide = lengths[rows, corner] >= lengths.max(axis=1)
    worst = np.zeros(len(powers))
    np.maximum.at(worst, mesh.elements.triangles[rows, corner][is_singular], shares[is_singular])
    mesh = halved(mesh, marked & (is_wide | ~is_singular))
    return ringed(mesh, _rings_to_gain(1.01 * worst / threshold, powers))
