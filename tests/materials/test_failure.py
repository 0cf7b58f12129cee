import math

import numpy as np
import pytest

from femsec.materials.failure import MODES, assess, assess_wall, wall_margins
from femsec.materials.laminate import Laminate, Ply
from femsec.materials.material import Material, Strengths

F = Strengths.of_ply(1830.0, 1096.0, 57.0, 228.0, 71.0, F4=50.0, F5=60.0)
CARBON = Material.orthotropic("carbon", 142e3, 10.2e3, 7.2e3, 0.27, G23=3.45e3, strengths=F)
STEEL = Material.isotropic("steel", 210e3, 0.3, fy=355.0)
CRITERIA = ["tsai-wu", "max-stress", "hashin"]


def stack(*angles):
    return Laminate("stack", tuple(Ply(CARBON, 0.2, angle) for angle in angles))


@pytest.mark.parametrize("criterion", CRITERIA)
def test_each_criterion_meets_every_single_strength(criterion):
    strengths = np.array([1830, -1096, 57, -228, 57, -228, 50, -60, 71])
    stresses = np.eye(6)[[0, 0, 1, 1, 2, 2, 3, 4, 5]] * strengths[:, None]
    np.testing.assert_allclose(assess(CARBON, stresses, criterion).index, 1)
    found = assess(CARBON, stresses / 4, criterion)
    np.testing.assert_allclose(found.factor, 4)
    assert [MODES[mode] for mode in found.mode[:4]] == [
        f"{where} {sense}" for where in ("fibre", "matrix") for sense in ("tension", "compression")
    ]


@pytest.mark.parametrize("criterion", CRITERIA)
def test_the_load_factor_brings_the_index_to_one(criterion):
    stresses = np.random.default_rng(2).normal(size=(4, 50, 6)) * [500, 30, 30, 20, 20, 20]
    factor = assess(CARBON, stresses, criterion).factor
    np.testing.assert_allclose(assess(CARBON, stresses * factor[..., None], criterion).index, 1)
    assert assess(CARBON, np.zeros(6), criterion).factor == math.inf


def test_tsai_wu_in_plane_stress():
    f11, f22 = 1 / (1830 * 1096), 1 / (57 * 228)
    expected = 600 * (1 / 1830 - 1 / 1096) - 80 * (1 / 57 - 1 / 228) + (30 / 71) ** 2
    expected += f11 * 600**2 + f22 * 80**2 + math.sqrt(f11 * f22) * 600 * 80
    assert assess(CARBON, np.array([600.0, -80, 0, 0, 0, 30])).index == pytest.approx(expected)


def test_hashin_keeps_fibre_and_matrix_apart():
    found = assess(CARBON, np.array([[1500.0, 20, 0, 0, 0, 30], [-500, 40, 0, 0, 0, 30]]), "hashin")
    shear = (30 / 71) ** 2
    np.testing.assert_allclose(found.index, [(1500 / 1830) ** 2 + shear, (40 / 57) ** 2 + shear])
    assert [MODES[mode] for mode in found.mode] == ["fibre tension", "matrix tension"]


@pytest.mark.parametrize("criterion", CRITERIA)
def test_a_metal_is_held_to_von_mises(criterion):
    found = assess(STEEL, np.array([150.0, 50, 50, 0, 30, 40]), criterion)
    mises = math.sqrt(100**2 + 3 * 50**2)
    assert (found.index, found.factor) == pytest.approx(((mises / 355) ** 2, 355 / mises))
    assert MODES[found.mode] == "yield"


def test_an_off_axis_wall_fails_as_its_turned_stresses_say():
    c, s = math.cos(math.radians(30)), math.sin(math.radians(30))
    turned = [100 * c * c + 2 * 20 * c * s, 100 * s * s - 2 * 20 * c * s, 0, -5 * s, 5 * c]
    expected = assess(CARBON, np.array([*turned, -100 * c * s + 20 * (c * c - s * s)]))
    np.testing.assert_allclose(assess_wall(stack(30), np.array([100.0, 20, 5]))[:2], expected[:2])


def test_the_cross_ply_cracks_first():
    found = assess_wall(stack(0, 90, 90, 0), np.array([[1.0, 0]]), "max-stress")
    assert (found.ply[0], MODES[found.mode[0]]) == (2, "matrix tension")
    assert found.factor[0] == pytest.approx(57 * (142 + 10.2) / 2 / 10.2, rel=0.01)


@pytest.mark.parametrize("angles", [(0, 45, -45, -45, 45, 0), (30, 0, -70)])
@pytest.mark.parametrize("count", [2, 3])
def test_the_fast_margins_equal_the_full_assessment(angles, count):
    stresses = 50 * np.random.default_rng(3).normal(size=(3, 7, count))
    np.testing.assert_allclose(
        wall_margins(stack(*angles), stresses), assess_wall(stack(*angles), stresses)[:2]
    )
