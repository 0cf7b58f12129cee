"""Classical lamination theory in a wall's axes: x along the beam, s along the wall, n = x × s through it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from femsec import limits
from femsec.errors import InputError
from femsec.materials.layup import format_layup
from femsec.materials.material import Material, read_only
from femsec.numerics.arrays import Floats

# A coupling term below this share of its diagonal terms is round-off.
_UNCOUPLED = 1e-6
# The strains εx, εs, γxs and κs: those that a wall is free to take when the section is rigid in its plane.
_FREE = np.ix_([0, 1, 2, 4], [0, 1, 2, 4])


@dataclass(frozen=True)
class Ply:
    material: Material
    thickness: float
    # Degrees from x toward s.
    angle: float = 0.0


@dataclass(frozen=True)
class Laminate:
    """Plies from the −n face to the +n face. Vectors are in the order x, s, xs, about the mid-surface."""

    name: str
    plies: tuple[Ply, ...]

    def __post_init__(self) -> None:
        limits.PLIES.check(len(self.plies))
        if not self.plies:
            raise InputError(f"the laminate '{self.name}' has no ply of any thickness", "Give it one.")
        for number, ply in enumerate(self.plies, 1):
            if not (1e-30 < ply.thickness < 1e30 and math.isfinite(ply.angle)):
                raise InputError(
                    f"ply {number} of '{self.name}' is {ply.thickness:g} thick at {ply.angle:g}°",
                    "Give it a positive thickness of a real size.",
                )

    @classmethod
    def of(cls, material: Material, thickness: float, angle: float = 0.0) -> "Laminate":
        """A wall of one material."""
        return cls(material.name, (Ply(material, thickness, angle),))

    def drawn_backwards(self) -> "Laminate":
        """The same wall, for its points in the opposite order."""
        return Laminate(self.name, tuple(replace(ply, angle=0.0 - ply.angle) for ply in self.plies[::-1]))

    def mirrored(self) -> "Laminate":
        """The wall's reflection, for its reflected points in their original order."""
        return Laminate(self.name, self.plies[::-1])

    @cached_property
    def thickness(self) -> float:
        return math.fsum(ply.thickness for ply in self.plies)

    @cached_property
    def interfaces(self) -> Floats:
        """n at the faces of the plies, from −t/2 to t/2."""
        return read_only(np.cumsum([0.0, *(ply.thickness for ply in self.plies)]) - self.thickness / 2)

    @property
    def code(self) -> str:
        return format_layup([ply.angle for ply in self.plies])

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        return tuple(dict.fromkeys(ply.material for ply in self.plies))

    @cached_property
    def density(self) -> float | None:
        """The mean; None if a ply has none."""
        if any(ply.material.density is None for ply in self.plies):
            return None
        return sum((ply.material.density or 0.0) * ply.thickness for ply in self.plies) / self.thickness

    @property
    def has_strength(self) -> bool:
        return all(material.has_strength for material in self.materials)

    @cached_property
    def ABD(self) -> Floats:
        """6×6: from εx εs γxs κx κs κxs to Nx Ns Nxs Mx Ms Mxs."""
        n = self.interfaces
        t, middle = n[1:] - n[:-1], (n[1:] + n[:-1]) / 2
        weights = np.array([t, t * middle, t * (middle**2 + t**2 / 12)])
        A, B, D = (weights @ self._wall_stiffnesses.reshape(-1, 9)).reshape(3, 3, 3)
        matrix = np.empty((6, 6))
        matrix[:3, :3], matrix[:3, 3:], matrix[3:, :3], matrix[3:, 3:] = A, B, B, D
        return read_only(matrix)

    @property
    def A(self) -> Floats:
        return self.ABD[:3, :3]

    @property
    def B(self) -> Floats:
        return self.ABD[:3, 3:]

    @property
    def D(self) -> Floats:
        return self.ABD[3:, 3:]

    @cached_property
    def compliance(self) -> Floats:
        """The inverse of ABD."""
        return read_only(np.linalg.inv(self.ABD).astype(float))

    @cached_property
    def E(self) -> float:
        """E* of the Saint-Venant method, which holds for balanced symmetric lay-ups."""
        A = self.A
        return float(A[0, 0] - A[0, 1] ** 2 / A[1, 1]) / self.thickness

    @cached_property
    def G(self) -> float:
        """G* of the Saint-Venant method."""
        A = self.A
        return float(A[2, 2] - A[1, 2] ** 2 / A[1, 1]) / self.thickness

    @property
    def free_moduli(self) -> tuple[float, float]:
        """1/(t·a11) and 1/(t·a66): E and G of a wall that is free to take every coupled strain."""
        a, t = self.compliance, self.thickness
        return 1 / float(t * a[0, 0]), 1 / float(t * a[2, 2])

    @cached_property
    def transverse_shear(self) -> Floats:
        """2×2, from γxn, γsn to Qx, Qs, with the shear stresses that balance bending along x and along s."""
        below, t = self.interfaces[:-1], np.diff(self.interfaces)
        moduli = np.array([self._wall_stiffnesses[:, 0, 0], self._wall_stiffnesses[:, 1, 1]])
        lever = below - (self.B.diagonal() / self.A.diagonal())[:2, None]
        points, weights = np.polynomial.legendre.leggauss(3)
        depth = np.append((points + 1) / 2, 1.0)[:, None, None] * t
        gained = moduli * depth * (lever + depth / 2)
        stress = gained[:3] + gained[3].cumsum(axis=1) - gained[3]
        stress /= np.einsum("g,gip,p->i", weights / 2, stress, t)[:, None]
        c, s = self._directions
        in_ply = np.array([[c, s], [-s, c]])[:, None] * stress
        flexibility = t / np.array([(ply.material.G13, ply.material.G23) for ply in self.plies]).T
        summed = np.einsum("g,kgip,kp,kgjp->ij", weights / 2, in_ply, flexibility, in_ply)
        return read_only(np.linalg.inv(summed).astype(float))

    @cached_property
    def is_balanced(self) -> bool:
        """Stretching doesn't shear it: A16 = A26 = 0."""
        A = self.A
        return bool(max(A[0, 2] ** 2 / A[0, 0], A[1, 2] ** 2 / A[1, 1]) <= _UNCOUPLED**2 * A[2, 2])

    @cached_property
    def is_symmetric(self) -> bool:
        """Stretching doesn't bend or twist it: B = 0."""
        diagonal = self.ABD.diagonal()
        return bool((_UNCOUPLED**2 * diagonal[:3, None] * diagonal[3:] >= self.B**2).all())

    @cached_property
    def ply_stresses(self) -> Floats:
        """(plies, 2, 6, 3): the stresses in each ply's axes, at its two faces, for a unit mean σx, τxs, τxn.

        Ns = Ms = 0, and the wall neither bends along x nor twists. Every ply carries τxn alike.
        """
        loads = np.array([[1.0, 0], [0, 0], [0, 1], [0, 0]]) * self.thickness
        free = np.linalg.solve(self.ABD[_FREE], loads)
        strains = np.empty((len(self.plies), 2, 3, 2))
        strains[:] = free[:3]
        if not self.is_symmetric:
            faces = np.column_stack([self.interfaces[:-1], self.interfaces[1:]])
            strains[:, :, 1] += faces[:, :, None] * free[3]
        stresses = np.zeros((len(self.plies), 2, 6, 3))
        stresses[:, :, [0, 1, 5], :2] = (self._plane_stiffnesses @ self._strain_rotations)[:, None] @ strains
        c, s = self._directions
        stresses[:, :, 4, 2], stresses[:, :, 3, 2] = c[:, None], -s[:, None]
        return read_only(stresses)

    @cached_property
    def _directions(self) -> tuple[Floats, Floats]:
        angles = np.radians([ply.angle for ply in self.plies])
        # Rounded so that a 90° ply has no coupling at all.
        return np.cos(angles).round(15), np.sin(angles).round(15)

    @cached_property
    def _plane_stiffnesses(self) -> Floats:
        return np.array([ply.material.plane_stiffness for ply in self.plies])

    @cached_property
    def _wall_stiffnesses(self) -> Floats:
        turn = self._strain_rotations
        return turn.transpose(0, 2, 1) @ self._plane_stiffnesses @ turn

    @cached_property
    def _strain_rotations(self) -> Floats:
        """(plies, 3, 3): engineering strains from the wall's axes to each ply's."""
        c, s = self._directions
        cc, ss, cs = c * c, s * s, c * s
        return np.array([[cc, ss, cs], [ss, cc, -cs], [-2 * cs, 2 * cs, cc - ss]]).transpose(2, 0, 1)
