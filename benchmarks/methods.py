"""Time against p for each method, beside Algorithm 1. It writes methods.png in the working folder."""

from functools import partial

from coefficients import FAR, MOTZKIN
from flint import fmpz
from harness import APERY, coefficient, measure

import christol

LONGEST_SECONDS = 2.0
"""A method is followed to larger primes until it takes this long."""
METHODS = {
    "paper": "Algorithm 1",
    "dense": "dense",
    "slices": "slices",
    "walk": "walk",
    "giant": "giant steps",
}


def limited(formula: str, p: int, method: str) -> object:
    # The estimate for Algorithm 1 is a generous bound.
    with christol.limits(seconds=(500 if method == "paper" else 15) * LONGEST_SECONDS):
        return coefficient(formula, p, FAR, method)


def curve(formula: str, method: str, values: dict[int, object]) -> dict[int, float]:
    """Seconds for each prime. All methods must find the same `values`."""
    seconds, p = {}, 5
    while max(seconds.values(), default=0) < LONGEST_SECONDS:
        try:
            found = measure(partial(limited, formula, p, method))
        except christol.LimitError:
            break
        assert values.setdefault(p, found.result) == found.result
        seconds[p] = found.seconds
        p = next(
            q for q in range(p + 1 if p < 10 else p * (2 if p < 200 else 6), 12 * p) if fmpz(q).is_prime()
        )
    return seconds


def main() -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (name, formula) in zip(
        figure.subplots(1, 2, sharey=True), {"Motzkin": MOTZKIN, "Apéry": APERY}.items(), strict=True
    ):
        values: dict[int, object] = {}
        for method, label in METHODS.items():
            seconds = curve(formula, method, values)
            axes.loglog(list(seconds), list(seconds.values()), "o-", markersize=3, label=label)
        axes.set(title=f"{name} number of index $10^{{100}}$, mod p", xlabel="p")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("seconds")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    figure.savefig("methods.png", dpi=100)
    print("Wrote methods.png.")
