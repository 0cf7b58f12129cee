"""Arithmetic on named numbers, and chains of comparisons. Parsed here; nothing is run as code."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, NoReturn

from femsec import limits
from femsec.errors import InputError, suggestion

Lookup = Callable[[str], float]
_Node = Callable[[Lookup], float]

NUMBER = r"(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
NAME = r"[^\W\d]\w*"
# `centroid[0]` and `error.GJ` are single names: whoever looks them up takes them apart.
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>{NUMBER})|(?P<name>{NAME}(?:\.\w+|\[[0-9]+\])*)|(?P<sign>\*\*|[<>=]=|\S))"
)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "²": "^2", "³": "^3"}
)
_RELATIONS = {"<": "<=", "<=": "<=", ">": ">=", ">=": ">=", "==": "==", "=": "=="}
_SUMS = {"+": operator.add, "-": operator.sub}
_PRODUCTS = {"*": operator.mul, "/": operator.truediv}
_ONE_ARGUMENT: dict[str, Callable[..., float]] = {
    "abs": abs,
    "round": round,
    "sind": lambda angle: math.sin(math.radians(angle)),
    "cosd": lambda angle: math.cos(math.radians(angle)),
    "tand": lambda angle: math.tan(math.radians(angle)),
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log", "log10", "floor", "ceil")},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("radians", "degrees")},
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    **_ONE_ARGUMENT,
    "atan2": math.atan2,
    "hypot": math.hypot,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
}
CONSTANTS = {"pi": math.pi, "π": math.pi}


@dataclass(frozen=True)
class Expression:
    text: str
    names: tuple[str, ...]
    _root: _Node

    def evaluate(self, lookup: Lookup) -> float:
        """The value, with `lookup` giving each of `names`. Infinite only if it overflows or a name is."""
        try:
            value = self._root(lookup)
        except _Undefined as error:
            raise InputError(f"'{self.text}' {error}", "Check it, and the parameters in it.") from error
        if math.isnan(value):
            raise InputError(f"'{self.text}' has no defined value", "Check it, and the parameters in it.")
        return value


class Comparison(NamedTuple):
    left: Expression
    relation: str  # "<=", ">=" or "=="
    right: Expression


def plain_signs(text: str) -> str:
    """`text` with the signs that word processors put in (−, ×, ≤, ²) as a keyboard has them."""
    return text.translate(_TYPOGRAPHY)


@lru_cache(maxsize=4096)
def parse_expression(text: str) -> Expression:
    parser = _Parser(text)
    expression = parser.expression()
    parser.expect("")
    return expression


def parse_comparisons(text: str) -> tuple[Comparison, ...]:
    """The links of a chain such as `h/4 <= b <= h`."""
    parser = _Parser(text)
    comparisons: list[Comparison] = []
    left = parser.expression()
    while relation := parser.take(*_RELATIONS):
        comparisons.append(Comparison(left, _RELATIONS[relation], parser.expression()))
        left = comparisons[-1].right
    parser.expect("")
    if not comparisons:
        raise InputError(f"'{text}' compares nothing", "Write a limit with <= or >=, such as 'area <= 0.1'.")
    return tuple(comparisons)


class _Undefined(Exception):
    """An operation has no finite, real result."""


def _apply(function: Callable[..., float], *values: float) -> float:
    try:
        return float(function(*values))
    except ZeroDivisionError as error:
        raise _Undefined("divides by zero") from error
    except OverflowError as error:
        raise _Undefined("is too large: the limit on a number is 1.8e308") from error
    except ValueError as error:
        raise _Undefined("has no real value") from error


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class _Parser:
    def __init__(self, text: str) -> None:
        limits.EXPRESSION_LENGTH.check(len(text), "Split it over several parameters.")
        self.text = plain_signs(text).strip()
        matches = ((match.lastgroup or "", match) for match in _TOKEN.finditer(self.text))
        self.tokens = [_Token(kind, match[kind], match.start(kind)) for kind, match in matches]
        self.tokens.append(_Token("end", "", len(self.text)))
        self.position = 0
        self.depth = 0
        self.names: list[str] = []

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self, *signs: str) -> str:
        if self.next.text not in signs:
            return ""
        self.position += 1
        return self.tokens[self.position - 1].text

    def expect(self, sign: str) -> None:
        if self.next.text != sign:
            self.refuse()
        self.position += 1

    def refuse(self) -> NoReturn:
        found = f"has an unexpected '{self.next.text}'" if self.next.text else "ends too soon"
        remedy = (
            "Write a number with a unit, or arithmetic (+ - * / ^) on numbers and parameters, never both."
        )
        if self.next.text == ",":
            remedy = "Write decimals with a point, and leave thousands unmarked."
        raise InputError(f"'{self.text}' {found}", remedy)

    def expression(self) -> Expression:
        start, self.names = self.next.start, []
        root = self.sum()
        return Expression(self.text[start : self.next.start].strip(), tuple(dict.fromkeys(self.names)), root)

    def sum(self) -> _Node:
        return self.chain(_SUMS, lambda: self.chain(_PRODUCTS, self.signed))

    def chain(self, operations: dict[str, Callable[..., float]], operand: Callable[[], _Node]) -> _Node:
        first = operand()
        rest = []
        while sign := self.take(*operations):
            rest.append((operations[sign], operand()))

        def fold(lookup: Lookup) -> float:
            value = first(lookup)
            for operation, node in rest:
                value = _apply(operation, value, node(lookup))
            return value

        return fold if rest else first

    def signed(self) -> _Node:
        self.depth += 1
        limits.EXPRESSION_NESTING.check(self.depth, "Split it over several parameters.")
        sign = self.take("+", "-")
        node = self.signed() if sign else self.power()
        self.depth -= 1
        return (lambda lookup: -node(lookup)) if sign == "-" else node

    def power(self) -> _Node:
        base = self.atom()
        if not self.take("**", "^"):
            return base
        exponent = self.signed()
        return lambda lookup: _apply(math.pow, base(lookup), exponent(lookup))

    def atom(self) -> _Node:
        if self.take("("):
            inner = self.sum()
            self.expect(")")
            return inner
        kind, text, _ = self.next
        if kind not in ("number", "name"):
            self.refuse()
        self.position += 1
        if kind == "name" and self.take("("):
            return self.call(text)
        if kind == "number" or text in CONSTANTS:
            value = CONSTANTS.get(text) or float(text)
            return lambda lookup: value
        self.names.append(text)
        return lambda lookup: lookup(text)

    def call(self, name: str) -> _Node:
        if name not in _FUNCTIONS:
            raise InputError(
                f"'{self.text}' calls an unknown function '{name}'", suggestion(name, _FUNCTIONS)
            )
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.expect(")")
        needed = 1 if name in _ONE_ARGUMENT else 2 if name == "atan2" else len(arguments)
        if len(arguments) != needed:
            raise InputError(f"'{self.text}' gives {name} {len(arguments)} arguments", f"It takes {needed}.")
        return lambda lookup: _apply(_FUNCTIONS[name], *(argument(lookup) for argument in arguments))
