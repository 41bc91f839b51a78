"""Helpers that several test modules share."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"


def shared_rows(name):
    """The rows of a file of known answers kept beside the repository, or none where it is absent."""
    path = SHARED_DATA / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else []


def written(terms, names):
    """A dictionary from exponents to coefficients as a formula."""
    monomials = (
        "*".join([f"({c})", *(f"{x}^{k}" for x, k in zip(names, e, strict=True))]) for e, c in terms.items()
    )
    return "(" + (" + ".join(monomials) or "0") + ")"


def random_terms(rng, variables, degree, count, size=5):
    """A sparse polynomial with no constant term, as a dictionary."""
    exponents = [tuple(rng.randint(0, degree) for _ in range(variables)) for _ in range(count)]
    return {e: rng.choice([-1, 1]) * rng.randint(1, size) for e in exponents if any(e)}


def plain_product(left, right, order):
    """The product of two dictionaries, below a total degree."""
    product = {}
    for e, a in left.items():
        for f, b in right.items():
            if sum(e) + sum(f) < order:
                key = tuple(map(sum, zip(e, f, strict=True)))
                product[key] = product.get(key, 0) + a * b
    return {e: c for e, c in product.items() if c}


def plain_fixed_point(terms, order):
    """The solution of y = terms(t, y), by iteration; every term has a factor t, or y^2."""
    variables = len(next(iter(terms))) - 1
    solution = {}
    for _ in range(order):
        powers = [{(0,) * variables: 1}]
        for _ in range(max(e[-1] for e in terms)):
            powers.append(plain_product(powers[-1], solution, order))
        solution = {}
        for e, c in terms.items():
            for key, value in plain_product({e[:-1]: c}, powers[e[-1]], order).items():
                solution[key] = solution.get(key, 0) + value
    return solution


def random_fixed_point(rng, variables, degree=2, count=5):
    """Terms for `plain_fixed_point`, and the formula of their solution."""
    names = [f"t{i + 1}" for i in range(variables)]
    terms = random_terms(rng, variables + 1, degree, count)
    terms.pop((0,) * variables + (1,), None)
    terms[(0,) * variables + (2,)] = rng.randint(1, 3)
    terms[(1,) + (0,) * variables] = rng.randint(1, 3)
    return terms, f"root(y = {written(terms, [*names, 'y'])}, [0])"


def run_command(capsys, *arguments):
    """The exit status, standard output and standard error of the command, run in this process."""
    from christol._cli.main import main

    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()
