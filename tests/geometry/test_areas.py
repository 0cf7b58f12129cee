import cmath
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from femsec.geometry.areas import perimeter, plastic_bending, reach
from tests.geometry.sketch import block, laid, moments, polygon, shape


def plastic(layout, direction=1j):
    return plastic_bending(layout, np.ones(len(layout.regions)), direction)


def test_moments_of_a_half_disc():
    layout = laid(shape("circle", d=6, rotate=20), block(-4, -4, 4, 0, cut=True))
    assert moments(layout) == approx([4.5 * pi, 0, 18, 81 * pi / 8, 81 * pi / 8, 0], abs=1e-12)
    assert perimeter(layout) == approx(6 + 3 * pi)


def test_perimeter_counts_holes_and_not_borders_between_materials():
    assert perimeter(laid(shape("box", b=4, h=4, t=1), block(2, -2, 3, 2, material="wood"))) == approx(26)


def test_reach_finds_the_crown_of_an_arc():
    layout = laid(shape("circle", d=6, at=[1, 0]))
    assert reach(layout, (0, 0), cmath.rect(1, pi / 3)) == approx((-2.5, 3.5))


@pytest.mark.parametrize("angle", [0, 0.4, pi / 2])
def test_plastic_modulus_of_a_tube(angle):
    direction = cmath.rect(1, angle)
    layout = laid(shape("tube", d=10, t=1, at=[1e6, 0]))
    assert plastic(layout, direction) == approx((1e6 * direction.real, (1000 - 512) / 6), rel=1e-8, abs=1e-6)


def test_plastic_axis_of_a_triangle_and_a_tee():
    triangle = laid(polygon((0, 0), (4, 0), (1, 3)))
    assert plastic(triangle) == approx((3 - 3 / sqrt(2), 4 * 9 * (2 - sqrt(2)) / 6))
    tee = laid(block(-50, 90, 50, 100), block(-1, 0, 1, 90))
    assert plastic(tee) == approx((94.1, 50 * (5.9**2 + 4.1**2) + 180 * 49.1))


def test_plastic_moment_of_two_materials():
    layout = laid(block(0, 0, 100, 50), block(0, 50, 100, 150, material="wood"))
    assert plastic_bending(layout, np.array([300.0, 20.0]), 1j) == approx((85 / 3, 100.25e6 / 3))


def test_the_plastic_axis_lies_midway_in_a_gap():
    assert plastic(laid(block(0, 0, 1, 4), block(0, 10, 4, 11))) == approx((7, 34))
