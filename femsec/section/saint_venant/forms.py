"""The Saint-Venant method as it is written on paper, in scikit-fem's forms, for straight triangles.

This is the statement of the method. `integrals.py` and `fields.py` are its fast path, held equal by a test.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.linalg import splu
from skfem import (
    Basis,
    BilinearForm,
    ElementTriP2,
    ElementTriP3,
    ElementTriP4,
    Functional,
    LinearForm,
    MeshTri,
)
from skfem.helpers import dot, grad

from femsec.numerics.arrays import Floats, Ints

_ELEMENTS = {2: ElementTriP2, 3: ElementTriP3, 4: ElementTriP4}


class Constants(NamedTuple):
    GJ: float
    ECw: float
    shear_centre: Floats
    flexibility: Floats  # 3×3, against Vy, Vz, Tw


def stiffness(u: Any, v: Any, w: Any) -> Any:
    return w.G * dot(grad(u), grad(v))


def twist_load(v: Any, w: Any) -> Any:
    return w.G * (w.z * grad(v)[0] - w.y * grad(v)[1])


def shear_load(v: Any, w: Any) -> Any:
    return w.sigma * v


def twist_energy(w: Any) -> Any:
    return w.G * ((grad(w.omega)[0] - w.z) ** 2 + (grad(w.omega)[1] + w.y) ** 2)


def solve_forms(points: Floats, triangles: Ints, E: Floats, G: Floats, order: int) -> Constants:
    """For a section that warps, with one E and one G for each of the (n, 3) triangles."""
    mesh = MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))
    basis = Basis(mesh, _ELEMENTS[order](), intorder=2 * order)
    E, G = (np.broadcast_to(modulus[:, None], basis.dx.shape) for modulus in (E, G))

    def weighted(values: Any) -> Any:
        """∫E·values."""
        return (E * values * basis.dx).sum(axis=(-2, -1))

    places = np.asarray(basis.global_coordinates())
    centroid = weighted(places) / weighted(1.0)
    y, z = places - centroid[:, None, None]
    pinned = splu(BilinearForm(stiffness).assemble(basis, G=G)[1:, 1:].tocsc())

    def solved(load: Floats) -> Floats:
        return np.append(0.0, pinned.solve(load[1:]))

    omega = basis.interpolate(solved(LinearForm(twist_load).assemble(basis, G=G, y=y, z=z)))
    GJ = Functional(twist_energy).assemble(basis, G=G, y=y, z=z, omega=omega)

    plane = np.array([np.ones_like(y), y, z])
    c, zs, minus_ys = np.linalg.solve(weighted(plane[:, None] * plane), weighted(plane * np.asarray(omega)))
    warping = np.asarray(omega) - c - zs * y - minus_ys * z
    ECw, EIy, EIz, EIyz = weighted(np.array([warping**2, z * z, y * y, y * z]))

    delta = EIy * EIz - EIyz**2
    sigmas = E * (y * EIy - z * EIyz) / delta, E * (z * EIz - y * EIyz) / delta, -E * warping / ECw
    loads = np.array([LinearForm(shear_load).assemble(basis, sigma=sigma) for sigma in sigmas])
    flexibility = loads @ np.array([solved(load) for load in loads]).T
    return Constants(float(GJ), float(ECw), centroid + np.array([-minus_ys, zs]), flexibility)
