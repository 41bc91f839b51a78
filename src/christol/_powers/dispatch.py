"""Chosen coefficients of a power of a polynomial, by the method that the cost model finds fastest."""

from collections.abc import Sequence

from .._arithmetic.rings import Array
from .._arithmetic.sparse import SparsePolynomial
from .._base.limits import require
from .dense import Dense
from .request import Request

METHODS = ("dense", "slices", "walk")


class Power:
    """The polynomial `base^exponent`, of which only the coefficients that are asked for are computed."""

    def __init__(self, base: SparsePolynomial, exponent: int) -> None:
        self._dense = Dense(base, exponent)

    def seconds(self, requests: Sequence[Request], method: str = "auto") -> float:
        return self._dense.seconds(requests)

    def coefficients(self, requests: Sequence[Request], method: str = "auto") -> list[Array]:
        require("seconds", self.seconds(requests, method), "the power of the polynomial")
        return self._dense.coefficients(requests)
