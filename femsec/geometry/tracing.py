"""From loose curves to closed loops, and from nested loops to areas with holes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from femsec.errors import InputError
from femsec.geometry.crossings import carrier_crossings
from femsec.geometry.curves import Curve, as_points, enclosed_area, flattened, named_place
from femsec.geometry.noding import Vertices
from femsec.geometry.parts import Loop
from femsec.numerics.arrays import Floats

# Shares of the drawing's size: ends that are the same, gaps that are closed, and those that are mentioned.
_SAME, _WIDEST_GAP, _NOTABLE_GAP = 1e-7, 1e-3, 1e-5
# A loop lies inside another if no more than this share of its area is outside.
_STRAY = 1e-3


@dataclass(frozen=True)
class Area:
    """`material` is the caller's label for what fills it."""

    material: str
    outline: Loop
    holes: tuple[Loop, ...]
    stray: float = 0.0

    @property
    def size(self) -> float:
        return abs(enclosed_area(self.outline)) - sum(abs(enclosed_area(hole)) for hole in self.holes)


def simple_cycles(ends: Sequence[tuple[int, int]], directed: bool) -> Iterator[list[tuple[int, bool]]]:
    """Loops that pass no vertex twice, as (edge, forwards). Every vertex must have as many ways out as in."""
    ways: dict[int, list[tuple[int, bool]]] = {}
    for edge in reversed(range(len(ends))):
        ways.setdefault(ends[edge][0], []).append((edge, True))
        if not directed:
            ways.setdefault(ends[edge][1], []).append((edge, False))
    used = [False] * len(ends)
    for seed, (vertex, _) in enumerate(ends):
        path: list[tuple[int, bool]] = []
        passed = {vertex: 0}
        while path or not used[seed]:
            # Where outlines touch, go on as the curves were drawn.
            onward = (path[-1][0] + 1, True) if path else (seed, True)
            if onward[0] == len(ends) or ends[onward[0]][0] != vertex:
                onward = ways[vertex].pop()
            while used[onward[0]]:
                onward = ways[vertex].pop()
            used[onward[0]] = True
            path.append(onward)
            vertex = ends[onward[0]][onward[1]]
            if (start := passed.setdefault(vertex, len(path))) < len(path):
                yield path[start:]
                for edge, forwards in path[start:-1]:
                    del passed[ends[edge][forwards]]
                del path[start:]


def closed_loops(chains: Sequence[Sequence[Curve]], size: float) -> tuple[list[Loop], list[str]]:
    """The chains that are closed, then the loops that the others make, with any warnings."""
    loops, loose = [], list[Curve]()
    for chain in filter(None, chains):
        if abs(chain[0].start - chain[-1].end) > _SAME * size:
            loose += chain
        elif loop := tuple(curve for curve in chain if abs(curve.end - curve.start) > 1e-3 * _SAME * size):
            loops.append(tuple(c._replace(end=loop[(k + 1) % len(loop)].start) for k, c in enumerate(loop)))
    chained, notes = _chained(loose, size)
    return [loop for loop in loops + chained if _has_width(loop, size)], notes


def _chained(curves: Sequence[Curve], size: float) -> tuple[list[Loop], list[str]]:
    """Joins curves end to end across small gaps. Curves that are drawn twice count once."""
    vertices = Vertices(_SAME * size)
    distinct: dict[tuple[int, int, int], Curve] = {}
    for curve in curves:
        first, last = vertices.index(curve.start), vertices.index(curve.end)
        if first != last:
            middle = vertices.index(curve.at(0.5)) if curve.sweep else -1
            snapped = Curve(vertices.places[first], vertices.places[last], curve.sweep)
            distinct.setdefault((min(first, last), max(first, last), middle), snapped)
    kept = list(distinct.values())
    ends = [(vertices.index(curve.start), vertices.index(curve.end)) for curve in kept]
    meeting: dict[int, list[int]] = {}
    for edge, pair in enumerate(ends):
        for vertex in pair:
            meeting.setdefault(vertex, []).append(edge)
    places, joined, widest = vertices.places, {}, (0.0, 0j)
    for first, last in _gaps(meeting, places, _WIDEST_GAP * size):
        gap, halfway = abs(places[first] - places[last]), (places[first] + places[last]) / 2
        widest = max(widest, (gap, halfway), key=lambda each: each[0])
        # Where the two would meet if they were longer or shorter, so that neither changes its course.
        corners = carrier_crossings(kept[meeting[first][0]], kept[meeting[last][0]], vertices.tolerance)
        places[first] = next((place for place in corners if abs(place - halfway) <= 2 * gap), halfway)
        joined[last] = first
    ends = [(joined.get(first, first), joined.get(last, last)) for first, last in ends]
    kept = [curve.between(places[a], places[b]) for curve, (a, b) in zip(kept, ends, strict=True)]
    loops = [
        tuple(kept[edge] if forwards else kept[edge].reversed() for edge, forwards in cycle)
        for cycle in simple_cycles(ends, directed=False)
    ]
    notes = [f"gaps of up to {widest[0]:.3g} were closed, the widest at {named_place(widest[1])}."]
    return loops, notes if widest[0] > _NOTABLE_GAP * size else []


def _has_width(loop: Loop, size: float) -> bool:
    """False for a line that is drawn there and back."""
    return len(loop) > 2 or abs(loop[0].at(0.5) - loop[-1].at(0.5)) > _NOTABLE_GAP * size


def _gaps(meeting: dict[int, list[int]], places: list[complex], widest: float) -> Iterator[tuple[int, int]]:
    """Pairs the loose ends, nearest first."""
    loose = [vertex for vertex, edges in meeting.items() if len(edges) % 2]
    if not loose:
        return
    points = as_points([places[vertex] for vertex in loose])
    distances, nearest = KDTree(points).query(points, k=min(len(loose), 6))
    open_ends = dict.fromkeys(loose)
    for flat in np.argsort(distances, axis=None, kind="stable").tolist():
        first, last = loose[flat // nearest.shape[1]], loose[nearest.flat[flat]]
        if distances.flat[flat] > widest:
            break
        # The two ends of one short curve are no gap.
        if first in open_ends and last in open_ends and not set(meeting[first]) & set(meeting[last]):
            del open_ends[first], open_ends[last]
            yield first, last
    if not open_ends:
        return
    tips = [places[vertex] for vertex in open_ends if len(meeting[vertex]) == 1]
    remedy = "Close it. If it is no part of the section, delete it, or choose the outlines with `layers`."
    if not tips:
        raise InputError(f"an outline branches at {named_place(places[next(iter(open_ends))])}", remedy)
    others = [places[vertex] for vertex in open_ends if places[vertex] != tips[0]]
    across = min(others, key=lambda place: abs(place - tips[0]))
    gap = f"a gap of {abs(across - tips[0]):.4g} from {named_place(tips[0])} to {named_place(across)}"
    raise InputError(f"an outline stays open: there is {gap}", remedy)


def nested(loops: Sequence[tuple[str, Loop]]) -> list[Area]:
    """A loop directly inside an area of its own material is a hole. Any other is filled with its material."""
    figures = [shapely.make_valid(shapely.Polygon(_ring(loop))) for _, loop in loops]
    areas = [figure.area for figure in figures]
    tree = shapely.STRtree(figures)
    pending = sorted(range(len(loops)), key=lambda index: -areas[index])
    # Each loop that is placed, with its depth and whether it is filled.
    placed: dict[int, tuple[int, bool]] = {}
    holes: dict[int, list[Loop]] = {index: [] for index in pending}

    def inside(index: int, other: int) -> bool:
        return bool(figures[index].difference(figures[other]).area <= _STRAY * areas[index])

    def parent_of(index: int) -> int | None:
        around = [other for other in tree.query(figures[index]).tolist() if other in placed]
        around.sort(key=lambda other: (-placed[other][0], areas[other]))
        return next((other for other in around if areas[index] and inside(index, other)), None)

    for first in pending:
        # Of loops that coincide, the one that closes the area round them comes first.
        twins = [
            other
            for other in sorted(tree.query(figures[first]).tolist())
            if other not in placed and math.isclose(areas[other], areas[first], rel_tol=_STRAY)
            if other == first or _coincide(loops[first][1], loops[other][1], figures[first], figures[other])
        ]
        twins = twins or ([] if first in placed else [first])
        parent = parent_of(first) if twins else None
        around = loops[parent][0] if parent is not None and placed[parent][1] else None
        seen: set[str] = set()
        for index in sorted(twins, key=lambda index: loops[index][0] != around):
            material = loops[index][0]
            if material in seen:
                placed[index] = (-1, False)
                continue
            if parent is not None and not seen:
                holes[parent].append(loops[index][1])
            seen.add(material)
            placed[index] = (len(placed), material != around)
    return [
        Area(loops[index][0], loops[index][1], tuple(holes[index]))
        for index, (_, filled) in placed.items()
        if filled
    ]


def _ring(loop: Loop) -> Floats:
    points = flattened(loop, step=0.02)
    return points if len(points) >= 4 else np.vstack([points, points])


def _coincide(first: Loop, second: Loop, figure: shapely.Geometry, other: shapely.Geometry) -> bool:
    """The exact areas tell the two faces of a very thin wall from one outline drawn twice."""
    same_area = math.isclose(abs(enclosed_area(first)), abs(enclosed_area(second)), rel_tol=1e-5)
    return same_area and bool(figure.difference(other).area <= _STRAY * figure.area)
