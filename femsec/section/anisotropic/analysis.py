"""Solves a layout ply by ply: on ever finer meshes until a tolerance holds, or on a moved mesh."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from femsec.errors import InputError
from femsec.geometry.layout import Layout
from femsec.materials.failure import Criterion
from femsec.meshing.plies.build import mesh_plies
from femsec.meshing.plies.mesh import PlyMesh
from femsec.meshing.plies.moving import Template
from femsec.meshing.plies.sizes import Fineness
from femsec.meshing.plies.subdivision import Subdivision, subdivide
from femsec.numerics.arrays import Floats
from femsec.section.anisotropic.body import body_of
from femsec.section.anisotropic.solved import AnisotropicSection
from femsec.section.anisotropic.solver import Solution, solve
from femsec.section.anisotropic.system import Pattern
from femsec.section.interface import BeamConstants
from femsec.section.stiffnesses import named_stiffnesses

ESTIMATED = ("GJ", "ECw", "GAy", "GAz", "GDw")
_LEAST_SHARE, _GREATEST_SHARE = 0.36, 0.65
_ROUND_OFF = 1e-10
_UNUSABLE = 0.05
_FINEST_LEVEL = 10
# Refinement stops short of this, which takes under 2 GB.
_MOST_CELLS = 24_000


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
        solution = _solved(subdivision, Fineness(1, mesh_size)).without_factors()
        coarser = _solved(subdivision, Fineness(0, 1.5 * mesh_size)).constants
        errors = _errors(_changes(coarser, solution.constants))
        return AnisotropicSection(solution, criterion, lambda: _named(errors, layout))
    meshes = _ever_finer(subdivision)
    solution = solve(body_of(layout, next(meshes)))
    changes = None
    for mesh in meshes:
        coarser = solution.constants
        # The coarser solution goes before the finer one takes its memory.
        del solution
        solution = solve(body_of(layout, mesh))
        earlier, changes = changes, _changes(coarser, solution.constants)
        errors = _errors(changes, earlier)
        if errors.max() <= tolerance:
            break
    if errors[-1] > max(tolerance, _UNUSABLE):
        cause = f"the stiffnesses don't settle as the mesh is refined: their error may be {errors[-1]:.0%}"
        raise InputError(cause, "Look for parts that barely touch, and join them over a real width.")
    worst = (*ESTIMATED, "the other stiffnesses")[errors.argmax()]
    warning = (
        f"the tolerance of {tolerance:g} was not reached within the limit on the mesh: "
        f"the estimated error of {worst} is {errors.max():.2g}"
    )
    warnings = () if errors.max() <= tolerance else (warning,)
    return AnisotropicSection(solution.without_factors(), criterion, lambda: _named(errors, layout), warnings)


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
        changes = _changes(solution.constants, finer)
        return _named(changes + _errors(changes), layout)

    return AnisotropicSection(solution, criterion, estimate)


def _subdivided(layout: Layout) -> Subdivision:
    if layout.pieces > 1:
        cause = f"the section is in {layout.pieces} pieces, so it has no torsion or shear constants"
        raise InputError(cause, "Join the parts along their edges.")
    return subdivide(layout)


def _ever_finer(subdivision: Subdivision) -> Iterator[PlyMesh]:
    """Two meshes at least, since the error is estimated from their difference."""
    yield mesh_plies(subdivision, Fineness(0)).mesh
    yield mesh_plies(subdivision, Fineness(1)).mesh
    for level in range(2, _FINEST_LEVEL + 1):
        try:
            mesh = mesh_plies(subdivision, Fineness(level)).mesh
        except InputError:  # past the limit on the mesh
            return
        if len(mesh.cells) > _MOST_CELLS:
            return
        yield mesh


def _solved(subdivision: Subdivision, fineness: Fineness) -> Solution:
    return solve(body_of(subdivision.layout, mesh_plies(subdivision, fineness).mesh))


def _changes(coarser: BeamConstants, finer: BeamConstants) -> Floats:
    """Those of the ESTIMATED constants, and then the greatest of any term of the 6×6 compliance."""
    before, after = named_stiffnesses(coarser)._asdict(), named_stiffnesses(finer)._asdict()
    named = [abs(before[name] / after[name] - 1) + _ROUND_OFF if after[name] else 0.0 for name in ESTIMATED]
    scales = np.sqrt(finer.compliance.diagonal()[:6])
    terms = np.abs(coarser.compliance - finer.compliance)[:6, :6] / np.outer(scales, scales)
    return np.array([*named, terms.max()])


def _errors(changes: Floats, earlier: Floats | None = None) -> Floats:
    """The sum of the changes still to come, each taken as a share of the one before.

    That share is a quarter at most corners. It is taken as more, or as what was seen if that is more still.
    """
    if earlier is None:
        return changes * _LEAST_SHARE / (1 - _LEAST_SHARE)
    shares = np.clip(changes / np.maximum(earlier, _ROUND_OFF), _LEAST_SHARE, _GREATEST_SHARE)
    # A change far below the trend is two errors that cancel. A change from no warping at all sets no trend.
    trend = np.where((earlier < 1) & (changes > 0), earlier / 8, 0.0)
    return np.asarray(np.maximum(changes, trend) * shares / (1 - shares))


def _named(errors: Floats, layout: Layout) -> dict[str, float]:
    """With the error of arcs that were fitted to a spline or an ellipse, which no mesh lowers."""
    return dict(zip(ESTIMATED, (errors + layout.fit_error * (errors > 0)).tolist(), strict=False))
