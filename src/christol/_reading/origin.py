"""The rational value of a term at the origin, where it shows on its face. It fixes the sign of a radical."""

from enum import Enum

from flint import fmpq

from .definition import Add, Constant, Multiply, Raise, Term, Variable

MOST_BITS = 10**5
"""A power with a longer value counts as unknown."""


class _Unknown(Enum):
    FINITE = "a value, though perhaps not a rational one"
    POLE = "perhaps no value"


def positive_root_at_origin(term: Term, index: int) -> fmpq | None:
    """The positive rational root of the term's value at the origin, if it can be seen to have one."""
    value = _value(Raise(term, Constant(1, index)))
    return value if isinstance(value, fmpq) and value > 0 else None


def _value(term: Term) -> fmpq | _Unknown:
    match term:
        case Constant(numerator, denominator):
            return fmpq(numerator, denominator)
        case Variable():
            return fmpq(0)
        case Add(parts) | Multiply(parts):
            values = [_value(part) for part in parts]
            known = [value for value in values if isinstance(value, fmpq)]
            if any(value is _Unknown.POLE for value in values):
                return _Unknown.POLE
            total = fmpq(isinstance(term, Multiply))
            for value in known:
                total = total * value if isinstance(term, Multiply) else total + value
            decided = len(known) == len(values) or (isinstance(term, Multiply) and total == 0)
            return total if decided else _Unknown.FINITE
        case Raise(base, exponent):
            inner = _value(base)
            return _power(inner, exponent) if isinstance(inner, fmpq) else inner
    return _Unknown.FINITE


def _power(base: fmpq, exponent: Constant) -> fmpq | _Unknown:
    if base == 0:
        return base if exponent.numerator > 0 else _Unknown.POLE
    index = exponent.denominator
    if base.height_bits() * max(abs(exponent.numerator), index) > MOST_BITS or (base < 0 and index % 2 == 0):
        return _Unknown.FINITE
    root = fmpq(abs(base.p).root(index), base.q.root(index)) * (1 if base > 0 else -1)
    return root**exponent.numerator if root**index == base else _Unknown.FINITE
