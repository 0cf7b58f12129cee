"""The beam's energies as scikit-fem forms on seven fields, in the order of DISPLACEMENTS.

Each form is linear in its coefficients `w.c`, and sees only the fields' values and slopes. So it is
evaluated once for unit values and slopes, and those tables assemble all elements in a few matrix products.
"""

from collections.abc import Sequence
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from skfem import BilinearForm, DiscreteField

from femsec.numerics.arrays import Floats


class Jet(NamedTuple):
    """The seven fields, then their slopes along x."""

    ux: Any
    uy: Any
    uz: Any
    rx: Any
    ry: Any
    rz: Any
    warp: Any
    dux: Any
    duy: Any
    duz: Any
    drx: Any
    dry: Any
    drz: Any
    dwarp: Any


def _trial_and_test(fields: Sequence[Any]) -> tuple[Jet, Jet]:
    u, v = (
        Jet(*(np.asarray(each) for each in seven), *(each.grad[0] for each in seven))
        for seven in (fields[:7], fields[7:14])
    )
    return u, v


def _strains(u: Jet) -> list[Any]:
    """In the order of FORCES."""
    return [u.dux, u.duy - u.rz, u.duz + u.ry, u.drx, u.dry, u.drz, u.drx - u.warp, u.dwarp]


def _paired(left: Sequence[Any], matrix: Any, right: Sequence[Any]) -> Any:
    return sum(a * matrix[i * len(right) + j] * b for i, a in enumerate(left) for j, b in enumerate(right))


def _stiffness(*arguments: Any) -> Any:
    """c: the section's 8×8 law, row by row."""
    u, v = _trial_and_test(arguments)
    return _paired(_strains(v), arguments[-1].c, _strains(u))


def _mass(*arguments: Any) -> Any:
    """c: ∫ρ, ∫ρỹ, ∫ρz̃ and ∫ρ(ỹ² + z̃²), then the 4×4 ∫ρ g gᵀ with g = (1, y, z, ω), row by row."""
    u, v = _trial_and_test(arguments)
    m, my, mz, polar, *axial = arguments[-1].c
    return (
        m * (u.uy * v.uy + u.uz * v.uz)
        + my * (u.uz * v.rx + u.rx * v.uz)
        - mz * (u.uy * v.rx + u.rx * v.uy)
        + polar * u.rx * v.rx
        + _paired([v.ux, -v.rz, v.ry, v.warp], axial, [u.ux, -u.rz, u.ry, u.warp])
    )


def _second_order(*arguments: Any) -> Any:
    """c: N, Vy, Vz, the bending moments about the shear centre, Wagner's K, and the loads' F·a."""
    u, v = _trial_and_test(arguments)
    N, Vy, Vz, My, Mz, K, height = arguments[-1].c

    def coupling(a: Jet, b: Jet) -> Any:
        return -a.duy * (My * b.drx + Vz * b.rx) - a.duz * (Mz * b.drx - Vy * b.rx)

    return (
        N * (u.duy * v.duy + u.duz * v.duz)
        + K * u.drx * v.drx
        + coupling(u, v)
        + coupling(v, u)
        + height * u.rx * v.rx
    )


stiffness = BilinearForm(_stiffness)
mass = BilinearForm(_mass)
second_order = BilinearForm(_second_order)

# 8×14: from a jet to the strains.
STRAINS: Floats = np.array(_strains(Jet(*np.eye(14))))


def integrand(form: BilinearForm, coefficients: Floats) -> Floats:
    """(..., 14, 14): the form between two jets, for (..., count) coefficients."""
    return (coefficients @ _table(form, coefficients.shape[-1])).reshape(*coefficients.shape[:-1], 14, 14)


@cache
def _table(form: BilinearForm, count: int) -> Floats:
    unit = np.eye(14)
    fields = [
        DiscreteField(unit[field].reshape(shape), unit[7 + field].reshape(1, *shape))
        for shape in ((1, 14), (14, 1))
        for field in range(7)
    ]
    parameters = SimpleNamespace(c=np.eye(count)[:, :, None, None])
    return np.asarray(form.form(*fields, parameters)).reshape(count, 196)
