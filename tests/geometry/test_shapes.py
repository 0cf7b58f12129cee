from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from femsec.errors import InputError
from femsec.geometry.areas import perimeter
from tests.geometry.sketch import area, laid, moments, polygon, shape

FILLET = 1 - pi / 4
SHAPES = [
    (shape("rectangle", b=3, h=5), 15, (3, 5)),
    (shape("rectangle", b=3, h=5, r=1.5), 6 + pi * 2.25, (3, 5)),
    (shape("circle", d=4), 4 * pi, (4, 4)),
    (shape("tube", d=10, t=1), 9 * pi, (10, 10)),
    (shape("box", b=100, h=200, t=6, r=15), 20000 - 88 * 188 - 4 * FILLET * (225 - 81), (100, 200)),
    (shape("box", b=100, h=200, t=6, r=4), 20000 - 88 * 188 - 4 * FILLET * 16, (100, 200)),
    (shape("I", h=200, b=100, tf=10, tw=6, r=12), 3080 + 4 * FILLET * 144, (100, 200)),
    (shape("channel", h=200, b=75, tf=11, tw=8, r=12), 3074 + 2 * FILLET * 144, (75, 200)),
    (shape("tee", h=80, b=100, tf=10, tw=6, r=5), 1420 + 2 * FILLET * 25, (100, 80)),
    (shape("angle", h=100, b=60, t=10, r=8, r_toe=4), 1500 + FILLET * (64 - 32), (60, 100)),
    (shape("z", h=100, b=40, t=2), 2 * (98 + 2 * 39), (78, 100)),
    (shape("lipped Z", h=100, b=40, c=12, t=2, r=3), 2 * (196 - 4 * 4 * (2 - pi / 2)), (78, 100)),
    (shape("Lipped_Channel", h=100, b=40, c=12, t=2), 2 * 196, (40, 100)),
    (shape("hat", h=50, b=40, c=15, t=2, r=1), 2 * (38 + 96 + 32 - 4 * 2 * (2 - pi / 2)), (70, 50)),
    (shape("ellipse", b=8, h=2), 4 * pi, (8, 2)),
    (shape("regular-polygon", sides=6, d=2), 1.5 * sqrt(3), (2, sqrt(3))),
    (shape("regular-polygon", sides=3, d=2), 0.75 * sqrt(3), (sqrt(3), 1.5)),
    (shape("regular-polygon", sides=3, d=2, r=0.5), pi / 4, (1, 1)),
]


@pytest.mark.parametrize(("part", "expected", "sizes"), SHAPES, ids=[part["shape"] for part, *_ in SHAPES])
def test_area_and_centred_bounding_box(part, expected, sizes):
    layout = laid(part)
    assert area(layout) == approx(expected, rel=1e-6 if part["shape"] == "ellipse" else 1e-12)
    assert layout.bounds == approx(np.outer([-0.5, 0.5], sizes))
    assert not layout.warnings


@pytest.mark.parametrize(
    ("part", "signs"),
    [
        (shape("channel", h=9, b=5, tf=1, tw=1), (-1, 0, 0)),
        (shape("lipped-channel", h=9, b=5, c=1.5, t=0.5), (-1, 0, 0)),
        (shape("tee", h=9, b=5, tf=1, tw=1), (0, 1, 0)),
        (shape("hat", h=9, b=9, c=1, t=0.5), (0, 1, 0)),
        (shape("angle", h=9, b=5, t=1), (-1, -1, -1)),
        (shape("Z", h=9, b=5, t=1), (0, 0, 1)),
    ],
)
def test_which_way_a_shape_faces(part, signs):
    total, y, z, _, _, yz = moments(laid(part))
    assert tuple(np.sign(np.round([y, z, yz - y * z / total], 9))) == signs


@pytest.mark.parametrize("ratio", [1, 2, 10, 100])
def test_an_ellipse_has_its_second_moments(ratio):
    layout = laid(shape("ellipse", b=2 * ratio, h=2))
    assert moments(layout)[3:5] == approx([pi * ratio**3 / 4, pi * ratio / 4], rel=layout.fit_error)
    assert layout.fit_error < 5e-6


def test_a_rounded_corner_is_a_tangent_arc():
    layout = laid(polygon((0, 0), (4, 0), (0, 3, 1)))
    turn = pi - np.arctan2(4, 3)
    assert area(layout) == approx(6 - (np.tan(turn / 2) - turn / 2))
    assert perimeter(layout) == approx(12 - 2 * np.tan(turn / 2) + turn)


def test_a_radius_may_use_up_a_whole_side():
    assert area(laid(polygon((0, 0), (2, 0), (2, 2, 2), (0, 2)))) == approx(pi)


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (shape("tube", d=10, t=5), "t = 5 must be less than d/2"),
        (shape("box", b=10, h=20, t=1, r=6), "r = 6 must be at most"),
        (shape("I", h=20, b=10, tf=10, tw=1), "tf = 10 must be less than h/2"),
        (shape("I", h=20, b=10, tf=1, tw=1, r=5), "r = 5 must be at most"),
        (shape("lipped-channel", h=20, b=10, c=11, t=1), "c = 11"),
        (shape("lipped-channel", h=20, b=10, c=2, t=1, r=3), "too short for its radii"),
        (shape("regular-polygon", sides=10**9, d=1), "past the limit"),
        (shape("rectangle", b=0, h=1), r"parts\[1\].b: must be greater than 0"),
        (shape("rectangle", b=1e-40, h=1e-40), "distinct points"),
        (shape("circle", d=1e-200), "can't be computed"),
        (shape("circle", d=1e200), "must be at most"),
        (shape("circel", d=1), "Did you mean 'circle'"),
        (shape("circle", D=1), "unknown key 'D'"),
        ({"d": 1}, "'shape' is missing"),
        (shape("circle", d=1, material=None), "'material' is missing"),
        (shape("circle", d=1, material="steal"), "Did you mean 'steel'"),
        (polygon((0, 0), (1, 0, -1), (0, 1)), "radius at .1, 0. is negative"),
    ],
)
def test_impossible_shapes_are_refused(part, cause):
    with pytest.raises(InputError, match=cause):
        laid(part)
