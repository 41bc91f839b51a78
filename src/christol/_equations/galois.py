"""The order of the Galois group of Remark 5.3, which acts faithfully on the roots of the Ore equation."""

import math
from contextlib import suppress
from typing import NamedTuple

from .._arithmetic.quotient import Quotient
from .._base.errors import LimitError
from .coefficients import Dense
from .degree import FIRST_PLACES, Algebraicity
from .errors import DegreeLimitError
from .places import root_cycles
from .radicals import Radicals
from .triangular import splitting_field

PERMUTED_ROOTS = 40
"""Up to this degree, the group is compared with the symmetric group."""


class Group(NamedTuple):
    """`divisor` divides the order. If there is a `structure`, it is the order."""

    divisor: int
    structure: str | None = None


def galois_group(known: Algebraicity) -> Group:
    module, p = known.module, known.module.field.prime
    dimension = module.order
    if dimension < 2:
        return _cyclic(known.degree)
    if known.flag and known.flag.series:
        with suppress(LimitError):
            field = splitting_field(known.flag)
            torus = field.radicals.order(field.generators)
            if not field.steps:
                return Group(torus, "diagonal")
            return Group(field.degree, f"triangular, with a normal subgroup of order {p}^{len(field.steps)}")
    try:
        degree = divisor = known.degree
    except DegreeLimitError as error:
        degree, divisor = 0, error.multiple_of
    if degree in (1, 2):
        return _cyclic(degree)
    multiple = math.prod(p**dimension - p**i for i in range(dimension))
    if 0 < degree <= PERMUTED_ROOTS:
        multiple = math.gcd(multiple, math.factorial(degree))
        if multiple == math.factorial(degree) and _is_symmetric(known):
            return Group(multiple, f"the symmetric group on {degree} roots")
    for cycles in known.cycles([]):
        divisor = math.lcm(divisor, *(length for length, count in cycles.items() if count))
        if divisor == multiple:
            return Group(divisor, f"a subgroup of GL_{dimension}(F_{p})")
        # Dickson: a subgroup of GL_2 with an element of order p is triangular, or contains SL_2.
        if dimension == 2 and divisor % p == 0 and p * (p - 1) ** 2 % divisor:
            if isinstance(module.ring, Dense):
                count = _determinants(known)
                named = f"the matrices whose determinant lies in the subgroup of order {count}"
                return Group(p * (p * p - 1) * count, f"GL_2(F_{p})" if count == p - 1 else named)
            return Group(math.lcm(divisor, p * (p * p - 1)))
    return Group(divisor)


def _cyclic(order: int) -> Group:
    return Group(order, "cyclic" if order > 1 else "trivial")


def _is_symmetric(known: Algebraicity) -> bool:
    """A transitive group with a transposition and a cycle on all roots but one is the symmetric group."""
    module, degree = known.module, known.degree
    transposition = long_cycle = False
    with suppress(LimitError):
        count = FIRST_PLACES * degree if module.is_finite else 0
        for cycles in (
            root_cycles(known.minimal_polynomial, module.field, module.variables, count) if count else ()
        ):
            transposition |= [length for length in cycles if length % 2 == 0] == [2]
            long_cycle |= cycles == [1, degree - 1]
            if transposition and long_cycle:
                return True
    return False


def _determinants(known: Algebraicity) -> int:
    """The number of determinants in a group of dimension 2: the degree of the determinant of the solutions."""
    system = known.module.system
    (a, b), (c, d) = system.matrix
    multiplier = Quotient.of(system.scales[0] * system.scales[1], a * d - b * c)
    radicals = Radicals(system.ring.field.prime, [multiplier])
    return radicals.order([radicals.root(multiplier)])
