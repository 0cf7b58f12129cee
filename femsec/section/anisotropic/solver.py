"""The exact stress fields of a prismatic beam under each of its eight forces, and the law that they give.

N, the torque and the moments give states that are the same at every section. A shear force is the gradient of
a moment, so its state follows from the moment's by one more solution with the same matrix. The bimoment is
treated as a third moment, with the torsional warping in place of y or z, and Tw is its gradient.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from femsec.numerics.arrays import Floats, Point
from femsec.section.anisotropic.body import ON_FACE, Body
from femsec.section.anisotropic.system import Equations, Pattern
from femsec.section.area import tidy_point
from femsec.section.interface import BeamConstants

# Below this share of GJ·r², ECw is the noise of a section that doesn't warp.
_NEGLIGIBLE_WARPING = 1e-6
# Thin plies lose about this many times the digits that rounding alone does.
_NOISE = 1e3
_N, _T, _MY, _MZ, _B = range(5)
# Vy = −Mz′, Vz = My′ and Tw = −B′.
_GRADIENTS = np.eye(5)[:, [_MZ, _MY, _B]] * [-1, 1, -1]
# Where the uniform states and the sheared ones stand in FORCES.
_UNIFORM, _SHEARED = [0, 3, 4, 5, 7], [1, 2, 6]


class _States(NamedTuple):
    """k states side by side."""

    warping: Floats  # (nodes, 3, k)
    strains: Floats  # (m, 9, 6, k)
    stresses: Floats  # (m, 9, 6, k)

    def combined(self, factors: Floats) -> "_States":
        return _States(*(_times(field, factors) for field in self))

    def plus(self, other: "_States") -> "_States":
        return _States(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


@dataclass(frozen=True, eq=False)
class Solution:
    body: Body
    constants: BeamConstants
    # (m, 9, 6, 8) at the Gauss points, in the section's axes, for a unit of each of FORCES.
    stresses: Floats
    # (nodes,) ω
    warping: Floats
    # Gives (m, 9, 6, 3): shear lag, for a unit of each of Vy′, Vz′ and Tw′. It holds on to the factors.
    lag_stresses: Callable[[], Floats]

    def without_factors(self) -> "Solution":
        """A third of the size, for keeping."""
        return replace(self, lag_stresses=self.lag_stresses().view)


class _Problem:
    def __init__(self, body: Body, pattern: Pattern) -> None:
        self.body = body
        self.equations = Equations(body, pattern)
        y, z = np.moveaxis(body.points, 2, 0)
        # The strains of a rigid section under a unit stretch, rate of twist and two curvatures.
        self.rigid = np.zeros((*y.shape, 6, 4))
        self.rigid[:, :, 0, _N], self.rigid[:, :, 0, _MY], self.rigid[:, :, 0, _MZ] = 1, z, -y
        self.rigid[:, :, 4, _T], self.rigid[:, :, 5, _T] = y, -z

    def relaxed(self, imposed: Floats, body_forces: Floats | None = None) -> _States:
        """Imposed strains, with the warping that brings their stresses into balance."""
        body = self.body
        warping = self.equations.warping(body.nodal_forces(body.stiffness @ imposed, body_forces))
        strains = imposed + body.strains(warping)
        return _States(warping, strains, body.stiffness @ strains)

    def stretched(self, shapes: Floats) -> _States:
        """Under axial strains of the shapes (nodes, k)."""
        imposed = np.zeros((*self.body.weights.shape, 6, shapes.shape[1]))
        imposed[:, :, 0] = self.body.at_points(shapes)
        return self.relaxed(imposed)

    def gradients(self, states: _States) -> _States:
        """What must be added to each state when its amplitude has a unit gradient along the beam."""
        imposed = np.zeros_like(states.strains)
        imposed[:, :, ON_FACE] = self.body.at_points(states.warping)
        return self.relaxed(imposed, states.stresses[:, :, ON_FACE])

    def lag_stresses(self, uniform: _States) -> Floats:
        """The warping under each shear force, as an axial strain, less what the `uniform` states carry."""
        body = self.body
        pulls = np.zeros((*body.weights.shape, 3, 3))
        pulls[:, :, 0] = uniform.stresses[:, :, 0] @ _GRADIENTS
        # Rounding leaves them a net force, which nothing would resist.
        pulls -= np.tensordot(body.weights, pulls) / body.weights.sum()
        shapes = self.equations.warping(body.nodal_forces(np.zeros((*pulls.shape[:2], 6, 3)), pulls))
        lag = self.stretched(shapes[:, 0]).stresses
        energies = body.work(uniform.stresses, uniform.strains)
        # A section that doesn't warp has no state of B.
        energies[_B, _B] = energies[_B, _B] or 1.0
        return lag - _times(uniform.stresses, _solved(energies, body.work(lag, uniform.strains).T))

    def resultants(self, states: _States) -> Floats:
        """(4, k): N, the torque, My and Mz about the mesh's origin."""
        return self.body.work(states.stresses, self.rigid).T


def solve(body: Body, pattern: Pattern | None = None) -> Solution:
    problem = _Problem(body, pattern or Pattern(body.mesh))
    strained = problem.relaxed(problem.rigid)
    # From energies, which keep their digits where a thin open section's GJ is a difference of large terms.
    classical = _solved(body.work(strained.stresses, strained.strains), np.eye(4))
    unit = strained.combined(classical)
    del strained
    moments = -_solved(classical[_MY:, _MY:], classical[_MY:, _N])
    centroid = np.array([-moments[1], moments[0]])
    about_centroid = np.eye(4, 5)
    about_centroid[_MY:, _N] = moments
    uniform = unit.combined(about_centroid)

    omega = _add_bimoment(problem, uniform, unit, classical)
    sheared = problem.gradients(uniform.combined(_GRADIENTS))
    corrections = -problem.resultants(sheared)
    # Vy and Vz act where they don't twist the beam; Tw is a unit torque.
    twists = body.work(sheared.stresses, unit.strains[..., _T : _T + 1])[:, 0] + classical[_T] @ corrections
    torques = -twists / classical[_T, _T]
    corrections[_T] += [torques[0], torques[1], float(omega.any())]
    sheared = sheared.plus(unit.combined(corrections))
    shear_centre = np.array([torques[1], -torques[0]])

    del unit
    stresses = np.empty((*body.weights.shape, 6, 8))
    stresses[..., _UNIFORM], stresses[..., _SHEARED] = uniform.stresses, sheared.stresses
    compliance = np.empty((8, 8))
    for columns, states in ((_UNIFORM, uniform), (_SHEARED, sheared)):
        compliance[:, columns] = body.work(stresses, states.strains)
    arms = ((body.points - shear_centre) ** 2).sum(axis=2) * body.weights
    scales = np.sqrt(compliance.diagonal())
    compliance = (compliance + compliance.T) / 2
    compliance[np.abs(compliance) < 1e-12 * _NOISE * np.outer(scales, scales)] = 0
    constants = BeamConstants(
        centroid=_placed(body, centroid),
        shear_centre=_placed(body, shear_centre),
        compliance=compliance,
        inertia=_inertia(body, centroid, omega),
        wagner=arms.ravel() @ stresses[:, :, 0].reshape(-1, 8),
    )
    return Solution(body, constants, stresses, omega, partial(problem.lag_stresses, uniform))


def _add_bimoment(problem: _Problem, uniform: _States, unit: _States, classical: Floats) -> Floats:
    """Fills in the last of `uniform` with the state of a unit B, if the section warps. Gives ω."""
    body = problem.body
    y, z = body.mesh.nodes.T
    planes = np.column_stack([np.ones_like(y), 0 * y, z, -y])
    twisted = unit.warping[:, 0, _T] / classical[_T, _T]
    stretched = problem.stretched(twisted[:, None])
    # By reciprocity, so that it keeps its digits as `classical` does.
    resultants = _solved(classical, body.work(unit.stresses, stretched.strains))
    bimoment = stretched.plus(unit.combined(-resultants))
    ECw = body.work(bimoment.stresses, bimoment.strains).item()
    if not ECw > _NEGLIGIBLE_WARPING * _polar_radius_squared(body) / classical[_T, _T]:
        return np.zeros(len(y))
    for field, own in zip(uniform, bimoment, strict=True):
        field[..., _B:] = own / ECw
    return np.asarray(twisted - planes @ classical @ resultants[:, 0])


def _placed(body: Body, offset: Floats) -> Point:
    y, z = (body.mesh.origin + offset).tolist()
    return tidy_point(y, z, _NOISE * body.layout.size)


def _polar_radius_squared(body: Body) -> float:
    points, weights = body.points.reshape(-1, 2), body.weights.ravel() / body.weights.sum()
    return float(weights @ ((points - weights @ points) ** 2).sum(axis=1))


def _inertia(body: Body, centroid: Floats, omega: Floats) -> Floats | None:
    if body.masses is None:
        return None
    columns = [np.ones_like(body.weights), *np.moveaxis(body.points - centroid, 2, 0), body.at_points(omega)]
    shapes = np.reshape(columns, (4, -1))
    return np.asarray(shapes * body.masses.ravel() @ shapes.T)


def _times(field: Floats, factors: Floats) -> Floats:
    return (field.reshape(-1, len(factors)) @ factors).reshape(*field.shape[:-1], -1)


def _solved(matrix: Floats, right: Floats) -> Floats:
    """For a positive definite matrix whose rows have different units."""
    scale = 1 / np.sqrt(matrix.diagonal())
    return np.asarray((scale * np.linalg.solve(matrix * np.outer(scale, scale), (scale * right.T).T).T).T)
