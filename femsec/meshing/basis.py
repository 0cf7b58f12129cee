"""Hierarchical polynomials on the triangle (0, 0), (1, 0), (0, 1), whose places are complex: ξ + iη.

Those of one order come first among those of the next, so a solution of one order is also one of the next.
"""

from functools import cache
from typing import Any

import numpy as np

from femsec.numerics.arrays import Complexes, Floats, Ints

CORNERS = np.array([0, 1, 1j])
# Side k faces corner k, and runs from its lower corner to its higher.
SIDES = np.array([[1, 2], [0, 2], [0, 1]])
_STEP = 1e-30


def count(order: int) -> int:
    return (order + 1) * (order + 2) // 2


def side_functions(degree: int) -> slice:
    """The three functions of this degree that live on the sides."""
    return slice(count(degree - 1), count(degree - 1) + 3)


def values(order: int, places: Complexes) -> Floats:
    """(..., functions) at (...) places."""
    return np.asarray(_polynomials(order, places.real, places.imag))


def table(order: int, places: Complexes) -> Floats:
    """(3, ..., functions): the values, and their derivatives by ξ and η."""
    # A complex step differentiates a polynomial exactly.
    by_xi = _polynomials(order, places.real + 1j * _STEP, places.imag + 0j)
    by_eta = _polynomials(order, places.real + 0j, places.imag + 1j * _STEP)
    return np.array([by_xi.real, by_xi.imag / _STEP, by_eta.imag / _STEP])


def _polynomials(order: int, xi: Any, eta: Any) -> Any:
    """The corners' three; then, degree by degree, one for each side and degree − 2 for the inside."""
    weights = [1 - xi - eta, xi, eta]
    along = [_gegenbauer(order - 2, weights[last] - weights[first]) for first, last in SIDES]
    upward = _gegenbauer(order - 3, 2 * eta - 1)
    functions = list(weights)
    for degree in range(2, order + 1):
        for (first, last), shapes in zip(SIDES, along, strict=True):
            functions.append(weights[first] * weights[last] * shapes[degree - 2])
        for k in range(degree - 2):
            functions.append(weights[0] * xi * eta * along[2][k] * upward[degree - 3 - k])
    return np.stack(functions, axis=-1)


def _gegenbauer(highest: int, x: Any) -> list[Any]:
    """The derivatives of Legendre's polynomials, which keep a side's functions nearly orthogonal."""
    terms = [1.0, 3 * x]
    for n in range(2, highest + 1):
        terms.append(((2 * n + 1) * x * terms[-1] - (n + 1) * terms[-2]) / n)
    return terms


@cache
def lattice(divisions: int) -> tuple[Complexes, Ints]:
    """Evenly spaced places, and the small anticlockwise triangles between them."""
    steps = [(i, j) for j in range(divisions + 1) for i in range(divisions + 1 - j)]
    at = {step: number for number, step in enumerate(steps)}
    upright = [(at[i, j], at[i + 1, j], at[i, j + 1]) for i, j in steps if i + j < divisions]
    inverted = [(at[i + 1, j], at[i + 1, j + 1], at[i, j + 1]) for i, j in steps if i + j < divisions - 1]
    return np.array([complex(*step) for step in steps]) / divisions, np.array(upright + inverted)


@cache
def lattice_table(order: int, divisions: int) -> Floats:
    return table(order, lattice(divisions)[0])


def clipped(places: Complexes) -> Complexes:
    """Places outside the triangle, brought onto its sides."""
    weights = np.maximum([1 - places.real - places.imag, places.real, places.imag], 0)
    return np.asarray((weights[1] + 1j * weights[2]) / weights.sum(axis=0))
