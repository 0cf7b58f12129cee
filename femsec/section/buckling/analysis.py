"""The local buckling factor of a section's walls under the forces at a beam's stations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from femsec.materials.failure import load_factors
from femsec.numerics.arrays import Floats, Point
from femsec.section.buckling.cores import core_effects
from femsec.section.buckling.panels import Panels, panels_of
from femsec.section.buckling.plates import Plates
from femsec.section.buckling.result import LocalBuckling, LocalMethod
from femsec.section.buckling.signature import (
    CLEAR,
    COARSE,
    FINE,
    Guess,
    Signature,
    half_wavelengths,
    signature_of,
)
from femsec.section.buckling.strips import LoadedStrips, Strips, strips_of

# In sizes of the section. Distortion is over well before, and round-off sets in not long after.
_LONGEST = 150.0
# Forces this far below the largest are the section solver's noise.
_NOISE = 1e-7
# Radius over thickness from which a curved wall buckles as a shell, which imperfections weaken.
_SHELL = 20.0
# The most stations that a search looks at.
_SCREENED = 6


@dataclass(frozen=True, eq=False)
class Walls:
    """A section's plates, ready for any forces. `coarse` trades the last per cent or two for speed."""

    plates: Plates
    # (8, plates, 2, 3), as `unit_membrane_forces` gives them.
    unit_forces: Floats
    coarse: bool = False

    @cached_property
    def panels(self) -> Panels:
        return panels_of(self.plates)

    @cached_property
    def strips(self) -> Strips:
        return strips_of(self.plates, self.coarse)

    def buckling(self, forces: Floats, span: float, method: LocalMethod = "finite-strips") -> LocalBuckling:
        """For (stations, 8) internal forces, each taken to act all along the buckles."""
        membrane = (forces @ self.unit_forces.reshape(len(self.unit_forces), -1)).reshape(
            len(forces), -1, 2, 3
        )
        sizes = np.abs(membrane)
        membrane[sizes < _NOISE * sizes.max()] = 0.0
        exertions = self.panels.exertions(membrane)
        if method == "panels":
            found = self._by_panels(exertions)
        elif not exertions.any():
            found = LocalBuckling(method, math.inf, np.array([math.inf]), 0)
        else:
            found = self._by_strips(membrane, exertions, span)
        is_solid = all(len(laminate.materials) == 1 for laminate in self.plates.laminates)
        return found if self.coarse and is_solid else _with_cores(found, self.plates, membrane)

    def _by_panels(self, exertions: Floats) -> LocalBuckling:
        station, plate = np.unravel_index(exertions.argmax(), exertions.shape)
        parts = load_factors(exertions.max(axis=0)[np.unique(self.panels.number)])
        point = _point(self.plates.curves[plate].at(0.5)) if exertions.any() else None
        return LocalBuckling("panels", float(parts.min()), parts, int(station), point)

    def _by_strips(self, membrane: Floats, exertions: Floats, span: float) -> LocalBuckling:
        scan = COARSE if self.coarse else FINE
        longest = min(span, _LONGEST * self.plates.size)
        best: tuple[int, Signature] | None = None
        # The least factor where compression leads, and where shear does. An optimum often has them tie.
        parts = np.full(2, math.inf)
        stations = (
            _distinct(membrane, _stations(membrane, exertions, self.coarse)) if len(membrane) > 1 else [0]
        )
        for station in stations:
            loaded = self.strips.loaded(membrane[station])
            shortest, guess = self._expected(exertions[station])
            lengths = half_wavelengths(shortest, longest, scan.step)
            if best and _is_no_worse(loaded, lengths, best[1], self.coarse):
                continue
            signature = signature_of(self.strips, loaded, lengths, scan, guess)
            kind = int(self.panels.is_led_by_shear(membrane[station], int(exertions[station].argmax())))
            parts[kind] = min(parts[kind], signature.factor)
            if not best or signature.factor < best[1].factor:
                best = station, signature
        assert best
        station, signature = best
        parts = np.minimum(parts, CLEAR * signature.factor) if self.coarse else np.array([signature.factor])
        if self.coarse:
            return LocalBuckling("finite-strips", signature.factor, parts, station, signature=signature)
        return _described(LocalBuckling("finite-strips", signature.factor, parts, station), signature)

    def _expected(self, exertions: Floats) -> tuple[float, Guess]:
        """A half-wavelength below the first minimum of any plate in danger, and the likeliest minimum."""
        plates, worst = self.plates, int(exertions.argmax())
        natural = plates.widths * (plates.ABD[:, 3, 3] / plates.ABD[:, 4, 4]) ** 0.25
        natural = np.maximum(natural, 4 * plates.thicknesses)
        shortest = float(natural[exertions >= 0.02 * exertions[worst]].min()) * (0.6 if self.coarse else 0.25)
        # An outstand's neighbour restrains it, and it buckles in waves of about twice its width.
        likeliest = float(natural[worst]) * (2.0 if self.panels.is_outstand[worst] else 0.9)
        return shortest, Guess(likeliest, 1 / float(exertions[worst]))


def _stations(membrane: Floats, exertions: Floats, coarse: bool) -> list[int]:
    """Those at which some plate is at its worst, in compression, in shear or in both; the likeliest first."""
    normal, shear = membrane[:, :, 0], membrane[:, :, 1, 1]
    estimate = exertions.max(axis=1)
    # Of stations that tie for one measure, the one that is worst overall.
    order = np.argsort(-estimate, kind="stable")
    measures = np.hstack([exertions, shear, -shear, -normal[..., 0], -normal[..., 2]])[order]
    ranks = (measures >= measures.max(axis=0) - 1e-6 * np.abs(measures).max(axis=0)).argmax(axis=0)
    chosen = order[np.unique(np.append(ranks, 0))].tolist()
    if coarse:
        return [station for station in chosen[:_SCREENED] if estimate[station] > 0.1 * estimate.max()]
    # Where bending falls as shear rises, the worst mix may be nobody's extreme.
    close = [station for station in order[:40].tolist() if estimate[station] > 0.2 * estimate.max()]
    return [station for station in dict.fromkeys([*chosen, *close]) if estimate[station] > 0]


def _distinct(membrane: Floats, stations: list[int]) -> list[int]:
    """Without those whose forces are only a fraction of an earlier one's."""
    forces = membrane[stations].reshape(len(stations), -1)
    sizes = np.linalg.norm(forces, axis=1)
    directions = forces / sizes[:, None]
    covered = (directions @ directions.T > 1 - 1e-12) & (sizes[:, None] <= sizes * (1 + 1e-9))
    return [station for row, station in enumerate(stations) if not covered[row, :row].any()]


def _is_no_worse(loaded: LoadedStrips, lengths: list[float], known: Signature, coarse: bool) -> bool:
    """Whether a station's curve has nothing below the known factor, for far less than finding the curve."""
    if not known.governing or known.governing.kind != "minimum":
        return False
    factor = known.factor * (1 - 1e-6)
    # Beyond this length the known curve too is below its factor, on its global branch.
    reach = max(each.half_wavelength for each in known.curve if each.factor >= factor)
    trials = [each.buckle.half_wavelength for each in known.features]
    # A minimum may hide between the lengths of a coarse scan.
    bar = CLEAR * factor if coarse else factor
    if not all(loaded.stands(length, bar) for length in [*trials, *lengths] if length <= reach):
        return False
    beyond = [] if coarse else [length for length in lengths[::-2] if length > reach]
    return all(loaded.stands(length, factor) or loaded.buckle(length, factor).slope < 0 for length in beyond)


def _described(found: LocalBuckling, signature: Signature) -> LocalBuckling:
    if not signature.governing:
        return found
    buckle, strips = signature.governing.buckle, signature.strips
    places, motion = strips.motion(buckle, np.linspace(0, 1, 9))
    depth = (np.abs(motion) ** 2).sum(axis=0)
    strip = int(depth.max(axis=1).argmax())
    return replace(
        found,
        point=_point(places[strip, depth[strip].argmax()]),
        half_wavelength=buckle.half_wavelength,
        signature=signature,
        warnings=tuple(_cautions(signature, int(strips.plate[strip]))),
    )


def _cautions(signature: Signature, plate: int) -> Iterator[str]:
    plates = signature.strips.plates
    slenderness = plates.shell_radius(plate) / float(plates.thicknesses[plate])
    if _SHELL < slenderness < math.inf:
        knockdown = 1 - 0.901 * (1 - math.exp(-math.sqrt(slenderness) / 16))
        yield (
            f"local_buckling_factor is that of a perfect curved wall (R/t = {slenderness:.0f}). A real one "
            f"buckles sooner: NASA SP-8007 takes {knockdown:.2f} of the classical load in compression."
        )


def _with_cores(found: LocalBuckling, plates: Plates, membrane: Floats) -> LocalBuckling:
    effects = core_effects(plates, membrane)
    warnings = list(found.warnings)
    parts = found.parts
    if effects.core_shear:
        parts = load_factors(np.append(1 / parts + effects.core_shear, effects.wrinkling))
        why = "the wrinkling of the faces" if parts[-1] == parts.min() else "shear in the core"
        warnings.append(
            f"local_buckling_factor of sandwich walls is a safe-side estimate, lowered from "
            f"{found.factor:.4g} for {why}. Dimpling over a honeycomb's cells isn't checked."
        )
    factor = float(parts.min())
    allowance = 1 - 1 / (1 + factor * effects.solid_shear) if factor < math.inf else 0.0
    if allowance > 0.05 and factor * (1 - allowance) < 1 <= factor * (1 + 1e-6):
        warnings.append(
            f"local_buckling_factor = {factor:.3g} neglects shear through the walls, which may lower it "
            f"by up to {allowance:.0%}."
        )
    return replace(found, factor=factor, parts=parts, warnings=tuple(warnings))


def _point(place: complex) -> Point:
    return float(place.real), float(place.imag)
