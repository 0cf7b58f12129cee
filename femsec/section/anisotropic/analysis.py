"""Solves a layout ply by ply: on ever finer meshes until a tolerance holds, or on a mesh moved from another."""

import math
from collections.abc import Mapping
from itertools import count

import numpy as np

from femsec import limits
from femsec.errors import InputError
from femsec.geometry.layout import Layout
from femsec.materials.failure import Criterion
from femsec.meshing.plies.build import mesh_plies
from femsec.meshing.plies.moving import Template
from femsec.meshing.plies.sizes import Fineness
from femsec.meshing.plies.subdivision import Subdivision, subdivide
from femsec.section.anisotropic.body import body_of
from femsec.section.anisotropic.solved import AnisotropicSection
from femsec.section.anisotropic.solver import Solution, solve
from femsec.section.anisotropic.system import Pattern
from femsec.section.interface import BeamConstants
from femsec.section.stiffnesses import named_stiffnesses

ESTIMATED = ("GJ", "ECw", "GAy", "GAz", "GDw")
# The error that is left, over the change from the level before: a third if each level quarters it.
_LEFT_OVER = 0.6
_ROUND_OFF = 1e-10
_FINEST_LEVEL = 10


class SearchMesh:
    """A coarse mesh of one design, and its equations' pattern, for the designs around it."""

    def __init__(self, layout: Layout, mesh_size: float | None = None) -> None:
        self.template = Template(mesh_plies(subdivide(layout), Fineness(0, mesh_size or math.inf)))
        self.pattern = Pattern(self.template.mesh)


def analyse(
    layout: Layout, tolerance: float = 1e-3, mesh_size: float | None = None, criterion: Criterion = "tsai-wu"
) -> AnisotropicSection:
    subdivision = _subdivided(layout)
    if mesh_size is not None:
        solution = _solved(subdivision, Fineness(1, mesh_size))
        coarser = _solved(subdivision, Fineness(0, 1.5 * mesh_size)).constants
        return AnisotropicSection(solution, criterion, _errors(coarser, solution.constants)[0].copy)
    solution = _solved(subdivision, Fineness(0))
    for level in count(1):
        coarser, cells = solution.constants, len(solution.body.mesh.cells)
        # The coarser solution goes before the finer one takes its memory.
        del solution
        solution = _solved(subdivision, Fineness(level))
        errors, greatest = _errors(coarser, solution.constants)
        if greatest <= tolerance:
            return AnisotropicSection(solution, criterion, errors.copy)
        next_cells = len(solution.body.mesh.cells) ** 2 / cells
        if level == _FINEST_LEVEL or 1.2 * next_cells > limits.PLY_CELLS.most:
            break
    warning = (
        f"the tolerance of {tolerance:g} was not reached within the limit on the mesh: "
        f"the stiffnesses have an estimated error of up to {greatest:.1g}"
    )
    return AnisotropicSection(solution, criterion, errors.copy, (warning,))


def analyse_in_search(
    layout: Layout,
    nearby: SearchMesh | None,
    mesh_size: float | None = None,
    criterion: Criterion = "tsai-wu",
) -> AnisotropicSection:
    """On the nearby design's mesh where that can be moved here, and otherwise on a coarse one of its own."""
    subdivision = _subdivided(layout)
    if nearby is not None and (mesh := nearby.template.moved(subdivision)) is not None:
        solution = solve(body_of(layout, mesh), nearby.pattern)
    else:
        solution = _solved(subdivision, Fineness(0, mesh_size or math.inf))

    def estimate() -> Mapping[str, float]:
        finer = _solved(subdivision, Fineness(1, (mesh_size or math.inf) / 1.5)).constants
        changes = _errors(solution.constants, finer)[0]
        return {name: error * (1 + 1 / _LEFT_OVER) for name, error in changes.items()}

    return AnisotropicSection(solution, criterion, estimate)


def _subdivided(layout: Layout) -> Subdivision:
    if layout.pieces > 1:
        cause = f"the section is in {layout.pieces} pieces, so it has no torsion or shear constants"
        raise InputError(cause, "Join the parts along their edges.")
    return subdivide(layout)


def _solved(subdivision: Subdivision, fineness: Fineness) -> Solution:
    return solve(body_of(subdivision.layout, mesh_plies(subdivision, fineness).mesh))


def _errors(coarser: BeamConstants, finer: BeamConstants) -> tuple[dict[str, float], float]:
    """Those of the named constants, and the greatest of any term of the law, over its diagonal terms."""
    before, after = named_stiffnesses(coarser)._asdict(), named_stiffnesses(finer)._asdict()
    errors = {
        name: max(_LEFT_OVER * abs(before[name] / after[name] - 1), _ROUND_OFF) if after[name] else 0.0
        for name in ESTIMATED
    }
    scales = np.sqrt(finer.compliance.diagonal()[:6])
    changes = np.abs(coarser.compliance - finer.compliance)[:6, :6] / np.outer(scales, scales)
    return errors, max(*errors.values(), _LEFT_OVER * float(changes.max()))
