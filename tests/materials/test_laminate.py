import math

import numpy as np
import pytest

from femsec.errors import InputError
from femsec.materials.laminate import Laminate, Ply
from femsec.materials.layup import parse_layup
from femsec.materials.material import Material

# T300/5208, as in Tsai and Hahn's Introduction to Composite Materials (GPa).
T300 = Material.orthotropic("t300", 181.0, 10.3, 7.17, 0.28, G23=3.5)
STEEL = Material.isotropic("steel", 210.0, 0.3)


def stack(code, ply=0.125):
    return Laminate(code, tuple(Ply(T300, ply, angle) for angle in parse_layup(code)))


def test_isotropic_stiffness_is_lames():
    lam, mu = 210 * 0.3 / (1.3 * 0.4), 210 / 2.6
    expected = np.diag([2 * mu] * 3 + [mu] * 3)
    expected[:3, :3] += lam
    np.testing.assert_allclose(STEEL.stiffness, expected, atol=1e-10)
    assert STEEL.is_isotropic and not T300.is_isotropic
    assert Material.isotropic("steel", 210.0, G=mu).nu == pytest.approx(0.3)


def test_a_ply_is_transversely_isotropic_by_default():
    C = T300.stiffness
    assert (C[1, 1], C[0, 1], C[3, 3]) == pytest.approx((C[2, 2], C[0, 2], (C[1, 1] - C[1, 2]) / 2))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Material.isotropic("m", 1.0, 0.5), "nu = 0.5"),
        (lambda: Material.isotropic("m", -1.0, 0.3), "E = -1"),
        (lambda: Material.isotropic("m", 11000.0, G=690.0), "give nu = 6.97"),
        (lambda: Material.isotropic("m", 210.0, 0.3, 60.0), "disagrees"),
        (lambda: Material.isotropic("m", 1.0, 0.3, density=-1.0), "density"),
        (lambda: Material.isotropic("m", 1.0, 0.3, fy=2.0, fu=1.0), "below fy"),
        (lambda: Material.orthotropic("m", 10.0, 140.0, 5.0, 0.3, G23=60.0), "definite: nu12"),
        (lambda: Material.orthotropic("m", 70.0, 70.0, 5.0, 0.05, G23=4.0), "give E3, nu13 and nu23"),
        (lambda: Material.orthotropic("m", 1.0, 1.0, 1.0, 0.6, nu23=0.6), "definite with nu12"),
    ],
)
def test_impossible_materials_are_refused_by_name(build, cause):
    with pytest.raises(InputError, match="'m' is impossible") as refusal:
        build()
    assert cause in str(refusal.value)


def test_a_45_degree_ply_has_its_published_stiffness():
    published = [[56.66, 42.32, 42.87], [42.32, 56.66, 42.87], [42.87, 42.87, 46.59]]
    np.testing.assert_allclose(stack("[45]", 1.0).A, published, rtol=2e-4)


def test_a_quasi_isotropic_laminate_has_its_published_moduli():
    laminate = stack("[0/±45/90]s")
    assert pytest.approx((69.68, 26.88), rel=2e-4) == (laminate.E, laminate.G)
    assert laminate.free_moduli == pytest.approx((laminate.E, laminate.G))


def test_an_off_axis_ply_is_as_soft_as_its_turned_compliance():
    c, s = math.cos(math.radians(30)), math.sin(math.radians(30))
    flexibility = c**4 / 181 + s**4 / 10.3 + (1 / 7.17 - 2 * 0.28 / 181) * (c * s) ** 2
    assert stack("[30]").free_moduli[0] == pytest.approx(1 / flexibility)


def test_reversing_a_stack_flips_B():
    one, other = stack("[45/-45]"), stack("[-45/45]")
    assert one.B[0, 2] == pytest.approx(-42.87 * 0.125**2, rel=2e-4)
    np.testing.assert_allclose(other.B, -one.B, atol=1e-12)
    np.testing.assert_allclose(other.D, one.D, atol=1e-12)
    assert one.mirrored().plies == other.plies


def test_a_wall_drawn_backwards_has_the_same_law_with_s_and_n_negated():
    laminate = stack("[30/0/-70/10]")
    signs = np.array([1, 1, -1, -1, -1, 1])
    np.testing.assert_allclose(
        laminate.drawn_backwards().ABD, laminate.ABD * np.outer(signs, signs), atol=1e-12
    )


@pytest.mark.parametrize(
    ("code", "balanced", "symmetric"),
    [("[0/±45/90]s", True, True), ("[30]s", False, True), ("[±30]", True, False), ("[0/90/180]", True, True)],
)
def test_balance_and_symmetry(code, balanced, symmetric):
    assert (stack(code).is_balanced, stack(code).is_symmetric) == (balanced, symmetric)


def test_transverse_shear_of_a_solid_wall_and_of_a_sandwich():
    np.testing.assert_allclose(Laminate.of(STEEL, 2.0).transverse_shear, np.eye(2) * 5 / 6 * STEEL.G * 2)
    foam, face = Material.isotropic("foam", 0.05, 0.3), Ply(STEEL, 1.0)
    sandwich = Laminate("sandwich", (face, Ply(foam, 20.0), face))
    assert sandwich.transverse_shear[0, 0] == pytest.approx(foam.G * 21**2 / 20, rel=5e-3)


@pytest.mark.parametrize("code", ["[0/±45/90]s", "[30/0/-70/10]"])
def test_ply_stresses_add_up_to_the_walls_forces(code):
    laminate = stack(code)
    forces, hoop_moment = np.zeros((3, 3)), np.zeros(3)
    for ply, faces, below in zip(laminate.plies, laminate.ply_stresses, laminate.interfaces, strict=False):
        c, s = math.cos(math.radians(ply.angle)), math.sin(math.radians(ply.angle))
        turn = np.array(
            [[c * c, s * s, -2 * c * s], [s * s, c * c, 2 * c * s], [c * s, -c * s, c * c - s * s]]
        )
        low, high = turn @ faces[:, [0, 1, 5]]
        t = ply.thickness
        forces += (low + high) / 2 * t
        hoop_moment += (low[1] * (below + t / 3) + high[1] * (below + 2 * t / 3)) * t / 2
    np.testing.assert_allclose(forces / laminate.thickness, [[1, 0, 0], [0, 0, 0], [0, 1, 0]], atol=1e-12)
    np.testing.assert_allclose(hoop_moment, 0, atol=1e-12)
