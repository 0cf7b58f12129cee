"""Reads a section from the model space of a DXF drawing. Its X is y, and its Y is z."""

import io
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

from ezdxf.document import Drawing as EzdxfDocument
from ezdxf.filemanagement import read as read_document
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding
from scipy.spatial import KDTree

from femsec import limits
from femsec.errors import FemsecError, InputError, located
from femsec.files import read_bytes, read_text
from femsec.formats.dxf_entities import Placed, Smooth, Strokes, placed_entities, strokes_of
from femsec.formats.figures import Choice, without_material
from femsec.geometry.curves import Curve, as_points
from femsec.geometry.parts import Loop
from femsec.geometry.tracing import Area, closed_loops, nested

# How far the arcs that stand for a spline or an ellipse may stray, as a share of the drawing's size.
_FIT = 3e-6
# The codes of $INSUNITS.
_METRES = {1: 0.0254, 2: 0.3048, 4: 1e-3, 5: 1e-2, 6: 1.0, 7: 1e3, 8: 2.54e-8, 9: 2.54e-5, 10: 0.9144}
_METRES |= {11: 1e-10, 12: 1e-9, 13: 1e-6, 14: 0.1, 15: 10.0, 16: 100.0, 21: 1200 / 3937}
_ANNOTATION = re.compile(
    r".*(TEXT|DIMENSION|LEADER|TABLE|UNDERLAY|FRAME)|ATTDEF|ATTRIB|TOLERANCE|HATCH|POINT|XLINE|RAY|VIEWPORT|IMAGE|WIPEOUT"
)
# These would hold material that is then missing from the section.
_BODIES = re.compile(r"REGION|BODY|3DSOLID|3DFACE|MESH|MLINE|MPOLYGON|POLYLINE|.*SURFACE")
_CENTRE_LINE = re.compile(r"CENTER|CENTRE|DASHDOT|PHANTOM|ISO(04|08|10)W", re.IGNORECASE)


@dataclass
class Layer:
    strokes: list[Strokes]
    centre_lines: list[Strokes]
    # Entities that can't be read, by kind.
    unread: Counter[str]
    hidden: bool
    has_wide_lines: bool = False


@dataclass(frozen=True, eq=False)
class Drawing:
    layers: dict[str, Layer]
    metres: float | None

    def areas(self, choice: Choice) -> tuple[list[Area], list[str]]:
        choice.require_known(list(self.layers), "layer")
        strokes, notes = self._by_material(choice)
        size = _size([entity for own in strokes.values() for entity in own])
        loops: list[tuple[str, Loop]] = []
        for material, own in strokes.items():
            closed, gaps = closed_loops(_chains(own, size), size)
            loops += [(material, loop) for loop in closed]
            notes += gaps
        if not loops:
            raise _empty()
        fitted = {name for name, own in strokes.items() if any(isinstance(s, Smooth) for s in chain(*own))}
        areas = [replace(area, stray=_FIT * size * (area.material in fitted)) for area in nested(loops)]
        return areas, notes + self._mixed_layers(choice, areas)

    def _by_material(self, choice: Choice) -> tuple[dict[str, list[Strokes]], list[str]]:
        strokes: dict[str, list[Strokes]] = {}
        notes = []
        for name, layer in self.layers.items():
            if not choice.takes(name):
                continue
            material = choice.material_of(name)
            if layer.hidden and not material and choice.only is None:
                notes.append(f"layer '{name}' is off or frozen, and was passed over.")
                continue
            for kind, count in layer.unread.items():
                if _BODIES.fullmatch(kind):
                    remedy = "Explode it into lines and arcs, or choose other `layers`."
                    raise InputError(f"a {kind} on layer '{name}' is not an outline that can be read", remedy)
                notes.append(f"{count} {kind} on layer '{name}' passed over.")
            if layer.centre_lines:
                notes.append(f"the centre lines on layer '{name}' were passed over.")
            if layer.has_wide_lines:
                notes.append(
                    f"the width of the polylines on layer '{name}' was ignored: each is an outline, not a "
                    "wall. If it stands for a thickness, draw both faces."
                )
            material = material or choice.default
            if material:
                strokes.setdefault(material, []).extend(layer.strokes)
            elif layer.strokes and _may_enclose(layer.strokes):
                raise without_material(f"layer '{name}'")
            elif layer.strokes:
                notes.append(f"the loose lines on layer '{name}', which has no material, were passed over.")
        return strokes, notes

    def _mixed_layers(self, choice: Choice, areas: list[Area]) -> list[str]:
        """A core that is drawn on a layer of its own becomes a hole unless it is given a material."""
        names = [
            f"'{name}'"
            for name, layer in self.layers.items()
            if layer.strokes and not layer.hidden and choice.takes(name) and not choice.material_of(name)
        ]
        if len(names) < 2 or not choice.default or not any(area.holes for area in areas):
            return []
        return [
            f"layers {', '.join(names[:8])} were read as one material, so an outline inside another is a "
            "hole. `materials` gives each layer its own."
        ]


def read_drawing(path: Path) -> Drawing:
    with located(str(path)):
        try:
            document = _load(path)
            return Drawing(_layers(document), _METRES.get(document.header.get("$INSUNITS", 0)))
        except FemsecError:
            raise
        # ezdxf meets a damaged file with errors of every kind.
        except Exception as error:
            detail = str(error).strip()[:200] if isinstance(error, DXFError) else "it is damaged"
            raise InputError(f"is not a readable DXF file: {detail}", "Save it again as DXF.") from error


def _load(path: Path) -> Any:
    data = read_bytes(path)
    if data.startswith(b"AutoCAD Binary DXF"):
        return EzdxfDocument.load(binary_tags_loader(data))
    if re.match(rb"AC10\d\d", data):
        raise InputError("is a DWG file", "Save the drawing as DXF.")
    return read_document(io.StringIO(_completed(_text(path, data))))


def _text(path: Path, data: bytes) -> str:
    """Before AutoCAD 2007, a drawing is in the code page that it names."""
    page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data[:5000])
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if page:
            return data.decode(toencoding(page[1].decode().upper()), errors="replace").replace("\r\n", "\n")
    return read_text(path).lstrip("\n")


def _completed(text: str) -> str:
    """With what scripts leave out. Without it ezdxf makes up units, and loses a polyline's closing flag."""
    text = "\n".join(line.rstrip(" \t") for line in text.split("\n"))
    for kind, marker in (("LWPOLYLINE", "AcDbPolyline"), ("SPLINE", "AcDbSpline")):
        if marker not in text:
            text = text.replace(f"0\n{kind}\n", f"0\n{kind}\n100\nAcDbEntity\n100\n{marker}\n")
    if not re.search(r"SECTION\n *2\nHEADER\n", text):
        text = "0\nSECTION\n2\nHEADER\n0\nENDSEC\n" + text
    if "$ACADVER" not in text:
        return text.replace("2\nHEADER\n", "2\nHEADER\n9\n$ACADVER\n1\nAC1015\n", 1)
    return text.replace("\nAC1009\n", "\nAC1015\n", 1) if "AcDbEntity" in text else text


def _layers(document: Any) -> dict[str, Layer]:
    layers: dict[str, Layer] = {}
    spelling: dict[str, str] = {}
    count = 0
    for placed in placed_entities(document.modelspace()):
        kind = placed.entity.dxftype()
        if _ANNOTATION.fullmatch(kind) or placed.layer.casefold() == "defpoints":
            continue
        name = spelling.setdefault(placed.layer.casefold(), placed.layer)
        entry = document.layers.get(name) if name in document.layers else None
        if name not in layers:
            layers[name] = Layer(
                [], [], Counter(), entry is not None and (entry.is_off() or entry.is_frozen())
            )
        strokes = strokes_of(placed)
        if strokes is None:
            layers[name].unread[kind] += 1
            continue
        limits.VERTICES.check(count := count + len(strokes))
        layers[name].has_wide_lines |= bool(getattr(placed.entity, "has_width", False))
        (layers[name].centre_lines if _is_centre_line(placed, entry) else layers[name].strokes).append(
            strokes
        )
    return layers


def _is_centre_line(placed: Placed, layer: Any) -> bool:
    linetype = placed.entity.dxf.linetype
    if linetype.upper() == "BYLAYER" and layer is not None:
        linetype = layer.dxf.linetype
    return bool(_CENTRE_LINE.search(linetype))


def _size(strokes: list[Strokes]) -> float:
    places: list[complex] = []
    for stroke in chain.from_iterable(strokes):
        places += stroke[:2] if isinstance(stroke, Curve) else _samples(stroke)
    if not places:
        raise _empty()
    points = as_points(places)
    if not abs(points).max() <= 1e30:
        raise InputError("has coordinates that are too large, or are not numbers", "Save it again as DXF.")
    size = float((points.max(axis=0) - points.min(axis=0)).max())
    if size <= 1e-30 + 1e-9 * abs(points).max():
        raise _empty()
    return size


def _samples(stroke: Smooth) -> list[complex]:
    first, last = stroke.stops[0], stroke.stops[-1]
    return [stroke.path(first + (last - first) * share) for share in (0, 0.25, 0.5, 0.75)]


def _chains(entities: list[Strokes], size: float) -> list[list[Curve]]:
    chains, count = [], 0
    for strokes in entities:
        chains.append([c for s in strokes for c in ([s] if isinstance(s, Curve) else s.arcs(_FIT * size))])
        limits.VERTICES.check(count := count + len(chains[-1]))
    return chains


def _may_enclose(entities: list[Strokes]) -> bool:
    """False for straight lines of which none joins another, such as axes and leaders."""
    lines = [stroke for stroke in chain(*entities) if isinstance(stroke, Curve) and not stroke.sweep]
    if len(lines) < sum(map(len, entities)) or not lines:
        return True
    ends = as_points([place for line in lines for place in line[:2]])
    widest = 1e-3 * float((ends.max(axis=0) - ends.min(axis=0)).max())
    return bool(KDTree(ends).query(ends, k=2)[0][:, 1].min() <= widest)


def _empty() -> InputError:
    remedy = "Draw the section in model space, with lines, arcs, polylines, circles, ellipses or splines."
    return InputError("has no closed outline", remedy)
