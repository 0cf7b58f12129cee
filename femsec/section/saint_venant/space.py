"""The unknowns of one order on one mesh, and where each element's matrix goes. Moving the mesh keeps it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from femsec import limits
from femsec.meshing import basis
from femsec.meshing.mesh import Subdivision
from femsec.meshing.outline import TOO_MANY
from femsec.numerics.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Space:
    elements: Subdivision
    order: int
    # Passes that narrow the band by about a fifth, which pay where the space serves many meshes.
    tidyings: int = 0

    @cached_property
    def unknowns(self) -> Ints:
        """(n, functions), numbered degree by degree: a lower order's unknowns are the first of these."""
        elements = self.elements
        count = len(elements.triangles)
        columns, first = [elements.triangles], elements.vertex_count
        for degree in range(2, self.order + 1):
            inside = first + len(elements.edges) + np.arange(count * (degree - 2)).reshape(count, -1)
            columns += [first + elements.sides, inside]
            first += len(elements.edges) + inside.size
        return np.hstack(columns)

    @cached_property
    def size(self) -> int:
        size = int(self.unknowns.max()) + 1
        limits.UNKNOWNS.check(size, TOO_MANY)
        return size

    def gathered(self, vectors: Floats) -> Floats:
        """(k, n, functions) from (k, size)."""
        return vectors.take(self.unknowns, axis=1)

    def extended(self, multiples: Floats) -> Floats:
        """(k, size) from the (k, n, functions) of a lower order."""
        vectors = np.zeros((len(multiples), self.size))
        vectors[:, self.unknowns[:, : multiples.shape[2]]] = multiples
        return vectors

    def scattered(self, parts: Floats) -> Floats:
        """(k, size) sums of (k, n, functions)."""
        unknowns = self.unknowns.ravel()
        return np.array([np.bincount(unknowns, part.ravel(), self.size) for part in parts])

    @cached_property
    def band_order(self) -> Ints:
        """The unknowns in an order that keeps the matrix near its diagonal."""
        elements = self.elements
        keys = np.empty(self.size)
        keys[self.unknowns] = elements.vertex_ranks[elements.triangles] @ _seats(self.order)
        orders = [np.argsort(keys, kind="stable")]
        for _ in range(self.tidyings):
            orders.append(self._recentred(orders[-1]))
        return min(orders, key=self._width) if self.tidyings else orders[0]

    def _recentred(self, order: Ints) -> Ints:
        """Each unknown goes midway between the first and the last of those that it is coupled to."""
        ranks = np.argsort(order)[self.unknowns]
        first, last = np.full(self.size, self.size), np.zeros(self.size, dtype=np.intp)
        np.minimum.at(first, self.unknowns, ranks.min(axis=1, keepdims=True))
        np.maximum.at(last, self.unknowns, ranks.max(axis=1, keepdims=True))
        return order[np.argsort((first + last)[order], kind="stable")]

    def _width(self, order: Ints) -> int:
        return int(np.ptp(np.argsort(order)[self.unknowns], axis=1).max())

    @cached_property
    def band_ranks(self) -> Ints:
        ranks = np.empty(self.size, dtype=np.intp)
        ranks[self.band_order] = np.arange(self.size)
        return ranks

    @cached_property
    def bandwidth(self) -> int:
        return int(np.ptp(self.band_ranks[self.unknowns], axis=1).max())

    @cached_property
    def band_slots(self) -> Ints:
        """Where each entry of each element's matrix goes: in LAPACK's lower band, or one past its end."""
        ranks = self.band_ranks[self.unknowns]
        rows, columns = ranks[:, :, None], ranks[:, None, :]
        return np.where(
            rows >= columns, columns * self.bandwidth + rows, self.size * (self.bandwidth + 1)
        ).ravel()


def _seats(order: int) -> Floats:
    """(3, functions): the middle of each function's corner, side or triangle, as weights of the corners."""
    seats = np.full((3, basis.count(order)), 1 / 3)
    seats[:, :3] = np.eye(3)
    for degree in range(2, order + 1):
        seats[:, basis.side_functions(degree)] = (1 - np.eye(3)) / 2
    return seats
