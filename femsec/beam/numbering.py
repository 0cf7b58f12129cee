"""The unknowns of a mesh, numbered along the beam so that the band stays narrow."""

from typing import NamedTuple

import numpy as np

from femsec import limits
from femsec.beam.matrices import from_entries
from femsec.numerics.arrays import Bools, Floats, Ints
from femsec.numerics.eigen import Matrix


class Tie(NamedTuple):
    """At one node: the unknowns that supports remove, and (pivots, 7) how they follow the node's others."""

    node: int
    pivots: list[int]
    following: Floats


class Numbering:
    """`used` is (elements, unknowns of one). A hinge adds unknowns for the side on its right."""

    def __init__(self, used: Bools, hinges: dict[int, list[int]], ties: list[Tie]) -> None:
        count, width = used.shape
        extra = np.zeros(count, dtype=int)
        extra[list(hinges)] = [len(fields) for fields in hinges.values()]
        self.of_elements: Ints = (np.arange(count) * (width - 7) + np.cumsum(extra))[:, None] + np.arange(
            width
        )
        self.of_elements[:, :7] -= extra[:, None]
        for node, fields in hinges.items():
            self.of_elements[node, fields] = self.of_elements[node, 0] + 7 + np.arange(len(fields))
        self.of_nodes: Ints = np.vstack([self.of_elements[:, :7], self.of_elements[-1:, -7:]])
        self.size = int(self.of_elements[-1, -1]) + 1
        limits.UNKNOWNS.check(self.size)
        self.pivots = [self.of_nodes[tie.node, tie.pivots] for tie in ties]
        free = np.zeros(self.size, dtype=bool)
        free[self.of_elements[used]] = True
        free[np.concatenate([np.zeros(0, dtype=int), *self.pivots])] = False
        # From the free unknowns to all of them.
        self._free = np.flatnonzero(free)
        self.expansion = self._expansion(self._free, ties)
        self._is_selection = not any(tie.following.any() for tie in ties)

    def reduced(self, matrix: Matrix) -> Matrix:
        """On the free unknowns."""
        if self._is_selection and isinstance(matrix, np.ndarray):
            return matrix.take(self._free, axis=0).take(self._free, axis=1)
        return self.expansion.T @ matrix @ self.expansion

    def _expansion(self, free: Ints, ties: list[Tie]) -> Matrix:
        values, rows, columns = [np.ones(len(free))], [free], [np.arange(len(free))]
        for tie, pivots in zip(ties, self.pivots, strict=True):
            pivot, field = tie.following.nonzero()
            if pivot.size:
                values.append(tie.following[pivot, field])
                rows.append(pivots[pivot])
                columns.append(np.searchsorted(free, self.of_nodes[tie.node, field]))
        shape = (self.size, len(free))
        return from_entries(np.concatenate(values), np.concatenate(rows), np.concatenate(columns), shape)
