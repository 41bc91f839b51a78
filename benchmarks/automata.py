"""Automata, and proofs of congruences, modulo prime powers."""

from functools import partial

from harness import APERY, Case, coefficient, table

import christol

CATALAN = "ct(x+2+1/x, 1-x)"
MOTZKIN = "ct(x+1+1/x, 1-x^2)"


def states(formula: str, modulus: str, order: str) -> str:
    return f"{len(christol.series(formula, modulus).automaton(order=order))} states"


def attained(formula: str, modulus: str) -> str:
    return f"{len(christol.series(formula, modulus).residues().attained)} attained"


def frequency_of_one(formula: str, modulus: str) -> str:
    return f"1 has {christol.series(formula, modulus).frequencies()[1]}"


def comparison(left: str, right: str, modulus: str) -> str:
    index = christol.series(left, modulus).first_difference(right)
    return "equal" if index is None else f"differ at {index}"


def automaton(name: str, formula: str, modulus: str, target: str = "", order: str = "lsd") -> Case:
    return Case(f"{name} mod {modulus}, {order}", partial(states, formula, modulus, order), target)


def main() -> None:
    table(
        [
            automaton("Motzkin", MOTZKIN, "13^2", "0.13 s"),
            automaton("Catalan", CATALAN, "2^8", "0.067 s"),
            automaton("Motzkin", MOTZKIN, "2^8", "0.39 s"),
            automaton("Apery", APERY, "7^2", "0.75 s"),
            automaton("Apery", APERY, "11^2", "10 s"),
            automaton("Apery", APERY, "5^3", "10 s"),
            automaton("Catalan", CATALAN, "2^14", "30 s, 1 GB"),
            automaton("Catalan", CATALAN, "2^18", "600 s, 8 GB"),
            automaton("Catalan", CATALAN, "2^18", order="msd"),
            automaton("Catalan from its equation", "y = 1 + t*y^2", "2^14"),
            automaton("Motzkin", MOTZKIN, "37^2"),
            automaton("Delannoy array", "1/(1-x-y-x*y)", "3^3"),
            Case("residues of Catalan mod 2^14", partial(attained, CATALAN, "2^14")),
            Case("frequencies of Motzkin mod 37^2", partial(frequency_of_one, MOTZKIN, "37^2")),
            Case(
                "Apery, a(5n) against a(n) mod 5^3",
                partial(comparison, f"subsequence({APERY}, 5, 0)", APERY, "5^3"),
                "30 s",
            ),
            Case("Motzkin, index 10^100, mod 2^32", partial(coefficient, MOTZKIN, "2^32", 10**100), "10 s"),
        ]
    )
