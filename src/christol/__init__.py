"""Algebraic power series, their diagonals and their products modulo primes and prime powers.

>>> import christol
>>> christol.series("diag(1/(1-x-y))", mod=7).terms(5)
[1, 2, 6, 6, 0]
"""

from ._automata.residues import ResidueSummary
from ._automaton import Automaton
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
from ._bounds import Bound, Bounds, NewtonPolytope
from ._cli.sweeps import sweep
from ._equation import Equation, GaloisGroup
from ._equations.errors import DegreeLimitError
from ._formula import ReadingWarning
from ._formula.catalogue import catalogue
from ._linear import LinearRepresentation
from ._pictures.picture import Picture
from ._series import Series, ct, series

__version__ = "0.1.0"

__all__ = [
    "AmbiguousRootError",
    "Automaton",
    "Bound",
    "Bounds",
    "ChristolError",
    "DegreeLimitError",
    "Equation",
    "FormulaError",
    "GaloisGroup",
    "InputError",
    "LimitError",
    "LinearRepresentation",
    "NewtonPolytope",
    "NotASeriesError",
    "NotIntegralError",
    "Picture",
    "ReadingWarning",
    "ResidueSummary",
    "Series",
    "UnsupportedError",
    "catalogue",
    "ct",
    "limits",
    "series",
    "sweep",
]
