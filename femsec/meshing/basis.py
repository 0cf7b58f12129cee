"""Hierarchical polynomials on the triangle (0, 0), (1, 0), (0, 1), whose places are complex: ξ + iη.

Those of one order come first among those of the next, so a solution of one order is also one of the next.
"""

from functools import cache

import numpy as np
from numpy.polynomial import Polynomial

from femsec.numerics.arrays import Complexes, Floats, Ints

CORNERS = np.array([0, 1, 1j])
# Side k faces corner k, and runs from its lower corner to its higher.
SIDES = np.array([[1, 2], [0, 2], [0, 1]])


def count(order: int) -> int:
    return (order + 1) * (order + 2) // 2


def side_functions(degree: int) -> slice:
    """The three functions of this degree that live on the sides."""
    return slice(count(degree - 1), count(degree - 1) + 3)


def values(order: int, places: Complexes) -> Floats:
    """(..., functions) at (...) places."""
    return np.asarray(_monomials(order, places) @ _coefficients(order)[0])


def table(order: int, places: Complexes) -> Floats:
    """(3, k, functions) at k places: the values, and their derivatives by ξ and η."""
    return np.asarray(_monomials(order, places) @ _coefficients(order))


def _monomials(order: int, places: Complexes) -> Floats:
    powers = np.empty((order + 1, 2, *places.shape))
    powers[0], powers[1:, 0], powers[1:, 1] = 1.0, places.real, places.imag
    powers = np.multiply.accumulate(powers)
    of_xi, of_eta = _exponents(order)
    products: Floats = powers[of_xi, 0] * powers[of_eta, 1]
    return products.transpose(*range(1, places.ndim + 1), 0)


@cache
def _exponents(order: int) -> Ints:
    return np.array([(i, j) for i in range(order + 1) for j in range(order + 1 - i)]).T


@cache
def _coefficients(order: int) -> Floats:
    """(3, monomials, functions): the corners'; then, by degree, one for each side and the rest inside."""
    # With η written as a high power of ξ, NumPy's polynomials of one variable multiply those of two.
    stride = order + 2
    xi, eta = Polynomial.basis(1), Polynomial.basis(stride)
    weights = [1 - xi - eta, xi, eta]
    along = [_gegenbauer(order - 2, weights[last] - weights[first]) for first, last in SIDES]
    upward = _gegenbauer(order - 3, 2 * eta - 1)
    functions = list(weights)
    for degree in range(2, order + 1):
        for (first, last), shapes in zip(SIDES, along, strict=True):
            functions.append(weights[first] * weights[last] * shapes[degree - 2])
        for k in range(degree - 2):
            functions.append(weights[0] * xi * eta * along[2][k] * upward[degree - 3 - k])
    terms = np.array([np.pad(each.coef, (0, stride**2 - len(each.coef))) for each in functions]).T
    i, j = _exponents(order)
    at = i + stride * j
    return np.array([terms[at], terms[at + 1] * (i[:, None] + 1), terms[at + stride] * (j[:, None] + 1)])


def _gegenbauer(highest: int, x: Polynomial) -> list[Polynomial]:
    """The derivatives of Legendre's polynomials, which keep a side's functions nearly orthogonal."""
    terms = [Polynomial([1.0]), 3 * x]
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


def off_corners(places: Complexes) -> Complexes:
    """A hair inside the triangle, since one in a cusp has no Jacobian at its tip."""
    return places + 1e-9 * ((1 + 1j) / 3 - places)


def clipped(places: Complexes) -> Complexes:
    """Places outside the triangle, brought onto its sides."""
    weights = np.maximum([1 - places.real - places.imag, places.real, places.imag], 0)
    return np.asarray((weights[1] + 1j * weights[2]) / weights.sum(axis=0))
