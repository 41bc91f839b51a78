"""The least index of a nonzero coefficient over a field that is not perfect, such as F_p(u).

There the Frobenius multiplies degrees by p at each digit, so columns grow out of reach. Rows do not: write the
section of a series as a sum of b g^p, for monomials b in the parameters with exponents below p. It vanishes at
an index exactly when every g does, and the rows of the g have smaller degrees.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from .._arithmetic.howell import Span
from .._arithmetic.polynomial import polynomial_ring
from .._arithmetic.rings import Array, Ring
from .representation import Representation


def _parts(field: Ring, rows: Array) -> Array:
    """The rows g such that each of `rows` is a multiple of the sum of b frobenius(g)."""
    ring, found = polynomial_ring(field, 1), [rows[:0]]
    for row in rows:
        whole = ring.from_terms({(field.prime * i,): entry for i, entry in enumerate(row) if entry})
        for _, part in whole.primitive().parts():
            found.append(field.zeros((1, len(row))))
            for (i,), entry in part.terms(1).items():
                found[-1][0, i] = entry
    return np.concatenate(found)


def _sections(field: Ring, rows: Array, matrices: Array) -> Iterator[Array]:
    for matrix in matrices:
        yield _parts(field, field.matmul(rows, matrix))


def _read(field: Ring, rows: Array, choices: Sequence[Array]) -> Array:
    """A basis of what the rows become on reading one digit from each stack of matrices."""
    for matrices in choices:
        rows = Span(field, np.concatenate(list(_sections(field, rows, matrices)))).rows
    return rows


def _attains(sequence: Representation, rows: Array, matrices: Array) -> bool:
    """Whether some word in the digits of `matrices` takes one of the rows to a nonzero coefficient."""
    field = sequence.ring
    span = Span(field, rows, lambda fresh: _sections(field, fresh, matrices))
    return bool((field.matmul(span.rows, sequence.output) != 0).any())


def _least_digits(sequence: Representation, known: list[int], later: int) -> list[int]:
    """Extend the digit tuples of the leading entries of the least index by one entry, before `later` more."""
    field, width, p = sequence.ring, sequence.dimension, sequence.ring.prime
    matrices = sequence.matrices.reshape(-1, p, p**later, width, width)
    low, known = [sequence.start[None]], list(known)
    while len(low) <= len(known) or not _attains(sequence, low[-1], matrices[0, 0]):
        if len(low) > len(known):
            known.append(0)
        low.append(_read(field, low[-1], [matrices[known[len(low) - 1]].reshape(-1, width, width)]))
    above: list[Array] = []
    for position in reversed(range(len(known))):
        allowed = matrices[known[position]]
        digit = next(
            digit
            for digit in range(p)
            if _attains(sequence, _read(field, low[position], [allowed[digit], *above]), matrices[0, 0])
        )
        above.insert(0, allowed[digit])
        known[position] = known[position] * p + digit
    return known


def least_nonzero(sequence: Representation) -> tuple[int, ...] | None:
    """The lexicographically least index with a nonzero coefficient, or None for the zero sequence."""
    if not sequence.dimension or not _attains(sequence, sequence.start[None], sequence.matrices):
        return None
    p, index = sequence.ring.prime, []
    known: list[int] = []
    for later in reversed(range(sequence.tracks)):
        known = _least_digits(sequence, known, later)
        index.append(sum(digits % p * p**position for position, digits in enumerate(known)))
    return tuple(index)
