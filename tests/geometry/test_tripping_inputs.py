"""Inputs that other programs get wrong, from the model to its constants."""

from math import pi

import ezdxf
import pytest
from pytest import approx

import femsec
from femsec.errors import InputError
from tests.geometry.sketch import MATERIALS, block, polygon, solved, wall


def test_a_turned_pair_has_the_same_torsion_constant_at_every_angle():
    results = [
        solved(block(0, 0, 1, 1, rotate=angle), block(1, 0.25, 1.5, 0.75, rotate=angle))
        for angle in (0, 17, 45, 200.5)
    ]
    assert [each.area for each in results] == approx([1.25] * 4)
    assert [each.J for each in results] == approx([results[0].J] * 4, rel=1e-3)
    assert approx(0.183, abs=1e-3) == results[0].J


def test_a_square_with_a_stray_vertex():
    result = solved(polygon((0, 0), (0, 1), (1, 1), (1, 0), (1e-13, 0), (0, 0)))
    assert (result.area, result.J) == approx((1, 0.140577), rel=1e-3)


def test_a_part_inside_another_is_not_counted_twice():
    result = solved(block(0, 0, 300, 600), block(100, 450, 200, 550))
    assert (result.area, result.Wpl_y) == approx((180000, 300 * 600**2 / 4))


def test_four_plates_make_a_closed_cell():
    plates = solved(
        block(0, 0, 100, 10), block(0, 90, 100, 100), block(0, 10, 10, 90), block(90, 10, 100, 90)
    )
    assert plates.area == approx(3600)
    # Bredt's thin-wall value is a lower bound, and a few per cent short at this thickness.
    assert 1 < plates.J / (90**3 * 10) < 1.07


@pytest.mark.parametrize("second", [block(20, 0, 30, 10), block(10, 10, 20, 20)])
def test_pieces_have_area_properties_only_and_make_no_beam(second):
    parts = [{"material": "steel", **part} for part in (block(0, 0, 10, 10), second)]
    beam = {"length": 1000, "supports": [{"x": 0, "fix": "clamped"}]}
    model = femsec.Model(units="N-mm", materials=MATERIALS, section={"parts": parts}, beam=beam)
    result = model.section()
    assert (result.area, result.GJ) == (approx(200), None)
    assert any("parts[1]" in warning and "parts[2]" in warning for warning in result.warnings)
    with pytest.raises(InputError, match="pieces"):
        model.beam()


@pytest.mark.parametrize(("scale", "offset"), [(1, 1e7), (1e-9, 0), (1e6, 0)])
def test_far_tiny_and_huge_rectangles(scale, offset):
    result = solved(block(0, 0, 10 * scale, 20 * scale, at=[offset, offset]))
    assert result.Iy / scale**4 == approx(20000 / 3)
    assert approx(4573.6, rel=1e-3) == result.J / scale**4


def test_a_core_with_the_same_shear_modulus():
    materials = {"steel": {"E": 2, "nu": 0}, "core": {"E": 2.9, "nu": 0.45}}
    result = solved(block(0, 0, 10, 10), block(2.5, 2.5, 7.5, 7.5, material="core"), materials=materials)
    assert approx(1405.8, rel=1e-3) == result.GJ


def test_a_sloping_wall():
    assert solved(wall((0, 0), (3, 4), t=0.1)).Iyz == approx(0.4998)


def test_a_polyline_of_two_bulges(tmp_path):
    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline([(0, 0, 1), (10, 0, 1)], format="xyb", close=True)
    drawing.saveas(tmp_path / "disc.dxf")
    result = femsec.load(tmp_path / "disc.dxf").section()
    assert (result.area, result.J) == approx((25 * pi, pi * 1e4 / 32))
