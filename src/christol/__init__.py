"""Algebraic power series, their diagonals and their products modulo primes and prime powers.

>>> import christol
>>> christol.series("diag(1/(1-x-y))", mod=7).terms(5)
[1, 2, 6, 6, 0]
"""

from ._base.errors import (
    AmbiguousRootError,
    ChristolError,
    FormulaError,
    InputError,
    LimitError,
    NotASeriesError,
    NotIntegralError,
    UnsupportedError,
)
from ._base.limits import limits
from ._series import Series, series

__version__ = "0.1.0"

__all__ = [
    "AmbiguousRootError",
    "ChristolError",
    "FormulaError",
    "InputError",
    "LimitError",
    "NotASeriesError",
    "NotIntegralError",
    "Series",
    "UnsupportedError",
    "limits",
    "series",
]
