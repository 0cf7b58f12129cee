"""Numbers written with a unit, such as "210 GPa", converted to the model's system."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from femsec import limits
from femsec.errors import InputError
from femsec.model.expressions import NUMBER, plain_signs
from femsec.units import Dimension, Units

_QUANTITY = re.compile(rf"([-+]?(?>{NUMBER}))\s*(?:1(?=/))?((?:/\s*(?:°|deg[CF]|K$)|[^\W\d]|[°%]).*)")
_FACTOR = re.compile(r"\s*([*/.-]?)\s*([^\W\d⁴⁶]+|°[CF]?|%)(?:\s*(?:\^|\*\*)\s*(-?[0-9])|([1-9⁴⁶]))?")
_SPELLINGS = {
    **dict.fromkeys(("degC", "°C", "C"), "delta_degC"),
    **dict.fromkeys(("degF", "°F", "F"), "delta_degF"),
    "°": "degree",
    "%": "percent",
    "mil": "thou",
    "Nm": "N*m",
    "Nmm": "N*mm",
    "kNm": "kN*m",
    "MNm": "MN*m",
    "Msi": "Mpsi",
    "msi": "Mpsi",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "pcf": "lb/ft**3",
    "tonf": "force_metric_ton",
}


class Kind(NamedTuple):
    """What a key measures. `angle` says how it counts turning: an Angle in degrees, a Frequency in cycles."""

    name: str
    dimension: Dimension
    angle: Literal["degrees", "radians", "cycles", ""] = ""


@dataclass(frozen=True)
class Quantity:
    text: str
    si_value: float
    dimension: Dimension
    radians: int  # the power of the angle in its unit
    unit_words: tuple[str, ...]

    def value(self, units: Units, kind: Kind | None) -> float:
        """As a plain number. With no `kind` to go by, an angle is in degrees and a rate of turning in Hz."""
        if kind is None:
            angular = {Dimension(): "degrees", Dimension(time=-1): "cycles"}
            angle = angular.get(self.dimension, "") if self.radians == 1 else ""
        else:
            self._check(units, kind)
            angle = kind.angle
        per_radian = {"degrees": 180 / math.pi, "cycles": 0.5 / math.pi}.get(angle, 1.0)
        return self.si_value * per_radian**self.radians / units.in_si(*self.dimension[:2])

    def _check(self, units: Units, kind: Kind) -> None:
        # A rotational stiffness may be written per radian or per degree.
        turns_fit = self.radians == 0 or (self.radians == 1 if kind.angle else self.radians == -1)
        is_bare_ratio = kind.angle and self.dimension == Dimension() and self.radians == 0
        if self.dimension != kind.dimension or not turns_fit or is_bare_ratio:
            plain = units.label(*kind.dimension[:3]) or kind.angle
            remedy = f"Give it a unit of that kind, or write a plain number{f' in {plain}' if plain else ''}."
            if {"lb", "kg", "t"} & set(self.unit_words):
                remedy += " lb, kg and t are masses; lbf, kgf and tonf are forces."
            raise InputError(
                f"'{self.text}' is not {kind.name}", f"{remedy} Arithmetic needs its signs: 2*t."
            )


@lru_cache(maxsize=4096)
def parse_quantity(text: str) -> Quantity | None:
    """None where `text` isn't a number followed by a unit, and so may be arithmetic."""
    limits.EXPRESSION_LENGTH.check(len(text))
    match = _QUANTITY.fullmatch(plain_signs(text).strip())
    factors = _unit_factors(match[2]) if match else None
    if not match or not factors:
        return None
    value, powers = float(match[1]), dict.fromkeys(("gram", "meter", "second", "kelvin", "radian"), 0)
    for word, power in factors:
        size, base_powers = _base_units(word, text)
        if not set(base_powers) <= set(powers):
            raise InputError(f"'{word}' in '{text}' is not a mechanical unit", "Check its spelling and case.")
        value *= size**power
        for base, base_power in base_powers.items():
            powers[base] += round(base_power * power)
    mass = powers["gram"]
    dimension = Dimension(mass, powers["meter"] - mass, powers["second"] + 2 * mass, powers["kelvin"])
    return Quantity(
        text, value / 1000.0**mass, dimension, powers["radian"], tuple(word for word, _ in factors)
    )


def _unit_factors(unit: str) -> list[tuple[str, int]] | None:
    """Pint would work out any arithmetic in a unit, however long it took, so it sees single words only."""
    factors: list[tuple[str, int]] = []
    position = 0
    while position < len(unit):
        match = _FACTOR.match(unit, position)
        if not match or len(factors) == 6:
            return None
        power = int(match[3] or (match[4] or "1").replace("⁴", "4").replace("⁶", "6"))
        factors.append((match[2], -power if match[1] == "/" else power))
        position = match.end()
    return factors


def _base_units(word: str, text: str) -> tuple[float, dict[str, float]]:
    import pint

    if word in ("ton", "tons"):
        raise InputError(
            f"the ton in '{text}' is ambiguous", "Write tonne, short_ton or long_ton; tonf for a force."
        )
    try:
        size, base = _registry().get_root_units(_SPELLINGS.get(word, word))
    except (pint.PintError, ValueError) as error:
        remedy = "Check its spelling and case. Arithmetic needs its signs (2*t), and takes no units."
        raise InputError(f"'{word}' in '{text}' is not a unit", remedy) from error
    if size is None or not 1e-15 < abs(size) < 1e18:
        raise InputError(f"'{word}' in '{text}' is not a unit of structures", "Check its spelling and case.")
    return float(size), dict(pint.util.to_units_container(base))  # type: ignore[arg-type]


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
