"""The definitions that operations make of their operands. Formulas and the Python methods both come here."""

from collections.abc import Sequence

from flint import fmpz_mat

from .._base.errors import InputError
from .._sections.index_map import IndexMap
from .definition import Definition, Reindex


def diagonal(series: Definition, directions: Sequence[Sequence[int]] = ()) -> Definition:
    """The sum over k of a(k_1 g_1 + k_2 g_2 + ...) x^k for the directions g; by default, the main diagonal."""
    count = len(series.variables)
    rows = tuple(map(tuple, directions)) or ((1,) * count,)
    require_vectors(rows, series, "direction")
    if any(entry < 0 for row in rows for entry in row):
        raise InputError(
            "the directions of a diagonal have no negative entry; for a general lattice, use restrict"
        )
    if fmpz_mat([list(row) for row in rows]).rank() < len(rows):
        raise InputError("the directions of a diagonal must be nonzero and linearly independent")
    return Definition.anonymous(Reindex(series, IndexMap(rows, (0,) * count)), len(rows))


def require_vectors(vectors: Sequence[Sequence[int]], series: Definition, role: str) -> None:
    for vector in vectors:
        if len(vector) != len(series.variables):
            raise InputError(
                f"each {role} needs one entry for each variable ({', '.join(series.variables)}), "
                f"but one has {len(vector)}"
            )
