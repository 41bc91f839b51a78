"""The exact value of a tree of numbers, with its size checked before it is computed."""

import math

from flint import fmpq, fmpz

from .._base.errors import InputError
from .._base.limits import require
from .tree import Expression, Integer, Power, Product, Sum

FULL_SIZE_STEPS = 8
"""All the intermediate results together may be this many times as long as the longest number allowed."""


def constant(expression: Expression) -> fmpq | None:
    """The value of a tree with no names and only integer powers, and None for any other tree.

    >>> constant(Power(Integer(2), Integer(-3)))
    1/8
    """
    return _Evaluation().value(expression) if _is_numeric(expression) else None


def magnitude(number: fmpz) -> float:
    """The absolute value, or infinity near the end of the range of floats."""
    return abs(int(number)) if number.bit_length() < 990 else math.inf


def _is_numeric(node: Expression) -> bool:
    match node:
        case Sum(parts) | Product(parts):
            return all(map(_is_numeric, parts))
        case Power(base, exponent):
            return _is_numeric(base) and _is_numeric(exponent)
    return isinstance(node, Integer)


def _digits(value: fmpq) -> float:
    """The decimal logarithm of the height."""
    height = max(abs(value.p), value.q)
    shift = max(height.bit_length() - 53, 0)
    return math.log10(int(height >> shift)) + shift * math.log10(2)


class _Evaluation:
    def __init__(self) -> None:
        self.spent = 0.0

    def value(self, node: Expression) -> fmpq | None:
        if isinstance(node, Integer):
            return fmpq(node.value)
        if isinstance(node, Power):
            base, exponent = self.value(node.base), self.value(node.exponent)
            if base is None or exponent is None or exponent.q != 1:
                return None
            return self._power(base, exponent.p)
        assert isinstance(node, Sum | Product)
        values = []
        for part in node.terms if isinstance(node, Sum) else node.factors:
            if (value := self.value(part)) is None:
                return None
            values.append(value)
        if isinstance(node, Product):
            self._afford(sum(map(_digits, values)))
        else:
            self._afford(max(map(_digits, values)) + sum(_digits(fmpq(value.q)) for value in values))
        while len(values) > 1:  # in pairs, so that the cost stays near the size of the result
            pairs = zip(values[::2], values[1::2], strict=False)
            merged = [a + b if isinstance(node, Sum) else a * b for a, b in pairs]
            values = merged + values[2 * len(merged) :]
        return values[0]

    def _power(self, base: fmpq, exponent: fmpz) -> fmpq:
        if base == 0 and exponent < 0:
            raise InputError("the formula divides by zero")
        if base == 0 or abs(base) == 1:
            return base ** int(2 - exponent % 2) if exponent else fmpq(1)
        self._afford(_digits(base) * magnitude(exponent))
        return base ** int(exponent)

    def _afford(self, digits: float) -> None:
        self.spent += digits
        require("digits", max(digits, self.spent / FULL_SIZE_STEPS), "this number")
