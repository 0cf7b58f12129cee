"""How long the elements should be: as short as the nearest detail, and growing quickly away from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from femsec.geometry.curves import as_points
from femsec.numerics.arrays import Complexes, Floats, Ints

# The rise in length for each unit of distance. A corner's disturbance dies out within a wall's thickness or
# two, and what is left is nearly a polynomial, so a thin wall needs only a few long elements.
GROWTH = 0.9
_NEIGHBOURS = 12


@dataclass(frozen=True, eq=False)
class SizeField:
    sources: Complexes
    sizes: Floats
    largest: float

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(as_points(self.sources))

    def at(self, places: Complexes) -> Floats:
        if len(self.sources) <= 4 * _NEIGHBOURS:
            grown = self.sizes + GROWTH * np.abs(places[:, None] - self.sources)
        else:
            distances, nearest = self._tree.query(as_points(places), _NEIGHBOURS)
            grown = self.sizes[nearest] + GROWTH * distances
        return np.asarray(grown.min(axis=1, initial=self.largest))


def distances_to_chords(places: Complexes, starts: Complexes, ends: Complexes) -> Floats:
    local = (places - starts) / (ends - starts)
    return np.asarray(np.abs((local - np.minimum(np.maximum(local.real, 0.0), 1.0)) * (ends - starts)))


def chords_within(places: Complexes, reach: Floats, chords: Complexes) -> tuple[Ints, Ints, Floats]:
    """Each pair of a place and an (m, 2) chord that are within the place's reach, and their distance."""
    tree = shapely.STRtree(shapely.linestrings(as_points(chords)))
    y, z = places.real, places.imag
    place, chord = tree.query(shapely.box(y - reach, z - reach, y + reach, z + reach))
    distances = distances_to_chords(places[place], chords[chord, 0], chords[chord, 1])
    near = distances <= reach[place]
    return place[near], chord[near], distances[near]


def clearances(places: Complexes, edges: Ints) -> tuple[Floats, Ints]:
    """For each vertex: the distance to the nearest chord that doesn't end there, and that chord or −1.

    No distance is greater than the vertex's own shortest chord.
    """
    chords = places[edges]
    shortest = np.full(len(places), np.inf)
    np.minimum.at(shortest, edges, np.abs(chords[:, 1:] - chords[:, :1]))
    vertex, chord, distances = chords_within(places, shortest * (1 + 1e-9), chords)
    apart = np.flatnonzero((edges[chord] != vertex[:, None]).all(axis=1) & (distances > 0))
    apart = apart[np.argsort(distances[apart], kind="stable")]
    found, first = np.unique(vertex[apart], return_index=True)
    nearest = np.full(len(places), -1)
    shortest[found], nearest[found] = distances[apart[first]], chord[apart[first]]
    return shortest, nearest
