"""A template's mesh, moved onto another layout of the same topology. The nodes move smoothly with it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from femsec.geometry.layout import Layout
from femsec.meshing import basis
from femsec.meshing.mesh import Mesh, Patches
from femsec.meshing.outline import Outline
from femsec.meshing.sizes import clearances, distances_to_chords
from femsec.meshing.triangulation import Triangulation
from femsec.numerics.arrays import Complexes, Floats, Ints

# How much more a triangle may be stretched one way than another.
_GREATEST_DISTORTION = 12.0


@dataclass(frozen=True, eq=False)
class MovableMesh:
    triangulation: Triangulation
    mesh: Mesh

    def onto(self, layout: Layout) -> Mesh | None:
        """None where the topology differs, or the triangles would be spoilt."""
        template, outline = self.triangulation.patches, self.triangulation.outline
        if layout.topology != outline.layout.topology or layout.pinches != outline.layout.pinches:
            return None
        whole = Outline.of(layout)
        edges, shares = self._cuts
        on_outline = np.concatenate([whole.vertices, whole.at(edges, self._shifted(shares, whole.vertices))])
        places = np.concatenate(
            [on_outline, self._inside(on_outline), on_outline[self.triangulation.repeated]]
        )
        sweeps = template.sweeps
        if len(template.curved):
            sweeps = self._sweep_shares * layout.sweeps[outline.edges[self.triangulation.pieces]]
        origin, scale = whole.frame
        patches = replace(template, origin=origin, scale=scale, places=places, sweeps=sweeps)
        return Mesh(patches, self.mesh.elements) if self._is_sound(patches) else None

    @cached_property
    def _cuts(self) -> tuple[Ints, Floats]:
        outline = self.triangulation.outline
        return outline.edges[outline.starts > 0], outline.starts[outline.starts > 0]

    @cached_property
    def _sweep_shares(self) -> Floats:
        outline, sweeps = self.triangulation.outline, self.triangulation.patches.sweeps
        whole = outline.layout.sweeps[outline.edges[self.triangulation.pieces]]
        return np.divide(sweeps, whole, out=np.zeros_like(sweeps), where=sweeps != 0)

    def _shifted(self, shares: Floats, vertices: Complexes) -> Floats:
        """Along a line, the cuts near each end keep in scale with the detail there, not with the line."""
        slopes = np.where(self._is_on_line, self._end_proportions(vertices) / self._template_proportions, 1.0)
        middle = shares * (1 - shares)
        return np.asarray((shares**2 + slopes[0] * middle) / (1 + (slopes[0] + slopes[1] - 2) * middle))

    def _end_proportions(self, vertices: Complexes) -> Floats:
        """(2, cuts): the clearance at each end of the cut's edge, over that edge's length."""
        ends, opposite = self._ends_and_opposites
        places = vertices[ends]
        near = distances_to_chords(places, vertices[opposite[..., 0]], vertices[opposite[..., 1]])
        return np.where(opposite[..., 0] == ends, 1.0, near / np.abs(places[1] - places[0]) + 1e-12)

    @cached_property
    def _ends_and_opposites(self) -> tuple[Ints, Ints]:
        """The vertices at the ends of each cut's edge, and those of the edge nearest to each (or its own)."""
        outline = self.triangulation.outline
        edges = outline.layout.edges
        ends = edges[self._cuts[0]].T
        nearest = clearances(outline.vertices, edges)[1][ends]
        return ends, np.where(nearest[..., None] >= 0, edges[nearest], np.stack([ends, ends[::-1]], axis=-1))

    @cached_property
    def _template_proportions(self) -> Floats:
        return self._end_proportions(self.triangulation.outline.vertices)

    @cached_property
    def _is_on_line(self) -> Any:
        return self.triangulation.outline.layout.sweeps[self._cuts[0]] == 0

    def _inside(self, on_outline: Complexes) -> Complexes:
        """The inner nodes follow the outline as a stretched membrane does."""
        if self._membrane is None:
            return on_outline[:0]
        factor, pulls = self._membrane
        return np.asarray(factor.solve(pulls @ on_outline))

    @cached_property
    def _membrane(self) -> tuple[Any, Any] | None:
        from scipy.sparse.linalg import splu

        patches, repeated = self.triangulation.patches, self.triangulation.repeated
        held, count = len(self.triangulation.outline.places), len(patches.places) - len(repeated)
        if held == count:
            return None
        triangles = np.append(np.arange(count), repeated)[patches.triangles]
        sides = np.diff(patches.places[triangles][:, basis.SIDES])[..., 0] * [1, -1, 1]
        entries = (sides[:, :, None] * sides[:, None].conj()).real / patches.areas()[:, None, None]
        where = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
        rows = csr_matrix((entries.ravel() + 0j, where))[held:]
        return splu(rows[:, held:].tocsc()), -rows[:, :held]

    def _is_sound(self, patches: Patches) -> bool:
        # The map from a template's triangle to the moved one is x → p·x + q·conj(x).
        p, q = np.abs((self._map_weights * patches.places[patches.triangles]).sum(axis=2))
        return bool((_GREATEST_DISTORTION * (p - q) > p + q).all()) and not len(patches.overbent())

    @cached_property
    def _map_weights(self) -> Complexes:
        patches = self.triangulation.patches
        sides = np.diff(patches.places[patches.triangles][:, basis.SIDES])[..., 0] * [1, -1, 1]
        return np.array([sides.conj(), sides])
