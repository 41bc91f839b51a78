"""Algorithm 1 of Adamczewski, Bostan and Caruso, as printed. It is the reference for the faster methods."""

import math
from collections.abc import Sequence
from itertools import zip_longest

from .._algebraic.cartier import section
from .._algebraic.series import ExactSeries
from .._arithmetic.integers import digits
from .._arithmetic.rings import Element
from .._base.limits import require
from .._base.progress import progress


def algorithm_1(series: ExactSeries, index: Sequence[int]) -> Element:
    """The coefficient at `index` of an algebraic series over F_p, in about p^(n+1) operations a digit."""
    ring, equation = series.ring, series.equation
    p = ring.field.prime
    tuples = list(zip_longest(*(digits(entry, p) for entry in index), fillvalue=0))  # step 1
    terms = min(
        math.prod(p * degree + 1 for degree in equation.degrees()),
        math.comb(p + len(equation), len(equation)),
    )
    require("seconds", min(terms, 10**100) * 3e-6 * len(tuples), "Algorithm 1")

    state = ring.y * equation.derivative(ring.variables)  # step 2
    power = equation ** (p - 1) if tuples else equation
    with progress("Algorithm 1", len(tuples), "digits") as advance:
        for digit in tuples:  # step 3
            state = section(state * power, digit)
            advance(1)
    return series.constant_term(state)  # steps 4 to 6
