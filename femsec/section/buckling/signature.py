"""The signature curve: the buckling factor against the half-wavelength, and which of its points governs."""

import itertools
import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from femsec.section.buckling.strips import Buckle, LoadedStrips, Strips

# A minimum; the flattest point of a stretch that falls without one; or the curve's end, at the span.
Kind: TypeAlias = Literal["minimum", "shoulder", "span"]

# Below this share of distortion a buckle is the beam's: the section moves as a whole.
_DISTORTED = 0.25
# Euler buckling falls at a slope of −2, and lateral buckling at −1 to −2.
_FLAT = -0.75


class Scan(NamedTuple):
    """The ratio of neighbouring half-wavelengths, and how many solutions then close in on a minimum."""

    step: float
    refinements: int


FINE, COARSE = Scan(1.25, 3), Scan(2.0, 1)


class Feature(NamedTuple):
    kind: Kind
    buckle: Buckle


@dataclass(frozen=True, eq=False)
class Signature:
    strips: Strips
    curve: tuple[Buckle, ...]
    # The local and distortional buckles, by rising half-wavelength.
    features: tuple[Feature, ...]
    # False where the curve has no such buckle, and `features` holds a point of its global branch.
    distinct: bool

    @property
    def governing(self) -> Feature | None:
        return min(self.features, key=lambda feature: feature.buckle.factor, default=None)

    @property
    def factor(self) -> float:
        return self.governing.buckle.factor if self.governing else math.inf


def half_wavelengths(shortest: float, longest: float, step: float) -> list[float]:
    shortest = min(shortest, longest / step**2)
    count = math.ceil(math.log(longest / shortest) / math.log(step) - 0.25)
    return [*(shortest * step**k for k in range(count)), longest]


def signature_of(
    strips: Strips, loaded: LoadedStrips, lengths: list[float], scan: Scan, guess: float
) -> Signature:
    curve: list[Buckle] = []
    for length in lengths:
        curve.append(loaded.buckle(length, _predicted(curve[-1], length) if curve else guess))
    # Where a narrow band is in compression, the first minimum is shorter than the plates' widths suggest.
    thinnest = float(strips.plates.thicknesses.min())
    while curve[0].slope > 0 and curve[0].half_wavelength > thinnest:
        curve.insert(0, loaded.buckle(curve[0].half_wavelength / scan.step, curve[0].factor / scan.step))
    curve = [buckle for buckle in curve if buckle.factor < math.inf]
    if not curve:
        return Signature(strips, (), (), True)
    curve = _with_hidden_turns(loaded, curve)
    minima = [
        Feature("minimum", _lowest_between(loaded, left, right, scan.refinements))
        for left, right in itertools.pairwise(curve)
        if left.slope < 0 <= right.slope
    ]
    if curve[0].slope > 0:
        minima.insert(0, Feature("minimum", curve[0]))
    others = [
        Feature("shoulder", _flattest(loaded, left, middle, right))
        for left, middle, right in zip(curve, curve[1:], curve[2:], strict=False)
        if max(left.slope, right.slope, _FLAT) <= middle.slope < 0
    ]
    if curve[-1].slope <= 0:
        others.append(Feature("span", curve[-1]))
    lowest = min((feature.buckle.factor for feature in minima), default=math.inf)
    features = minima + [
        each for each in others if each.buckle.factor < lowest and strips.distortion(each.buckle) > _DISTORTED
    ]
    distinct = bool(features)
    # An angle or a cruciform buckles its plates by twisting as a whole, on a plateau.
    features = features or [each for each in others if each.kind == "shoulder"] or others
    features.sort(key=lambda feature: feature.buckle.half_wavelength)
    points = {buckle.half_wavelength: buckle for buckle in [*curve, *(each.buckle for each in features)]}
    return Signature(strips, tuple(points[length] for length in sorted(points)), tuple(features), distinct)


def _predicted(near: Buckle, length: float) -> float:
    return float(0.9 * near.factor * (length / near.half_wavelength) ** max(-4.0, min(near.slope, 2.0)))


def _slopes(left: Buckle, right: Buckle) -> tuple[float, float, float]:
    """The slope a·t² + b·t + c of the cubic between two points, for t from 0 to 1."""
    mean = math.log(right.factor / left.factor) / math.log(right.half_wavelength / left.half_wavelength)
    return 3 * (left.slope + right.slope) - 6 * mean, 6 * mean - 4 * left.slope - 2 * right.slope, left.slope


def _between(loaded: LoadedStrips, left: Buckle, right: Buckle, share: float) -> Buckle:
    length = left.half_wavelength * (right.half_wavelength / left.half_wavelength) ** share
    return loaded.buckle(length, 0.95 * min(left.factor, right.factor))


def _with_hidden_turns(loaded: LoadedStrips, curve: list[Buckle]) -> list[Buckle]:
    """Adds a point wherever the cubic turns back and forth between two that slope the same way."""
    filled = curve[:1]
    for left, right in itertools.pairwise(curve):
        a, b, c = _slopes(left, right)
        if left.slope * right.slope > 0 and a * c > 0 and 0 < -b / (2 * a) < 1 and b * b > 4 * a * c:
            middle = _between(loaded, left, right, -b / (2 * a))
            filled += [middle] if middle.factor < math.inf else []
        filled.append(right)
    return filled


def _lowest_between(loaded: LoadedStrips, left: Buckle, right: Buckle, refinements: int) -> Buckle:
    lowest = min(left, right, key=lambda buckle: buckle.factor)
    for _ in range(refinements):
        a, b, c = _slopes(left, right)
        share = -2 * c / (b + math.sqrt(max(b * b - 4 * a * c, 0.0)) or 1.0)
        middle = _between(loaded, left, right, min(max(share, 1e-3), 1 - 1e-3))
        lowest = min(lowest, middle, key=lambda buckle: buckle.factor)
        if abs(middle.slope) < 1e-4:
            break
        left, right = (middle, right) if middle.slope < 0 else (left, middle)
    return lowest


def _flattest(loaded: LoadedStrips, left: Buckle, middle: Buckle, right: Buckle) -> Buckle:
    """At the top of a parabola through three slopes, so that it moves smoothly with the design."""
    before, after = (math.log(each.half_wavelength / middle.half_wavelength) for each in (left, right))
    rise, fall = (left.slope - middle.slope) / before, (right.slope - middle.slope) / after
    shift = (rise * after - fall * before) / (2 * (rise - fall)) if rise > fall else 0.0
    found = loaded.buckle(middle.half_wavelength * math.exp(shift), 0.9 * middle.factor)
    return found if found.factor < math.inf else middle
