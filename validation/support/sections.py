"""Sections of many kinds, as the parts of a model file."""

import math
from typing import Any

import femsec

MATERIALS = {
    "steel": {"E": 210e3, "nu": 0.3},
    "concrete": {"E": 30e3, "nu": 0.2},
    "foam": {"E": 60.0, "nu": 0.3},
}
Part = dict[str, Any]


def model(parts: list[Part], materials: dict[str, Any] = MATERIALS) -> femsec.Model:
    return femsec.Model(units="N-mm", materials=materials, section={"parts": parts})


def shape(name: str, material: str = "steel", **keys: Any) -> Part:
    return {"shape": name, "material": material, **keys}


def polygon(*points: tuple[float, ...], **keys: Any) -> Part:
    return shape("polygon", points=[list(point) for point in points], **keys)


def wall(thickness: float, *points: tuple[float, ...], **keys: Any) -> Part:
    return shape("wall", points=[list(point) for point in points], thickness=thickness, **keys)


def _round(count: int, radii: tuple[float, ...]) -> list[tuple[float, float]]:
    turns = [(radii[k % len(radii)], math.tau * k / count) for k in range(count)]
    return [(radius * math.cos(turn), radius * math.sin(turn)) for radius, turn in turns]


def _aerofoil() -> list[tuple[float, float]]:
    """NACA 0012 in chords, with a sharp trailing edge."""
    stations = [(1 - math.cos(math.pi * k / 20)) / 2 for k in range(21)]
    terms = ((0.2969, 0.5), (-0.126, 1), (-0.3516, 2), (0.2843, 3), (-0.1036, 4))
    upper = [(300 * x, 180 * sum(factor * x**power for factor, power in terms)) for x in stations]
    return upper[::-1] + [(y, -z) for y, z in upper[1:-1]]


ROLLED = {
    "IPE 300": [shape("I", h=300, b=150, tf=10.7, tw=7.1, r=15)],
    "UPE 200": [shape("channel", h=200, b=80, tf=11, tw=6, r=13)],
    "L 150×100×10": [shape("angle", h=150, b=100, t=10, r=12)],
    "RHS 200×100×6": [shape("box", h=200, b=100, t=6, r=12)],
}
VARIED = {
    **ROLLED,
    "square": [shape("rectangle", b=10, h=10)],
    "strip 1:200": [shape("rectangle", b=1, h=200, rotate=20)],
    "triangle": [polygon((0, 0), (50, 0), (10, 30))],
    "blunt triangle": [polygon((0, 0), (100, 0), (45, 6))],
    "hexagon": [shape("regular-polygon", sides=6, d=40)],
    "24-gon": [shape("regular-polygon", sides=24, d=40)],
    "disc": [shape("circle", d=30)],
    "ellipse": [shape("ellipse", b=60, h=20)],
    "thin tube": [shape("tube", d=500, t=1)],
    "eccentric tube": [shape("circle", d=100), shape("circle", d=80, at=[8, 0], cut=True)],
    "slit tube": [shape("tube", d=100, t=8), shape("rectangle", b=0.1, h=20, at=[0, -46], cut=True)],
    "keyed shaft": [shape("circle", d=50), shape("rectangle", b=14, h=11, at=[0, 25], cut=True)],
    "cracked bar": [polygon((0, 0), (40, 0), (40, 9.99), (20, 10), (40, 10.01), (40, 20), (0, 20))],
    "star": [polygon(*_round(10, (50, 20)))],
    "cross": [shape("rectangle", b=100, h=12, repeat={"rotate": 90})],
    "welded I": [shape("I", h=1200, b=400, tf=30, tw=10)],
    "stocky channel": [shape("channel", h=100, b=80, tf=30, tw=25)],
    "sharp angle": [shape("angle", h=80, b=80, t=8)],
    "tee": [shape("tee", h=120, b=120, tf=13, tw=8, r=4)],
    "sharp box": [shape("box", h=100, b=100, t=10)],
    "thin square box": [shape("box", h=300, b=300, t=2)],
    "lipped Z": [shape("lipped-Z", h=200, b=65, c=18, t=1.5, r=3)],
    "hat": [shape("hat", h=60, b=80, c=25, t=0.8)],
    "two-cell girder": [
        wall(250, (-6000, 0), (6000, 0)),
        wall(300, (-3500, 0), (-2500, -2400), (2500, -2400), (3500, 0)),
        wall(200, (0, 0), (0, -2400)),
    ],
    "perforated plate": [
        shape("rectangle", b=120, h=26),
        shape("circle", d=19, at=[-44, 0], cut=True, repeat={"count": 5, "at": [22, 0]}),
    ],
    "aerofoil": [polygon(*_aerofoil())],
    "filled tube": [shape("box", b=200, h=300, t=8, r=16), shape("rectangle", "concrete", b=184, h=284, r=8)],
    "encased I": [shape("rectangle", "concrete", b=300, h=400), shape("I", h=300, b=150, tf=11, tw=7)],
    "slab on a beam": [
        shape("I", h=400, b=180, tf=13.5, tw=8.6, r=21),
        shape("rectangle", "concrete", b=1500, h=120, at=[0, 260]),
    ],
    "sandwich": [shape("rectangle", b=200, h=42), shape("rectangle", "foam", b=200, h=40)],
    "chequers": [
        shape("rectangle", "concrete", b=20, h=20),
        shape("rectangle", b=10, h=10, at=[5, 5], repeat={"rotate": 180}),
    ],
}
