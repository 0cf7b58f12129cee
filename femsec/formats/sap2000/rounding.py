"""How far printed numbers may lie from those that were computed."""

from collections.abc import Sequence

import numpy as np

from femsec.numerics.arrays import Floats


def print_rounding(spellings: Sequence[str]) -> Floats:
    """Half the last printed digit of each of some numbers that were printed alike.

    Spreadsheets and .s2k files drop trailing zeros, so that 5 beside 39.5773 stands for 5.0000. The format
    is therefore taken from the longest of the numbers: so many decimals, or so many significant digits.
    """
    last, digits, has_exponent = np.array([_digits(spelling) for spelling in spellings]).T
    scientific = has_exponent == 1
    finest = last[~scientific].min(initial=0)
    most = np.where(scientific, digits[scientific].max(initial=0), digits[~scientific].max(initial=0))
    significant = last + digits - most
    place = np.where(scientific, significant, np.where(digits > 0, np.maximum(finest, significant), finest))
    # Whole numbers, and the likes of 1E-05, show no sign of having been rounded.
    exact = np.where(scientific, (most <= 1) | (digits == 0), finest == 0)
    return np.where(exact, 0.0, 0.5 * 10.0 ** np.clip(place, -300, 300))


def _digits(spelling: str) -> tuple[int, int, bool]:
    """The power of ten of the last digit, how many are significant, and whether there is an exponent."""
    mantissa, _, exponent = spelling.partition("e")
    whole, _, fraction = mantissa.partition(".")
    return int(exponent or 0) - len(fraction), len((whole + fraction).lstrip("+-0")), bool(exponent)
