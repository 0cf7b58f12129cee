"""DXF entities as lines and arcs in the drawing's XY plane, with blocks expanded."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44, Vec3

from femsec import limits
from femsec.errors import InputError
from femsec.geometry.curves import Curve, named_place
from femsec.geometry.outlines import following_arcs

_SPLINE_FRAME_VERTEX = 16


@dataclass(frozen=True)
class Smooth:
    """A curve that is no line or circular arc. It is fitted once the size of the drawing is known."""

    path: Callable[[float], complex]
    stops: list[float]

    def arcs(self, error: float) -> list[Curve]:
        return following_arcs(self.path, self.stops, error)


# What one entity draws, end to end.
Strokes: TypeAlias = list[Curve | Smooth]


@dataclass(frozen=True)
class Placed:
    """An entity of model space, or of a block at one of its insertions."""

    entity: Any
    layer: str
    to_world: Matrix44


def placed_entities(model_space: Iterable[Any]) -> Iterator[Placed]:
    visited = 0

    def walk(
        entities: Iterable[Any], to_world: Matrix44, layer: str, depth: int, frozen: bool = False
    ) -> Iterator[Placed]:
        nonlocal visited
        limits.BLOCK_NESTING.check(depth, "A block may not contain itself.")
        for entity in entities:
            limits.DRAWING_ENTITIES.check(visited := visited + 1)
            if not entity.dxf.is_supported("layer") or entity.dxf.get("invisible", 0):
                continue
            own = decode_dxf_unicode(entity.dxf.layer)
            # In a block, layer 0 stands for the layer of the insertion. A frozen insertion hides all layers.
            own = layer if own == "0" or frozen else own
            if entity.dxftype() != "INSERT":
                yield Placed(entity, own, to_world)
                continue
            block = entity.block()
            if block is None or block.block.is_xref:
                cause = f"the block '{entity.dxf.name}' is not in the drawing"
                raise InputError(cause, "Bind external references, or delete the insertion.")
            limits.DRAWING_ENTITIES.check(visited := visited + entity.mcount)
            hides = own in entity.doc.layers and entity.doc.layers.get(own).is_frozen()
            for insertion in entity.multi_insert() if entity.mcount > 1 else (entity,):
                yield from walk(block, insertion.matrix44() @ to_world, own, depth + 1, hides)

    return walk(model_space, Matrix44(), "0", 0)


def strokes_of(placed: Placed) -> Strokes | None:
    """None for an entity that is no kind of curve."""
    entity, kind = placed.entity, placed.entity.dxftype()
    dxf = entity.dxf
    if kind == "LINE":
        return _polyline([placed.to_world.transform(end) for end in (dxf.start, dxf.end)])
    if kind == "POLYLINE" and entity.is_3d_polyline:
        points = [placed.to_world.transform(vertex.dxf.location) for vertex in _fitted_vertices(entity)]
        return _polyline(points + points[:1] * entity.is_closed)
    if kind == "SPLINE":
        return [_spline(entity, placed.to_world)]
    if kind == "ELLIPSE":
        plane = _Plane(dxf.center, dxf.major_axis, entity.minor_axis, placed.to_world)
        return plane.curves(_unit_arc(dxf.start_param, dxf.end_param))
    if kind in ("CIRCLE", "ARC"):
        angles = map(math.radians, (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360))
        ocs, radius = entity.ocs(), abs(dxf.radius)
        plane = _Plane(ocs.to_wcs(dxf.center), ocs.ux * radius, ocs.uy * radius, placed.to_world)
        return plane.curves(_unit_arc(*angles))
    if kind == "LWPOLYLINE":
        corners = [(complex(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]
    elif kind == "POLYLINE" and entity.is_2d_polyline:
        corners = [(_place(v.dxf.location), v.dxf.bulge) for v in _fitted_vertices(entity)]
    else:
        return None
    corners += corners[:1] * bool(entity.is_closed)
    sides = [Curve(a, b, 4 * math.atan(bulge)) for (a, bulge), (b, _) in pairwise(corners) if a != b]
    return _Plane(Vec3(), entity.ocs().ux, entity.ocs().uy, placed.to_world).curves(sides)


class _Plane:
    """Carries an entity's own plane coordinates to the drawing's."""

    def __init__(self, origin: Vec3, first: Vec3, second: Vec3, to_world: Matrix44) -> None:
        axes = [to_world.transform_direction(axis) for axis in (first, second)]
        self.origin = _place(to_world.transform(origin))
        self.first, self.second = map(_place, axes)
        if any(abs(axis.z) > 1e-5 * axis.magnitude for axis in axes):
            raise _out_of_plane(self.origin)

    def place(self, own: complex) -> complex:
        return self.origin + self.first * own.real + self.second * own.imag

    def curves(self, own: list[Curve]) -> Strokes:
        hand = math.copysign(1, (self.first.conjugate() * self.second).imag)
        keeps_circles = abs(1j * hand * self.first - self.second) <= 1e-9 * abs(self.first)
        return [
            Curve(self.place(arc.start), self.place(arc.end), hand * arc.sweep)
            if keeps_circles or not arc.sweep
            else self._stretched(arc)
            for curve in own
            for arc in curve.short_arcs()
        ]

    def _stretched(self, arc: Curve) -> Smooth:
        return Smooth(lambda share: self.place(arc.at(share)), [0.0, 0.5, 1.0])


def _unit_arc(start: float, end: float) -> list[Curve]:
    sweep = (end - start) % math.tau
    # A whole ellipse may end at 2π rounded up.
    if sweep < 1e-5 and abs(end - start) > 1:
        sweep = math.tau
    count = math.ceil(sweep / 1.6)
    places = [cmath.rect(1, start + sweep * step / max(count, 1)) for step in range(count + 1)]
    return [Curve(a, b, sweep / count) for a, b in pairwise(places)]


def _polyline(points: list[Vec3]) -> Strokes:
    _require_level(points)
    return [Curve(_place(a), _place(b)) for a, b in pairwise(points)]


def _fitted_vertices(polyline: Any) -> list[Any]:
    return [vertex for vertex in polyline.vertices if not vertex.dxf.flags & _SPLINE_FRAME_VERTEX]


def _spline(entity: Any, to_world: Matrix44) -> Smooth:
    if entity.closed and not len(entity.control_points) and len(entity.fit_points) > 2:
        return _closed_fit([to_world.transform(Vec3(point)) for point in entity.fit_points])
    spline = entity.construction_tool().transform(to_world)
    _require_level(list(spline.control_points))
    stops = sorted(set(spline.knots()[spline.degree : spline.count + 1]))
    return Smooth(lambda parameter: _place(spline.point(parameter)), stops)


def _closed_fit(points: list[Vec3]) -> Smooth:
    """The periodic cubic through fit points, as CAD programs draw it. ezdxf's would leave it open."""
    import numpy as np
    from scipy.interpolate import CubicSpline

    _require_level(points)
    places = [_place(b) for a, b in pairwise([points[-1], *points]) if not a.isclose(b)]
    ring = np.array([*places, places[0]])
    stops = np.append(0.0, np.cumsum(np.abs(np.diff(ring))))
    spline = CubicSpline(stops, ring, bc_type="periodic")
    return Smooth(lambda parameter: complex(spline(parameter)), stops.tolist())


def _require_level(points: list[Vec3]) -> None:
    if points:
        size = max((point - points[0]).magnitude for point in points)
        if any(abs(point.z - points[0].z) > 1e-3 * size + 1e-9 * point.magnitude for point in points):
            raise _out_of_plane(_place(points[0]))


def _out_of_plane(place: complex) -> InputError:
    cause = f"the curve at {named_place(place)} is not parallel to the drawing's XY plane"
    return InputError(cause, "Turn the section into that plane, or flatten the drawing.")


def _place(point: Vec3) -> complex:
    return complex(point.x, point.y)
