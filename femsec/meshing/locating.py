"""Which element holds a place, and where in it."""

from typing import NamedTuple

import numpy as np
import shapely

from femsec.geometry.curves import as_places
from femsec.geometry.layout import Layout
from femsec.meshing import basis
from femsec.meshing.mesh import SHAPE_ORDER, Mesh, along_arcs
from femsec.numerics.arrays import Complexes, Floats, Ints

# In the scaled section. The quartics stray less than this from their arcs.
_ON_AN_ELEMENT = 1e-6


class Spots(NamedTuple):
    """A place on a side is in each element that shares it; a place off the mesh is in none."""

    places: Ints  # which of the places asked for
    elements: Ints
    local: Complexes  # ξ + iη
    misses: Floats  # how far outside the element, by rounding


def locate(mesh: Mesh, places: Complexes) -> Spots:
    """For scaled places."""
    corners = mesh.shapes[:, :3]
    margins = np.abs(mesh.shapes[:, 3:]).sum(axis=1) + _ON_AN_ELEMENT
    y, z = corners.real, corners.imag
    boxes = shapely.box(y.min(1) - margins, z.min(1) - margins, y.max(1) + margins, z.max(1) + margins)
    which, elements = shapely.STRtree(boxes).query(shapely.points(places.real, places.imag))
    wanted = places[which]
    first, second, third = corners[elements].T
    local = basis.clipped(_steps(wanted - first, second - first, third - first))
    reached = first + local.real * (second - first) + local.imag * (third - first)
    if mesh.shapes.shape[1] > 3:
        for _ in range(6):
            # Not quite in a corner, where a cusp has no Jacobian.
            inner = local + 1e-9 * ((1 + 1j) / 3 - local)
            reached, by_xi, by_eta = mesh.mapped(basis.table(SHAPE_ORDER, inner), elements)
            local = basis.clipped(inner + _steps(wanted - reached, by_xi, by_eta))
        reached = mesh.mapped(basis.table(SHAPE_ORDER, local), elements)[0]
    misses = np.abs(reached - wanted)
    least = np.full(len(places), np.inf)
    np.minimum.at(least, which, misses)
    found = misses <= least[which] + 1e-11
    found &= misses <= _ON_AN_ELEMENT + 1e-2 * np.abs(second - first) * (
        margins[elements] > 2 * _ON_AN_ELEMENT
    )
    return Spots(which[found], elements[found], local[found], misses[found])


def _steps(wanted: Complexes, by_xi: Complexes, by_eta: Complexes) -> Complexes:
    turns = (wanted.conj() * by_eta).imag + 1j * (by_xi.conj() * wanted).imag
    return np.asarray(turns / ((by_xi.conj() * by_eta).imag + 1e-300))


def nearest_on_outline(layout: Layout, place: complex) -> complex:
    """In the input's coordinates."""
    outside = layout.sides[:, 1] < 0
    first, last = as_places(layout.vertices)[layout.edges[outside]].T
    sweeps = layout.sweeps[outside]
    # Seen from the middle of each edge, with its chord along the real axis and of length 1.
    local = (place - first) / (last - first) - along_arcs(np.full(len(sweeps), 0.5), sweeps)
    turns = np.angle(1 + 2j * np.sin(sweeps / 2) * local)
    shares = 0.5 + np.divide(turns, sweeps, out=local.real.copy(), where=sweeps != 0)
    feet = first + (last - first) * along_arcs(np.clip(shares, 0, 1), sweeps)
    return complex(feet[np.abs(feet - place).argmin()])
