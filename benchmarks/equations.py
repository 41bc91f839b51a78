"""Ore equations, degrees and minimal polynomials of diagonals."""

from collections.abc import Sequence
from functools import partial

from flint import fmpz
from harness import APERY, Case, table

import christol

SPORADIC = (
    *("franel", "sporadic_b", "sporadic_c", "apery2", "sporadic_e", "sporadic_f", "almkvist_zudilin"),
    *("sporadic_eta", "domb", "sporadic_epsilon", "sporadic_zeta", "apery"),
    *("sporadic_s7", "sporadic_s10", "sporadic_s18"),
)
QUARTIC = "diag(1/(1-x-y-x^2*y^3-x^3))"


def primes(first: int, last: int) -> list[int]:
    return [p for p in range(first, last + 1) if fmpz(p).is_prime()]


def equations(formulas: Sequence[str], moduli: Sequence[int], minimal: bool = False) -> str:
    """The Ore equation and the degree of each series mod each prime, and the minimal polynomial if asked."""
    orders, degrees = [], []
    for formula in formulas:
        for p in moduli:
            f = christol.series(formula, p)
            orders.append(f.equation().order)
            degrees.append(f.equation(minimal=True).degree if minimal else f.degree())
    most = "up to " if len(orders) > 1 else ""
    return f"order {most}{max(orders)}, degree {most}{max(degrees)}"


def degree(formula: str, p: int) -> str:
    f = christol.series(formula, p)
    return f"degree {f.degree()}, group of order {f.galois_group().order}"


def main() -> None:
    table(
        [
            Case(
                "Apery, all primes from 5 to 200", partial(equations, [APERY], primes(5, 200), True), "30 s"
            ),
            Case("Apery mod 1009", partial(equations, [APERY], [1009], True), "10 s"),
            Case(
                "rook paths, all primes to 31",
                partial(equations, ["rook3d"], primes(2, 31), True),
                "10 s each",
            ),
            *(
                Case(f"A151362 mod {p}", partial(equations, ["A151362"], [p], True), "60 s")
                for p in (3, 5, 7)
            ),
            Case("15 sporadic sequences mod 101", partial(equations, SPORADIC, [101], True), "60 s"),
            Case("rook paths mod 307", partial(equations, ["rook3d"], [307])),
            Case("rook paths mod 1009, without an equation", partial(degree, "rook3d", 1009)),
            Case("A151362 mod 101, without an equation", partial(degree, "A151362", 101)),
            Case("a quartic diagonal mod 1009, without an Ore equation", partial(degree, QUARTIC, 1009)),
        ]
    )
