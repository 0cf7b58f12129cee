"""How far printed numbers may lie from those that were computed."""

from collections.abc import Sequence
from decimal import Decimal


def print_rounding(spellings: Sequence[str]) -> list[float]:
    """Half the last printed digit of each of some numbers that were printed alike.

    Spreadsheets and .s2k files drop trailing zeros, so that 5 beside 39.5773 stands for 5.0000. The format
    is therefore taken from the longest of the numbers: so many decimals, or so many significant digits.
    """
    numbers = [Decimal(spelling) for spelling in spellings]
    lasts = [int(number.as_tuple().exponent) for number in numbers]
    scientific = ["e" in spelling for spelling in spellings]
    finest = min((last for last, flag in zip(lasts, scientific, strict=True) if not flag), default=0)
    digits = {
        kind: max(
            (
                len(each.as_tuple().digits)
                for each, flag in zip(numbers, scientific, strict=True)
                if flag == kind
            ),
            default=1,
        )
        for kind in (False, True)
    }
    roundings = []
    for number, last, flag in zip(numbers, lasts, scientific, strict=True):
        significant = number.adjusted() + 1 - digits[flag]
        place = significant if flag else max(finest, significant) if number else finest
        # Whole numbers, and the likes of 1E-05, show no sign of having been rounded.
        exact = (digits[True] == 1 or not number) if flag else finest == 0
        roundings.append(0.0 if exact else 0.5 * 10.0 ** min(place, last))
    return roundings
