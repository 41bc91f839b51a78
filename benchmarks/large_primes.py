"""Primes from 10^6 to 10^12, their squares, and many terms at once."""

import random
from functools import partial

from coefficients import CATALAN, FAR, MOTZKIN, far
from harness import APERY, Case, coefficient, table

import christol

DELANNOY = "root((1-6*t+t^2)*y^2 = 1, [1])"
FRANEL = "diag(1/(1-x-y-z+4*x*y*z))"
PRIMES = {"10^7+19": 10**7 + 19, "10^9+7": 10**9 + 7, "10^12+39": 10**12 + 39}


def near_10_18(name: str, formula: str, prime: str, target: str = "") -> Case:
    """The low digits of the index are near p/3, where no sequence here vanishes for a trivial reason."""
    p, index, place = PRIMES[prime], 0, 1
    while place * p < 10**18:
        index, place = index + place * (p // 3 + 12345), place * p
    index += place * min(10**18 // place, p * 9 // 20)
    return Case(f"{name} near 10^18 mod {prime}", partial(coefficient, formula, p, index), target)


def many_indices(formula: str, modulus: int, count: int) -> int:
    generator = random.Random(0)
    return len(christol.series(formula, modulus).coefficients(generator.randrange(FAR) for _ in range(count)))


def first_terms(formula: str, modulus: int, count: int) -> int:
    return len(christol.series(formula, modulus).array(count))


def main() -> None:
    equations = {"Catalan": CATALAN, "Motzkin": MOTZKIN, "Delannoy": DELANNOY}
    targets = {"10^7+19": "", "10^9+7": "1 U", "10^12+39": "30 U"}
    found = table(
        [
            far("Apery", APERY, 1000003, "2 U"),
            *(near_10_18(*item, *goal) for item in equations.items() for goal in targets.items()),
            near_10_18("Franel", FRANEL, "10^9+7", "30 U"),
            Case("Motzkin at 10^4 mod 10^12+39", partial(coefficient, MOTZKIN, PRIMES["10^12+39"], 10**4)),
            Case("Apery at 10^4 mod 10^12+39", partial(coefficient, APERY, PRIMES["10^12+39"], 10**4)),
            Case("Fibonacci mod 10^20", partial(coefficient, "t/(1-t-t^2)", 10**20, FAR)),
            Case("Apery mod 101^2", partial(coefficient, APERY, 101**2, FAR), "1 U"),
            Case("Apery mod 1009^2", partial(coefficient, APERY, 1009**2, FAR), "10 U"),
            Case("Apery mod 1009 at 1000 indices", partial(many_indices, APERY, 1009, 1000)),
            Case("10^7 Motzkin numbers mod 8", partial(first_terms, MOTZKIN, 8, 10**7), "0.25 U"),
            Case("10^7 Apery numbers mod 25", partial(first_terms, APERY, 25, 10**7), "0.25 U"),
        ]
    )
    print()
    for name in equations:
        low, high = (found[f"{name} near 10^18 mod {prime}"].seconds for prime in ("10^7+19", "10^9+7"))
        print(f"- {name} takes {high / low:.1f} times as long mod 10^9+7 as mod 10^7+19; the target is 16.")
