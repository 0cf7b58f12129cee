"""A model's parameters: resolved in the order of their dependence, and then used to read its numbers."""

import graphlib
import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from femsec.errors import InputError, located, suggestion
from femsec.model.expressions import CONSTANTS, NAME, parse_expression
from femsec.model.quantities import Kind, Quantity, parse_quantity
from femsec.units import Units

# Format 1 fixes this list, so that a new response never makes a stored model invalid. A parameter that has
# the name of any other response hides it.
_RESERVED = frozenset((
    "area", "mass_per_length", "centroid", "shear_centre", "stiffness", "elements", "error",
    "EA", "EIy", "EIz", "EIyz", "GJ", "ECw", "GAy", "GAz", "GAyz", "GDw",
    "Iy", "Iz", "Iyz", "J", "Cw", "Asy", "Asz", "Wel_y", "Wel_z", "Wpl_y", "Wpl_z",
    "mass", "frequency", "deflection", "failure_index", "safety_factor", "buckling_factor",
    "local_buckling_factor", "utilisation",
))  # fmt: skip


class Parameter(NamedTuple):
    """A number, or a text such as a lay-up code or the name of a material or a catalogue's row."""

    value: float | str
    quantity: Quantity | None = None


@dataclass
class Scope:
    """Reads numbers and names, and notes which parameters they depended on."""

    units: Units
    parameters: dict[str, Parameter]
    used: dict[str, Parameter] = field(default_factory=dict)

    def number(self, written: object, kind: Kind | None = None) -> float:
        if isinstance(written, str):
            value = self._from_text(written, kind)
        elif isinstance(written, (float, int, numbers.Real)) and not isinstance(written, bool):
            value = float(written) if abs(written) < 1e308 else math.inf  # type: ignore[operator]
        else:
            raise InputError(f"expected a number, not {described(written)}")
        if not math.isfinite(value):
            raise InputError(f"{described(written)} is not a finite number")
        return value

    def text(self, written: str) -> str:
        """`written`, or the value of the text parameter of that name."""
        if written not in self.parameters:
            return written
        value = self.used.setdefault(written, self.parameters[written]).value
        return value if isinstance(value, str) else written

    def lookup(self, name: str) -> float:
        if name not in self.parameters:
            raise InputError(f"unknown parameter '{name}'", suggestion(name, self.parameters))
        parameter = self.used.setdefault(name, self.parameters[name])
        if isinstance(parameter.value, str):
            try:
                # It was taken for a text because it doesn't read as a number: find out why.
                return self._from_text(parameter.value, None)
            except InputError as why:
                raise InputError(f"the parameter '{name}' is not a number: {why.cause}", why.remedy) from why
        return parameter.value

    def _from_text(self, text: str, kind: Kind | None) -> float:
        if quantity := parse_quantity(text):
            return quantity.value(self.units, kind)
        value = parse_expression(text).evaluate(self.lookup)
        # A parameter that stands alone keeps its unit, so "30 deg" is right for a rotation too.
        alone = self.parameters.get(text.strip())
        return alone.quantity.value(self.units, kind) if alone and alone.quantity else value


def resolve_parameters(written: Mapping[str, object], units: Units) -> dict[str, Parameter]:
    scope = Scope(units, {})
    needs = {name: _needs(name, value, written) for name, value in written.items()}
    try:
        order = list(graphlib.TopologicalSorter(needs).static_order()) if any(needs.values()) else list(needs)
    except graphlib.CycleError as error:
        circle = " -> ".join(reversed(error.args[1]))
        raise InputError(
            f"defined in a circle: {circle}", "Give one of them a number.", "parameters"
        ) from error
    for name in order:
        with located(f"parameters.{name}"):
            scope.parameters[name] = _resolve(written[name], written, scope)
    return {name: scope.parameters[name] for name in written}


def check_name(name: str) -> None:
    if name in _RESERVED:
        raise InputError(f"'{name}' is the name of a response", "Give the parameter another name.")
    if not re.fullmatch(NAME, name) or name in CONSTANTS:
        raise InputError(
            f"'{name}' can't name a parameter", "Use letters, digits and _, with a letter first; not pi."
        )


def described(value: object) -> str:
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge whole number"
    shown = (
        str(value).lower()
        if isinstance(value, bool)
        else repr(value)
        if isinstance(value, str)
        else str(value)
    )
    return shown if len(shown) <= 60 else f"{shown[:57]}..."


def _needs(name: str, value: object, written: Mapping[str, object]) -> list[str]:
    try:
        if not isinstance(value, str) or parse_quantity(value):
            return []
        names = parse_expression(value).names
    except InputError:
        return []
    return [other for other in names if other in written]


def _resolve(value: object, written: Mapping[str, object], scope: Scope) -> Parameter:
    if not isinstance(value, str):
        return Parameter(scope.number(value))
    if value in scope.parameters:
        return scope.parameters[value]
    try:
        quantity = parse_quantity(value)
        names = () if quantity else parse_expression(value).names
    except InputError:
        return Parameter(value)
    if any(name not in written for name in names):
        return Parameter(value)
    if quantity:
        _refuse_disguised_arithmetic(quantity, written)
    return Parameter(scope.number(value), quantity)


def _refuse_disguised_arithmetic(quantity: Quantity, written: Mapping[str, object]) -> None:
    """No key's dimension vouches for a parameter, so "2 t" for 2*t would pass as two tonnes."""
    for word in quantity.unit_words:
        is_density = word == "t" and quantity.dimension.length < -1
        if word in written and word not in ("m", "N", "s") and not is_density:
            remedy = (
                f"Write arithmetic with its signs and no units (2*{word}), or spell the unit out (tonne)."
            )
            raise InputError(f"'{word}' in '{quantity.text}' could be the parameter or a unit", remedy)
