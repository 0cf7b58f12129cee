"""The places along a beam at which results are given, and the search for peaks between them."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femsec.beam.element import Reference
from femsec.beam.fields import FORCE, Fields
from femsec.beam.mesh import jumps, nearest
from femsec.beam.problem import MY, MZ, SAME_PLACE, UY, UZ, Beam
from femsec.numerics.arrays import Bools, Floats

DEFLECTION = (UY, UZ)
_PER_SPAN = 20
_MANY_SPANS = 20
_SAMPLES = 32
# A station within this share of a span from a crest has the crest's value to six digits.
_BESIDE_A_CREST = 3e-4


class Stations(NamedTuple):
    """Ascending. A place where a result may jump stands twice: first for its left side."""

    x: Floats
    left: Bools


def span_ends(beam: Beam, directions: Iterable[int] = DEFLECTION) -> list[float]:
    """The ends, and the supports that hold the beam in any of these directions."""
    held = [each.x for each in beam.supports if set(directions) & {*each.fixed, *each.springs}]
    return sorted({0.0, beam.length, *held})


def stations_of(beam: Beam, keys: Floats, states: Iterable[Fields] = (), fewest: int = 0) -> Stations:
    """The key places, the middle, twenty to a span, and the states' peaks and boundary layers."""
    length, ends = beam.length, span_ends(beam)
    wanted = [length / 2, *(x for segment in beam.segments for x in segment.samples)]
    nodes, crests = [], []
    for fields in states:
        nodes.append(fields.mesh.nodes)
        for channels in (DEFLECTION, (FORCE.start + MY,), (FORCE.start + MZ,)):
            where, _, is_crest = peaks(fields, channels)
            crests += where[is_crest].tolist()
    count = _PER_SPAN if len(ends) <= _MANY_SPANS else _PER_SPAN // 2
    count *= max(math.ceil(fewest / count / (len(ends) - 1)), 1)
    even = [first + (last - first) * np.arange(count) / count for first, last in pairwise(ends)]
    places = _joined(keys, np.concatenate([wanted, *even]), SAME_PLACE * length)
    if crests:
        places = _joined(places, np.array(crests), _BESIDE_A_CREST * length / len(ends))
    if nodes and beam.refine:
        places = _joined(places, np.concatenate(nodes), SAME_PLACE * length)
    twice = np.zeros(len(places), dtype=bool)
    twice[nearest(places, keys[nearest(keys, np.array(jumps(beam)))])] = True
    twice[[0, -1]] = False
    x = np.repeat(places, 1 + twice)
    return Stations(x, np.append(x[1:] == x[:-1], True))


def _joined(places: Floats, offered: Floats, gap: float) -> Floats:
    offered = np.sort(offered[np.abs(places[nearest(places, offered)] - offered) > gap])
    if not offered.size:
        return places
    return np.sort(np.concatenate([places, offered[:1], offered[1:][offered[1:] - offered[:-1] > gap]]))


@cache
def _sampling(element: Reference) -> Floats:
    return element.interpolation(np.linspace(0, 1, _SAMPLES + 1))


def peaks(fields: Fields, channels: tuple[int, ...]) -> tuple[Floats, Floats, Bools]:
    """For each state: where the channels' magnitude is greatest, its value, and whether that is a crest."""
    mesh = fields.mesh
    picked = fields.values[:, :, channels].transpose(3, 2, 0, 1)
    squares = ((picked @ _sampling(mesh.element).T) ** 2).sum(axis=1)
    where, greatest, is_crest = (
        np.zeros(len(squares)),
        np.zeros(len(squares)),
        np.zeros(len(squares), dtype=bool),
    )
    for state, sampled in enumerate(squares):
        highest = divmod(int(sampled.argmax()), _SAMPLES + 1)
        # A crest just beside a node may lie in either element.
        beside = {0: (highest[0] - 1, _SAMPLES), _SAMPLES: (highest[0] + 1, 0)}.get(highest[1])
        trials = [highest, beside] if beside and 0 <= beside[0] < len(sampled) else [highest]
        value, element, place, crest = max(_summit(sampled[e], i, e) for e, i in trials)
        where[state] = mesh.nodes[element] + mesh.lengths[element] * place / _SAMPLES
        greatest[state], is_crest[state] = value, crest
    return where, greatest, is_crest


def _summit(squares: Floats, index: int, element: int) -> tuple[float, int, float, bool]:
    """By a parabola through three samples."""
    middle = min(max(index, 1), _SAMPLES - 1)
    before, at, after = np.sqrt(squares[middle - 1 : middle + 2]).tolist()
    slope, bend = (after - before) / 2, before - 2 * at + after
    if bend < -1e-9 * at and abs(slope) < -bend:
        return at - slope**2 / (2 * bend), element, middle - slope / bend, True
    return math.sqrt(squares[index]), element, index, False
