"""The order in which a sparse symmetric matrix is factorised, as a tree of dense fronts."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from femsec.numerics.arrays import Ints
from femsec.numerics.ordering import minimum_degree, nested_dissection

_ONE_FRONT = 200
# A front costs about as much in Python's overhead as this many stored zeros do in arithmetic.
_ZEROS_PER_FRONT = 1200
_PACKED_PIVOTS = 60
# Operations for each group, past which a second ordering repays the time that it takes.
_WORTH_DISSECTING = 1.5e6


@dataclass(frozen=True, eq=False)
class Elimination:
    """Front f eliminates `order[starts[f]:starts[f + 1]]`, after all of its `children`."""

    order: Ints
    starts: list[int]
    children: list[list[int]]


@dataclass(eq=False)
class _Front:
    groups: list[int]
    pivots: int
    border: int
    children: list["_Front"] = field(default_factory=list)


def plan_elimination(matrix: Any, groups: Ints) -> Elimination:
    """Unknowns with the same number in `groups` (a joint's, say) stay together, which shrinks the graph."""
    size = matrix.shape[0]
    if size <= _ONE_FRONT:
        return Elimination(np.arange(size), [0, size], [[]])
    groups = np.unique(groups, return_inverse=True)[1]
    gather = sparse.csr_array((np.ones(size), (np.arange(size), groups)))
    pattern = sparse.csr_array(matrix, copy=True)
    pattern.data[:] = 1
    graph = sparse.csc_array(gather.T @ pattern @ gather)
    sizes, rank = np.bincount(groups), minimum_degree(graph)
    fronts, children = _children_first(_front_tree(graph, sizes, rank))
    if _operations(fronts) > _WORTH_DISSECTING * len(sizes):
        dissected = nested_dissection(graph, rank)
        other = _children_first(_front_tree(graph, sizes, dissected))
        if _operations(other[0]) < _operations(fronts):
            rank, (fronts, children) = dissected, other
    place = np.empty_like(rank)
    place[np.concatenate([sorted(front.groups) for front in fronts])] = np.arange(len(rank))
    starts = np.cumsum([0, *(front.pivots for front in fronts)]).tolist()
    return Elimination(np.argsort(place[rank[groups]], kind="stable"), starts, children)


def _operations(fronts: list[_Front]) -> float:
    return sum((front.pivots + front.border) ** 3 - front.border**3 for front in fronts) / 3


def _front_tree(graph: Any, sizes: Ints, rank: Ints) -> list[_Front]:
    """The roots of the elimination tree, with a child merged into its parent where that stores few zeros."""
    by_rank = np.argsort(rank)
    later = sparse.triu(graph[by_rank][:, by_rank], k=1, format="csr")
    pointers, neighbours, weight = later.indptr.tolist(), later.indices.tolist(), sizes[by_rank].tolist()
    waiting: list[list[tuple[_Front, set[int]]]] = [[] for _ in weight]
    roots = []
    for group, pivots in enumerate(weight):
        below = sorted(waiting[group], key=lambda child: -child[0].border)
        waiting[group] = []
        border, border_size = (below[0][1], below[0][0].border - pivots) if below else (set(), 0)
        added = set(neighbours[pointers[group] : pointers[group + 1]]).union(*(pair[1] for pair in below[1:]))
        added -= border
        added.discard(group)
        border.discard(group)
        border |= added
        front = _Front([group], pivots, border_size + sum(weight[other] for other in added))
        for child, _ in below:
            zeros = child.pivots * (front.pivots + front.border - child.border)
            if zeros <= _ZEROS_PER_FRONT + child.border**2 // 30:
                front.groups = _joined(front.groups, child.groups)
                front.children = _joined(front.children, child.children)
                front.pivots += child.pivots
            else:
                front.children.append(child)
        if border:
            waiting[min(border)].append((front, border))
        else:
            roots.append(front)
    return roots


def _joined(first: list[Any], second: list[Any]) -> list[Any]:
    longer, shorter = (first, second) if len(first) > len(second) else (second, first)
    longer += shorter
    return longer


def _packed(siblings: list[_Front]) -> list[_Front]:
    """Small siblings share a front."""
    packs: list[_Front] = []
    for front in sorted(siblings, key=lambda each: each.pivots):
        if packs and packs[-1].pivots + front.pivots <= _PACKED_PIVOTS:
            packs[-1].groups += front.groups
            packs[-1].children += front.children
            packs[-1].pivots += front.pivots
        else:
            packs.append(front)
    return packs


def _children_first(roots: list[_Front]) -> tuple[list[_Front], list[list[int]]]:
    fronts, stack = [], _packed(roots)
    while stack:
        front = stack.pop()
        front.children = _packed(front.children)
        fronts.append(front)
        stack += reversed(front.children)
    fronts.reverse()
    number = {front: index for index, front in enumerate(fronts)}
    return fronts, [[number[child] for child in front.children] for front in fronts]
