"""Far coefficients modulo primes."""

import math
import random
import subprocess
import sys
import time
from functools import partial

from harness import APERY, Case, coefficient, flint_power, table

ROOK = "diag((1-x)*(1-y)*(1-z)/(1-2*(x+y+z)+3*(x*y+y*z+x*z)-4*x*y*z))"
QUARTER_PLANE = "diag((y^2-1)*(z^2-1)/(1-x*(y^2*z^2+y*z^2+y^2+z^2+y+1)))"
CATALAN = "y = 1 + t*y^2"
MOTZKIN = "y = 1 + t*y + t^2*y^2"
FAR = 10**100


def dense_equation(degree: int, heights: dict[str, int]) -> str:
    """A seeded equation with every monomial but the constant, and its root through 0."""
    generator, monomials = random.Random(0), [f"y^{j}" for j in range(degree + 1)]
    for name, height in heights.items():
        monomials = [f"{monomial}*{name}^{i}" for monomial in monomials for i in range(height + 1)]
    return f"root({' + '.join(f'{generator.randint(1, 999)}*{m}' for m in monomials[1:])} = 0, [0])"


def far(name: str, formula: str, modulus: int, target: str = "", index: object = FAR) -> Case:
    return Case(f"{name} mod {modulus}", partial(coefficient, formula, modulus, index), target)


def process_seconds(*commands: list[str]) -> list[float]:
    """The best time of each command. They take turns, so that a busy spell weighs on all alike."""
    best = [math.inf] * len(commands)
    for _ in range(15):
        for place, arguments in enumerate(commands):
            started = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
            best[place] = min(best[place], time.perf_counter() - started)
    return best


def main() -> None:
    found = table(
        [
            far("Apery", APERY, 61, "1/100 of FLINT's E^60"),
            far("Apery", APERY, 10007, "0.25 U, 300 MB"),
            far("Apery", APERY, 100003, "12 times mod 10007, 300 MB"),
            far("rook paths", ROOK, 10007, "0.25 U"),
            far("A151362", QUARTER_PLANE, 10007, "0.25 U"),
            far("Catalan", CATALAN, 1000003, "0.5 U"),
            far("Motzkin", MOTZKIN, 1000003, "0.5 U"),
            far("dense, degree 4, height 4", dense_equation(4, {"t": 4}), 10007, "0.5 U"),
            far(
                "dense quadratic, height (1,1)", dense_equation(2, {"s": 1, "t": 1}), 1009, "1 U", (FAR, FAR)
            ),
            *(
                far(f"Motzkin, index of {size} digits,", MOTZKIN, p, "linear", 7 ** int(size * 1.1833))
                for p in (2, 1009)
                for size in (1000, 10000, 100000)
            ),
        ]
    )
    apery = {p: found[f"Apery mod {p}"].seconds for p in (61, 10007, 100003)}
    baseline, small, main_job = process_seconds(
        ["-c", "import numpy, flint"],
        ["-m", "christol", "coeff", MOTZKIN, "10^100", "--mod", "7"],
        ["-m", "christol", "coeff", APERY, "10^100", "--mod", "10007"],
    )
    print(
        f"\n- FLINT's E^60 mod 61 takes {flint_power(61):.3g} s, {flint_power(61) / apery[61]:.0f} times Apery mod 61."
    )
    print(f"- Apery takes {apery[100003] / apery[10007]:.1f} times as long mod 100003 as mod 10007.")
    print(
        f"- A small job takes {small:.3f} s as a process, {small / baseline:.2f} times `import numpy, flint`."
    )
    print(f"- Apery mod 10007 takes {main_job:.2f} s as a process.")
