"""Complex finite strips: a buckle is a shape across the walls times exp(ikx), in any phase.

Both phases are needed for shear stress and for the terms 16 and 26 of A, B and D, which skew the buckles.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from femsec.numerics.arrays import Complexes, Floats, Ints
from femsec.section.buckling.pencil import Storage, storage_for
from femsec.section.buckling.plates import Plates, along_plate
from femsec.section.buckling.shapes import (
    DERIVATIVES,
    EDGE_UNKNOWNS,
    PAIR_FACTORS,
    ROWS,
    Degrees,
    V,
    W,
    integrals_of,
    shapes_of,
)

_FINE, _MEDIUM, _NARROW = Degrees(3, 7), Degrees(2, 6), Degrees(2, 3)
# Width over thickness below which a plate can't buckle by itself.
_STOCKY = 3.0
# Any more plates than this are the facets of a curve.
_MOST_FINE_PLATES = 40
# A buckling strain beyond this is round-off in a section that is all in tension.
_UNBOUNDED_STRAIN = 1e3
_HALVES = along_plate(np.array([0, 0.25, 0.5, 0.5, 0.75, 1])).reshape(3, 2, 3)
_WHOLE_OR_HALF = np.array([np.eye(3), _HALVES[:, 0], _HALVES[:, 1]])
# The powers of k in the five matrices of the stiffness, and in those of the shear and the normal forces.
_POWERS = np.array([0, 1, 2, 3, 4, 1, 2])


class Buckle(NamedTuple):
    half_wavelength: float
    factor: float
    # Of the factor against the half-wavelength, both on logarithmic scales.
    slope: float
    unknowns: Complexes


@dataclass(frozen=True, eq=False)
class Strips:
    plates: Plates
    plate: Ints  # (s,) the plate that each strip lies in
    piece: Ints  # (s,) 0 for the whole plate, 1 and 2 for its halves
    degrees: Degrees
    # (s, d) into the unknowns. A bubble that a strip goes without has the number after the last.
    numbers: Ints
    storage: Storage

    @cached_property
    def widths(self) -> Floats:
        return self.plates.widths[self.plate] / np.where(self.piece, 2, 1)

    @cached_property
    def tangents(self) -> Complexes:
        return (self.plates.chords / self.plates.widths)[self.plate]

    @cached_property
    def to_local(self) -> Floats:
        """(s, d, d): from ux, uy, uz and rx at the edges to each strip's own unknowns."""
        turn = np.tile(np.eye(self.numbers.shape[1]), (len(self.plate), 1, 1))
        cosine, sine = self.tangents.real, self.tangents.imag
        for v in (1, 5):
            turn[:, v, v] = turn[:, v + 1, v + 1] = cosine
            turn[:, v, v + 1], turn[:, v + 1, v] = sine, -sine
            turn[:, v + 2, v + 2] = self.widths / self.plates.size
        return turn

    @cached_property
    def stiffness(self) -> Complexes:
        """(5, stored): the coefficients of k⁰ to k⁴."""
        across = self.widths[:, None] ** (0.5 - DERIVATIVES)
        moduli = self.plates.ABD[self.plate][:, ROWS[:, None], ROWS] * across[:, :, None] * across[:, None]
        weights = moduli.reshape(len(across), -1) * PAIR_FACTORS[:, None]
        return self._assembled(weights @ integrals_of(self.degrees).pairs)

    def loaded(self, membrane: Floats) -> "LoadedStrips":
        """Under (plates, 2, 3) membrane forces."""
        normal, shear = (membrane[self.plate] @ _WHOLE_OR_HALF[self.piece]).transpose(1, 0, 2)
        integrals = integrals_of(self.degrees)
        work = [-1j * (shear @ integrals.shear), -(normal * self.widths[:, None]) @ integrals.normal]
        strain = np.abs(membrane).max(axis=(1, 2)) / self.plates.ABD[:, 0, 0]
        matrices = np.concatenate([self.stiffness, self._assembled(np.array(work))])
        return LoadedStrips(self.storage, matrices, _UNBOUNDED_STRAIN / max(float(strain.max()), 1e-200))

    def motion(self, buckle: Buckle, shares: Floats) -> tuple[Complexes, Complexes]:
        """(s, m) places on the strips, and (2, s, m) their motion dy + i·dz in the buckle's two phases."""
        own = (self.to_local @ np.append(buckle.unknowns, 0)[self.numbers][:, :, None])[:, :, 0]
        v, w = (own @ shapes_of(self.degrees).at(shares, field).T for field in (V, W))
        starts = self.plates.nodes[self.plates.ends[self.plate, 0]]
        along = (shares + (self.piece == 2)[:, None]) * self.widths[:, None]
        phases = np.array([v.real + 1j * w.real, v.imag + 1j * w.imag])
        return starts[:, None] + along * self.tangents[:, None], phases * self.tangents[:, None]

    def distortion(self, buckle: Buckle) -> float:
        """The share of a buckle's mean square motion that is not the section's moving as a rigid body."""
        places, motion = self.motion(buckle, np.array([1, 3, 5, 7]) / 8)
        weights = np.repeat(self.widths * self.plates.thicknesses[self.plate], 4)
        weights /= weights.sum()
        places, motion = places.ravel(), motion.reshape(2, -1)
        turning = 1j * (places - weights @ places)
        rotation = ((motion * turning.conj()).real @ weights) ** 2 / (np.abs(turning) ** 2 @ weights)
        rigid = np.abs(motion @ weights) ** 2 + rotation
        whole = float((np.abs(motion) ** 2 @ weights).sum())
        return 1 - float(rigid.sum()) / whole if whole else 0.0

    def _assembled(self, local: Complexes) -> Complexes:
        turn = self.to_local
        return self.storage.assembled(turn.transpose(0, 2, 1) @ local.reshape(-1, *turn.shape) @ turn)


@dataclass(frozen=True, eq=False)
class LoadedStrips:
    storage: Storage
    matrices: Complexes  # (7, stored)
    ceiling: float

    def buckle(self, half_wavelength: float, guess: float = 1.0) -> Buckle:
        """The lowest one. Its factor is infinite where there is none, or round-off hides it."""
        weights = (math.pi / half_wavelength) ** _POWERS
        found = self.storage.lowest(*self._pencil(weights), min(guess, self.ceiling), self.ceiling)
        if found is not None:
            energies = self.storage.energies(self.matrices, found) * weights
            stored, work = energies[:5].sum(), energies[5:].sum()
            if 0 < stored < work * self.ceiling:
                rates = energies * _POWERS
                slope = rates[5:].sum() / work - rates[:5].sum() / stored
                return Buckle(half_wavelength, float(stored / work), float(slope), found)
        return Buckle(half_wavelength, math.inf, 0.0, np.zeros(self.storage.size, complex))

    def stands(self, half_wavelength: float, factor: float) -> bool:
        """Whether every buckle of this length needs more than `factor`: far cheaper than finding one."""
        stiffness, work = self._pencil((math.pi / half_wavelength) ** _POWERS)
        return self.storage.is_definite(stiffness - factor * work)

    def _pencil(self, weights: Floats) -> tuple[Complexes, Complexes]:
        parts = self.matrices.view(np.float64)
        return (weights[:5] @ parts[:5]).view(np.complex128), (weights[5:] @ parts[5:]).view(np.complex128)


def strips_of(plates: Plates, coarse: bool = False) -> Strips:
    """Two strips of high degree in each plate that may buckle, and one of lower degree in the others."""
    slenderness = plates.widths / plates.thicknesses
    wide = (slenderness > _STOCKY) & np.isinf(plates.radii)
    fine = wide & (slenderness > 3 * _STOCKY)
    fine[np.argsort(-slenderness * fine, kind="stable")[0 if coarse else _MOST_FINE_PLATES :]] = False
    levels = np.array([_NARROW, _MEDIUM, _FINE])[wide.astype(int) + fine]
    # Where B couples them, the membrane strains must be able to follow the curvatures, or the strip locks.
    coupled = np.array([not laminate.is_symmetric for laminate in plates.laminates])
    levels[coupled, 0] = levels[coupled, 1] - 1
    return divided(plates, levels, np.flatnonzero(fine))


def divided(plates: Plates, degrees: Ints, halved: Ints) -> Strips:
    """With (plates, 2) `Degrees`, and two strips in each of the plates listed in `halved`."""
    count, nodes = len(plates.ends), len(plates.nodes)
    plate = np.concatenate([np.arange(count), halved])
    ends, piece = plates.ends[plate], np.zeros_like(plate)
    piece[halved], piece[count:] = 1, 2
    ends[halved, 1] = ends[count:, 0] = nodes + np.arange(len(halved))
    highest = Degrees(*degrees.max(axis=0).tolist())
    shapes = shapes_of(highest)
    used = (shapes.degree <= degrees[plate][:, (shapes.field == W).astype(int)])[:, EDGE_UNKNOWNS:]
    at_edges = 4 * (nodes + len(halved))
    size = at_edges + int(used.sum())
    bubbles = np.where(used, at_edges - 1 + used.cumsum().reshape(used.shape), size)
    numbers = np.hstack([(4 * ends[:, :, None] + np.arange(4)).reshape(-1, EDGE_UNKNOWNS), bubbles])
    numbers, storage = storage_for(numbers, size)
    return Strips(plates, plate, piece, highest, numbers, storage)
