"""The panel estimate: each flat between corners or junctions as a long, simply supported plate."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from femsec.materials.laminate import Laminate
from femsec.numerics.arrays import Bools, Floats, Ints
from femsec.section.buckling.plates import Plates, peak_forces

# A gentler fold, or a wider bend, doesn't hold an edge.
_LEAST_FOLD = math.radians(20)
_WIDEST_BEND = 10.0


@dataclass(frozen=True, eq=False)
class Panels:
    """For each plate, the panel that it lies in and the forces per length at which that buckles."""

    number: Ints
    is_outstand: Bools
    compression: Floats
    shear: Floats

    def exertions(self, membrane: Floats) -> Floats:
        """(stations, plates): one over the load factor at which N/Ncr + (S/Scr)² = 1 in each one's panel."""
        ratios = np.array(peak_forces(membrane)).transpose(2, 0, 1)
        ratios = ratios / np.column_stack([self.compression, self.shear])[:, :, None]
        worst = np.zeros_like(ratios)
        np.maximum.at(worst, self.number, ratios)
        normal, shear = worst[self.number].transpose(1, 2, 0)
        exertions: Floats = (normal + np.hypot(normal, 2 * shear)) / 2
        return exertions

    def is_led_by_shear(self, membrane: Floats, plate: int) -> bool:
        """Under (plates, 2, 3) membrane forces."""
        compression, shear = peak_forces(membrane[plate])
        return bool(shear / self.shear[plate] > compression / self.compression[plate])


def panels_of(plates: Plates) -> Panels:
    meeting: list[list[tuple[int, int]]] = [[] for _ in plates.nodes]
    for plate, ends in enumerate(plates.ends.tolist()):
        for side, node in enumerate(ends):
            meeting[node].append((plate, side))
    bends = (plates.radii <= _WIDEST_BEND * plates.thicknesses).tolist()
    number = np.arange(len(plates.ends))
    free_edges, held_edges, from_bends = np.zeros((3, len(number)))
    for sides in meeting:
        if len(sides) == 1:
            free_edges[sides[0][0]] += 1
        elif len(sides) == 2 and _runs_on(plates, sides, bends):
            number[number == number[sides[0][0]]] = number[sides[1][0]]
        else:
            for plate, _ in sides:
                held_edges[plate] += 1
                # A flat reaches to where it would meet the next one if the corner were sharp.
                from_bends[plate] += max(_corner(plates, other) for other, _ in sides if other != plate)
    widths, free, held = (
        np.bincount(number, each)[number] for each in (plates.widths + from_bends, free_edges, held_edges)
    )
    # With no edge held, a lone flat twists about its middle and a ring takes two half-waves.
    widths = np.where(held == 0, widths / 2, widths)
    terms = {id(laminate): laminate for laminate in plates.laminates}
    by_laminate = {key: _coefficients(laminate) for key, laminate in terms.items()}
    supported, outstand, shear = np.array([by_laminate[id(laminate)] for laminate in plates.laminates]).T
    return Panels(number, free > 0, np.where(free > 0, outstand, supported) / widths**2, shear / widths**2)


def _runs_on(plates: Plates, sides: list[tuple[int, int]], bends: list[bool]) -> bool:
    (one, its_side), (other, other_side) = sides
    if bends[one] != bends[other] and _corner(plates, one if bends[one] else other):
        return False
    turn = plates.curves[one].tangent(its_side) / plates.curves[other].tangent(other_side)
    return abs(cmath.phase(-turn if its_side == other_side else turn)) < _LEAST_FOLD


def _corner(plates: Plates, plate: int) -> float:
    """The radius of a tight bend that turns far enough to be a corner; zero for any other plate."""
    radius = float(plates.radii[plate])
    if radius > _WIDEST_BEND * plates.thicknesses[plate]:
        return 0.0
    centre = plates.curves[plate].centre
    same_arc = (
        curve for curve in plates.curves if curve.sweep and abs(curve.centre - centre) < 1e-6 * radius
    )
    return radius if sum(abs(curve.sweep) for curve in same_arc) >= _LEAST_FOLD else 0.0


def _coefficients(laminate: Laminate) -> tuple[float, float, float]:
    """b² times the buckling force: in compression with both edges held and with one free, and in shear."""
    D = laminate.D if laminate.is_symmetric else np.linalg.inv(laminate.compliance[3:, 3:])
    (D11, D12, _), (_, D22, _), (_, _, D66) = D.tolist()
    mean, twisting = math.sqrt(D11 * D22), D12 + 2 * D66
    k = twisting / mean
    if k <= 1:
        shear = 4 * (8.125 + 5.045 * k) * math.sqrt(mean * D22)
    else:
        shear = 4 * (11.71 + 1.46 / k**2) * math.sqrt(D22 * twisting)
    return 2 * math.pi**2 * (mean + twisting), 12 * D66, shear
