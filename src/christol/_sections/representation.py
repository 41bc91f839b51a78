"""Linear representations: a start vector, a matrix for each digit, and an output form."""

from dataclasses import dataclass

from .._arithmetic.rings import Array, Ring


@dataclass(frozen=True, eq=False)
class Representation:
    """The sequence a(n) = start . c(n), where c(0) = output and c(p n + r) = matrices[r] . frobenius(c(n)).

    Entry v of c(n) is coefficient n of the v-th spanning series, so row v of `matrices[r]` writes the
    r-th section of that series in terms of them all. Over Z/p^k the Frobenius is the identity, and
    a(n) = start . matrices[r_0] ... matrices[r_l] . output, with r_0 the lowest digit of n.

    An index has `tracks` entries, and r numbers a digit tuple in base p, the first track most significant.
    High zeros do not change a(n). Until it is minimised, though, c(0) = matrices[0] . frobenius(c(0)) need
    only hold against the vectors that are reached from `start`.
    """

    ring: Ring
    tracks: int
    start: Array
    matrices: Array
    output: Array

    @property
    def dimension(self) -> int:
        return len(self.start)
