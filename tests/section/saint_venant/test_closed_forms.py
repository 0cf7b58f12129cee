"""Constants and stresses against Timoshenko and Goodier's solutions and Vlasov's thin-walled formulas."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.geometry.sketch import block, polygon, shape, solved, wall

ODD = np.arange(1, 2001, 2.0)


def rectangle_J(long, short):
    series = (np.tanh(ODD * math.pi * long / short / 2) / ODD**5).sum()
    return long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-4, 1e-6])
@pytest.mark.parametrize("long", [10, 20, 1000])
def test_a_rectangle_is_within_the_tolerance_and_its_estimate(long, tolerance):
    section = solved(shape("rectangle", b=10, h=long), tolerance=tolerance)
    assert abs(section.J / rectangle_J(long, 10) - 1) <= section.error["GJ"] <= tolerance
    assert (section.Asy, section.Asz) == approx((section.area * 5 / 6,) * 2, rel=1e-7)
    assert section.shear_centre == (0, 0)


def test_a_rectangles_peak_shear_stresses():
    section = solved(shape("rectangle", b=10, h=20))
    series = (1 / (ODD[:50] ** 2 * np.cosh(ODD[:50] * math.pi))).sum()
    twisted = section.stress(Tsv=1000)
    assert twisted.tau_max.value == approx(
        1000 * 10 / rectangle_J(20, 10) * (1 - 8 / math.pi**2 * series), rel=2e-3
    )
    assert twisted.at(5, 0).tau_xz == approx(twisted.tau_max.value, rel=2e-3)
    assert section.stress(Vz=600).at(2, 5).tau_xz == approx(1.5 * 600 / 200 * (1 - 0.25), rel=1e-6)
    assert section.stress(Vy=-600).at(0, 3).tau_xy == approx(-4.5, rel=1e-6)


def test_an_ellipse():
    a, b = 30, 10
    section = solved(shape("ellipse", b=2 * a, h=2 * b))
    ratio = (a * a - b * b) / (a * a + b * b)
    assert abs(section.J / (math.pi * a**3 * b**3 / (a * a + b * b)) - 1) <= section.error["GJ"]
    assert section.Cw == approx(ratio**2 * math.pi * a**3 * b**3 / 24, rel=1e-5)
    assert section.stress(Tsv=1).at(0, b).tau_xy == approx(-2 / (math.pi * a * b * b), rel=1e-3)
    # ω = −ratio·y·z
    assert section.stress(B=1).at(12, 5).sigma_x == approx(-ratio * 60 / section.Cw, rel=1e-4)


@pytest.mark.parametrize("inner", [0, 60, 99.8])
def test_round_sections_do_not_warp(inner):
    section = solved(shape("tube", d=100, t=(100 - inner) / 2) if inner else shape("circle", d=100))
    m = inner / 100
    assert approx(math.pi / 32 * (100**4 - inner**4), rel=1e-8) == section.J
    # Cowper's coefficient at ν = 0.
    assert section.Asy / section.area == approx(
        6 * (1 + m * m) ** 2 / (7 * (1 + m * m) ** 2 + 20 * m * m), rel=1e-6
    )
    assert (section.ECw, section.GDw, section.error["ECw"], section.error["GDw"]) == (0, 0, 0, 0)
    assert section.elements < 400


def test_an_equilateral_triangle():
    section = solved(polygon((0, 0), (2, 0), (1, math.sqrt(3))))
    assert approx(math.sqrt(3) * 16 / 80, rel=1e-9) == section.J
    assert section.Cw == approx(math.sqrt(3) * 64 / 40320, rel=1e-9)


def test_a_thin_channel():
    b, h, t = 80, 200, 0.2
    section = solved(wall((b, h / 2), (0, h / 2), (0, -h / 2), (b, -h / 2), t=t))
    assert approx((2 * b + h) * t**3 / 3, rel=5e-4) == section.J
    assert section.shear_centre == approx((-3 * b * b / (6 * b + h), 0), rel=1e-4)
    assert section.Cw == approx(t * b**3 * h * h / 12 * (3 * b + 2 * h) / (6 * b + h), rel=1e-4)
    assert section.elements < 200


def test_a_thin_I_and_its_warping_stresses():
    b, h, t = 100, 200, 0.2
    section = solved(shape("I", b=b, h=h + t, tf=t, tw=t))
    assert section.Cw == approx(t * b**3 * h * h / 24, rel=1e-4)
    assert section.GDw == approx(1e5 * 5 / 6 * b * t * h * h / 2, rel=2e-3)
    # A positive torque pushes the top flange toward −y, as a beam of its own.
    assert section.stress(Tw=h).at(b / 4, h / 2).tau_xy == approx(-1.5 / (b * t) * 0.75, rel=1e-3)
    assert section.stress(B=1).at(b / 2, h / 2).sigma_x == approx(b * h / 4 / section.Cw, rel=1e-3)


def test_a_monosymmetric_I():
    h, t, top, bottom = 300, 0.2, 200, 100
    flanges = [wall((-b / 2, z), (b / 2, z), t=t) for b, z in ((top, h), (bottom, 0))]
    section = solved(*flanges, wall((0, 0), (0, h), t=t))
    zc = (top * h + h * h / 2) / (top + bottom + h)
    zs = h * top**3 / (top**3 + bottom**3) - zc
    cubic = sum(z * (b**3 / 12 + b * z * z) for b, z in ((top, h - zc), (bottom, -zc)))
    cubic += ((h - zc) ** 4 - zc**4) / 4
    assert section.shear_centre == approx((0, zs + zc), rel=1e-3)
    assert section.beta_y == approx(cubic * t / section.Iy - 2 * zs, rel=2e-3)
    assert (section.beta_z, section.beta_omega, section.GAyz) == (0, 0, 0)


def test_two_materials_side_by_side():
    """Muskhelishvili's series, as Pilkey's example 5.13 quotes it."""
    materials = {"steel": {"E": 10.4e6, "nu": 0.3}, "copper": {"E": 18.5e6, "nu": 0.3}}
    section = solved(block(0, 0, 15, 2), block(15, 0, 30, 2, material="copper"), materials=materials)
    assert approx(106.12, rel=1e-4) == section.J
    pulled = section.stress(N=section.EA)
    assert [pulled.at(y, 1).sigma_x for y in (5, 15, 25)] == approx([10.4e6, 18.5e6, 18.5e6])


def test_shear_lag_in_a_rectangle():
    """Timoshenko and Goodier's beam under a uniform load, but for the half that σz gives: E = 2G."""
    section = solved(shape("rectangle", b=1, h=2))
    lagging = section.stress(dVz=-1)
    for z in (1, 0.4, -0.7):
        assert lagging.at(0.2, z).sigma_x == approx((z**3 / 3 - z / 5) / section.Iy, rel=1e-6)


def test_the_stiffness_matrix_is_about_the_origin():
    section = solved(block(10, 30, 14, 36))
    EA, GA = 2e5 * 24, 1e5 * 20
    expected = np.diag(
        [EA, GA, GA, section.GJ + GA * (12**2 + 33**2), EA * (3 + 33**2), EA * (4 / 3 + 12**2)]
    )
    for (row, column), value in {
        (0, 4): EA * 33,
        (0, 5): -EA * 12,
        (4, 5): -EA * 12 * 33,
        (1, 3): -GA * 33,
        (2, 3): GA * 12,
    }.items():
        expected[row, column] = expected[column, row] = value
    assert section.stiffness == approx(expected, rel=1e-7, abs=1e-3)
