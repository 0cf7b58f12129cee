"""A section's mesh: Gmsh's triangles give the shape, and the elements subdivide them.

Places are complex, y + iz, and are centred and scaled: the input's place is `origin + scale * place`.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from femsec.meshing import basis
from femsec.numerics.arrays import Complexes, Floats, Ints

# A quartic through Lobatto's points encloses the area of a 30° arc to twelve digits.
SHAPE_ORDER = 4
_LOBATTO = (1 + np.sqrt(3 / 7) * np.array([-1.0, 0.0, 1.0])) / 2


def along_arcs(shares: Floats, sweeps: Floats) -> Complexes:
    """The places at these shares of arcs that run from 0 to 1, turning left by `sweeps`."""
    half = sweeps / (2 * np.pi)
    return np.asarray(shares * np.sinc(shares * half) / np.sinc(half) * np.exp(0.5j * (shares - 1) * sweeps))


@dataclass(frozen=True, eq=False)
class Patches:
    """Anticlockwise triangles, whose sides on the outline are arcs. The layout's vertices come first."""

    origin: complex
    scale: float
    places: Complexes
    triangles: Ints  # (n, 3)
    regions: Ints  # (n,)
    sweeps: Floats  # (n, 3) the turn along each of basis.SIDES

    @cached_property
    def curved(self) -> Ints:
        return np.flatnonzero(self.sweeps.any(axis=1))

    @cached_property
    def bends(self) -> Complexes:
        """(curved, 15): what the arcs add to the straight triangles, as multiples of the basis."""
        ends = self.places[self.triangles[self.curved]][:, basis.SIDES]
        off_chord = along_arcs(_LOBATTO, self.sweeps[self.curved, :, None]) - _LOBATTO
        multiples = (ends[..., 1:] - ends[..., :1]) * (off_chord @ _side_fit())
        bends = np.zeros((len(ends), basis.count(SHAPE_ORDER)), dtype=complex)
        for degree in range(2, SHAPE_ORDER + 1):
            bends[:, basis.side_functions(degree)] = multiples[..., degree - 2]
        return bends

    def areas(self) -> Floats:
        """Of the straight triangles; negative where one is turned over."""
        first, second, third = self.places[self.triangles].T
        return np.asarray(((second - first).conj() * (third - first)).imag / 2)

    def overbent(self) -> Ints:
        """The triangles that their arcs fold, or nearly."""
        if not len(self.curved):
            return self.curved
        shapes = self.bends.copy()
        shapes[:, :3] = self.places[self.triangles[self.curved]]
        by_xi, by_eta = shapes @ _fold_probes()
        stretch = (by_xi.conj() * by_eta).imag
        return np.asarray(self.curved[stretch.min(axis=1) <= 0.1 * np.abs(stretch).max(axis=1)])


@dataclass(frozen=True, eq=False)
class Subdivision:
    """The elements, by where they lie in the patches. It stays the same when a mesh is moved."""

    # (n, 3), each row ascending, so that neighbours run the same way along the side that they share.
    triangles: Ints
    patches: Ints  # (n,)
    corners: Complexes  # (n, 3) in the patch's ξ + iη
    vertex_count: int

    @classmethod
    def sorted(cls, triangles: Ints, patches: Ints, corners: Complexes) -> "Subdivision":
        rows, order = np.arange(len(triangles))[:, None], triangles.argsort(axis=1)
        return cls(triangles[rows, order], patches, corners[rows, order], int(triangles.max()) + 1)

    @cached_property
    def _sides(self) -> tuple[Ints, Ints]:
        ends = self.triangles[:, basis.SIDES]
        keys, sides = np.unique(ends[..., 0] * self.vertex_count + ends[..., 1], return_inverse=True)
        return np.column_stack(np.divmod(keys, self.vertex_count)), sides.reshape(-1, 3)

    @property
    def edges(self) -> Ints:
        """(e, 2) vertices, ascending."""
        return self._sides[0]

    @property
    def sides(self) -> Ints:
        """(n, 3) into `edges`."""
        return self._sides[1]

    @cached_property
    def vertex_ranks(self) -> Ints:
        """Each vertex's place in an order that keeps neighbours near one another."""
        rows, columns = np.concatenate([self.edges, self.edges[:, ::-1]]).T
        starts = np.append(0, np.cumsum(np.bincount(rows))).astype(np.int32)
        neighbours = columns[rows.argsort(kind="stable")].astype(np.int32)
        graph = csr_array((np.ones(len(rows)), neighbours, starts), (self.vertex_count,) * 2)
        return np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True))

    @cached_property
    def corner_weights(self) -> Floats:
        """(n, 3, 3): each corner from its patch's corners."""
        return basis.values(1, self.corners)


@dataclass(frozen=True, eq=False)
class Mesh:
    patches: Patches
    elements: Subdivision

    @classmethod
    def of(cls, patches: Patches) -> "Mesh":
        """One element for each patch."""
        count = len(patches.triangles)
        corners = np.broadcast_to(basis.CORNERS, (count, 3))
        return cls(patches, Subdivision.sorted(patches.triangles, np.arange(count), corners))

    def __len__(self) -> int:
        return len(self.elements.patches)

    @cached_property
    def regions(self) -> Ints:
        return self.patches.regions[self.elements.patches]

    @cached_property
    def shapes(self) -> Complexes:
        """Each element's map, as multiples of the basis: (n, 3), its corners, or (n, 15) if any is curved."""
        patches, elements = self.patches, self.elements
        outer = patches.places[patches.triangles[elements.patches]]
        corners: Complexes = (elements.corner_weights @ outer[..., None].view(float)).view(complex)[..., 0]
        if not len(patches.curved):
            return corners
        shapes = np.zeros((len(self), basis.count(SHAPE_ORDER)), dtype=complex)
        rank = np.full(len(patches.triangles), -1)
        rank[patches.curved] = np.arange(len(patches.curved))
        curved = np.flatnonzero(rank[elements.patches] >= 0)
        nodes = elements.corners[curved] @ basis.lattice_table(1, SHAPE_ORDER)[0].T
        bends = patches.bends[rank[elements.patches[curved]]]
        shapes[curved] = np.einsum("nkm,nm->nk", basis.values(SHAPE_ORDER, nodes), bends) @ _lattice_fit()
        shapes[:, :3] += corners
        return shapes

    def mapped(self, table: Floats, elements: Ints | None = None) -> tuple[Complexes, Complexes, Complexes]:
        """Places, and their derivatives by ξ and η, from a `basis.table` of at least SHAPE_ORDER.

        Each is (n, k), with the table's k places in every element, or else (k,), one in each of `elements`.
        A derivative is (n, 1) where all the elements are straight.
        """
        shapes = self.shapes
        table = table[..., : shapes.shape[1]]
        if elements is not None:
            places, by_xi, by_eta = np.einsum("dkm,km->dk", table, shapes[elements])
        elif shapes.shape[1] == 3:
            first = shapes[:, :1]
            places, by_xi, by_eta = shapes @ table[0].T, shapes[:, 1:2] - first, shapes[:, 2:] - first
        else:
            places, by_xi, by_eta = shapes @ table.transpose(0, 2, 1)
        return places, by_xi, by_eta

    def to_input(self, places: Complexes) -> Complexes:
        return self.patches.origin + self.patches.scale * places

    def from_input(self, places: Complexes) -> Complexes:
        return (places - self.patches.origin) / self.patches.scale


@cache
def _side_fit() -> Floats:
    """From offsets at Lobatto's points to multiples of a side's functions."""
    columns = [basis.side_functions(degree).start + 2 for degree in range(2, SHAPE_ORDER + 1)]
    return np.linalg.inv(basis.values(SHAPE_ORDER, _LOBATTO + 0j)[:, columns]).T.astype(float)


@cache
def _lattice_fit() -> Floats:
    return np.linalg.inv(basis.lattice_table(SHAPE_ORDER, SHAPE_ORDER)[0]).T.astype(float)


@cache
def _fold_probes() -> Floats:
    # Short of the corners, since a triangle in a cusp rightly has no width at its tip.
    places = basis.lattice(4)[0] * 0.75 + 0.25 * (1 + 1j) / 3
    return basis.table(SHAPE_ORDER, places)[1:].transpose(0, 2, 1)
