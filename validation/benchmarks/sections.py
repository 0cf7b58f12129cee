"""Sections, against sectionproperties with numba.

Both go from the geometry to all constants (area, plastic, warping and shear), meshing included; femsec's
time has its model's checks and its error estimate too, at the default tolerance. For the rolled sections,
the peer gets the fewest points on an arc and the largest mesh size, of a ladder of each, that bring its J
within 0.1% of a converged value: only that one analysis is timed. Large meshes are of the IPE 300.
"""

import math
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from validation.speed import Measurement, peak_megabytes, seconds
from validation.support.sections import ROLLED, model
from validation.table import Unavailable

_WITHIN = 1e-3
_ARC_POINTS = (6, 8, 12, 16, 24, 32, 48)
_ELEMENTS = (50, 100, 150, 220, 330, 500, 750, 1100, 1600)


def _peer_shapes() -> dict[str, Callable[[int], Any]]:
    try:
        import numba  # noqa: F401
        from sectionproperties.pre import library
    except ImportError as error:
        raise Unavailable("sectionproperties[numba] is not installed") from error
    return {
        "IPE 300": partial(library.i_section, 300, 150, 10.7, 7.1, 15),
        "UPE 200": partial(library.channel_section, 200, 80, 11, 6, 13),
        "L 150×100×10": partial(library.angle_section, 150, 100, 10, 12, 0),
        "RHS 200×100×6": partial(library.rectangular_hollow_section, 200, 100, 6, 12),
    }


def _peer(draw: Callable[[int], Any], arc_points: int, element_area: float) -> Any:
    from sectionproperties.analysis import Section

    section = Section(draw(arc_points).create_mesh(mesh_sizes=element_area))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    section.calculate_plastic_properties()
    return section


def _cheapest(draw: Callable[[int], Any], area: float, J: float) -> tuple[int, float]:
    """The setting with the fewest elements that is accurate enough."""
    settings = [(points, area / count) for points in _ARC_POINTS for count in _ELEMENTS]
    counts = {each: len(draw(each[0]).create_mesh(mesh_sizes=each[1]).mesh["triangles"]) for each in settings}
    for setting in sorted(settings, key=counts.__getitem__):
        if abs(_peer(draw, *setting).get_j() / J - 1) <= _WITHIN:
            return setting
    raise AssertionError("the peer never reached the converged J")


def _ours(name: str, **options: float) -> Any:
    return model(ROLLED[name]).section(**options)


def _size_for(elements: int) -> float:
    """The mesh_size that gives the IPE 300 at least so many elements."""
    size = math.sqrt(_ours("IPE 300").area / elements / 0.38)
    while (count := _ours("IPE 300", mesh_size=size).elements) < elements:
        size *= 0.995 * math.sqrt(count / elements)
    return size


def _large(size: float) -> None:
    _ours("IPE 300", mesh_size=size)


def _rolled(shapes: dict[str, Callable[[int], Any]]) -> Iterator[Measurement]:
    ratios, details, is_accurate = [], [], True
    for name, draw in shapes.items():
        exact = _ours(name, tolerance=1e-7)
        setting = _cheapest(draw, exact.area, exact.J)
        theirs, ours = seconds(partial(_peer, draw, *setting), 3), seconds(partial(_ours, name), 15)
        is_accurate &= abs(_ours(name).J / exact.J - 1) <= _WITHIN
        ratios.append(theirs / ours)
        details.append(f"{name} {1e3 * ours:.1f} against {1e3 * theirs:.0f} ms")
    mean = statistics.geometric_mean(ratios)
    yield Measurement("rolled sections, times faster", mean, "at least", 10, "; ".join(details), is_accurate)


def rows() -> Iterator[Measurement]:
    shapes = _peer_shapes()
    yield from _rolled(shapes)

    peers: list[Any] = []
    element_area = _ours("IPE 300").area / 6300
    theirs = seconds(lambda: peers.append(_peer(shapes["IPE 300"], 32, element_area)), 1)
    size = _size_for(len(peers[0].elements))
    result, ours = _ours("IPE 300", mesh_size=size), seconds(partial(_large, size))
    detail = f"{ours:.2f} s for {result.elements:,} against {theirs:.1f} s for {len(peers[0].elements):,}"
    is_accurate = abs(result.J / peers[0].get_j() - 1) <= _WITHIN
    yield Measurement("10,000 elements, times faster", theirs / ours, "at least", 25, detail, is_accurate)

    finer = _size_for(10 * result.elements)
    longer = seconds(partial(_large, finer), 2)
    yield Measurement(
        "ten times the elements, times the time", longer / ours, "at most", 15, f"{longer:.2f} s"
    )
    yield Measurement(
        "200,000 elements, peak MB", peak_megabytes(_large, _size_for(200_000)), "at most", 2000
    )
