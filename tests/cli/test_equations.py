"""The commands for equations, and equations as text."""

import json

import pytest
from support import run_command

import christol
from christol import series


def test_equation_as_text_latex_and_json(capsys):
    arguments = ["equation", "motzkin", "--mod", 2]
    assert run_command(capsys, *arguments) == (0, "(1 + t)*y + y^2 + t^4*y^4\n", "")
    assert (
        run_command(capsys, *arguments, "--latex")[1] == "\\left(1 + t\\right) y + y^{2} + t^{4} y^{4} = 0\n"
    )
    data = json.loads(run_command(capsys, *arguments, "--json")[1])
    assert (data["order"], data["coefficients"]) == (2, [[1, 1], [1], [0, 0, 0, 0, 1]])
    data = json.loads(run_command(capsys, *arguments, "--json", "--inhomogeneous")[1])
    assert (data["order"], data["coefficients"], data["constant"]) == (1, [[1, 1], [0, 0, 1]], [1])
    assert run_command(capsys, *arguments, "--minimal", "--inhomogeneous")[0] == 2


def test_degree_or_bounds(capsys):
    assert run_command(capsys, "degree", "apery", "--mod", 13) == (0, "12\n", "")
    hard = ["degree", "hadamard(catalan, 1/(1-t-t^5))", "--mod", 3, "--max-seconds", 1]
    status, output, error = run_command(capsys, *hard)
    assert (status, output[:8]) == (3, "bounds: ")
    assert "proved bounds" in error


@pytest.mark.parametrize("command", ["equation", "degree", "galois", "bounds"])
def test_a_modulus_that_is_not_prime(capsys, command):
    status, output, error = run_command(capsys, command, "catalan", "--mod", 12)
    assert (status, output) == (2, "")
    assert "needs a prime modulus" in error


def test_verify_reads_what_equation_prints(capsys, tmp_path):
    path = tmp_path / "equation.txt"
    for formula in ("rook3d", "1/sqrt(1-x-y)"):
        for flags in ([], ["--minimal"], ["--latex"]):
            path.write_text(run_command(capsys, "equation", formula, "--mod", 5, *flags)[1])
            assert run_command(capsys, "verify", formula, f"@{path}", "--mod", 5)[0] == 0
    assert run_command(capsys, "verify", "apery", "y^2 = 1", "--mod", 5)[0] == 1


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("(1-4*t)*y^2 - 1", True),
        ("A(x)^2 = 1/(1-4*x)", True),
        ("f^2 == 1/(1-4*t)", True),
        ("y = (1-4*t)^3*y^7", True),
        ("y = (1-4*t)^24*y^49", True),
        ("((1-4*t)*y^2 - 1)^7*(y^3 + t^40)", True),
        ("y^2 - 1/(1-4*t) + t^900", False),
        ("y = (1-4*t)^3*y^7 + t^900", False),
        ("y = 1/(1-2*t)", False),
        ("y", False),
        ("t^100*y^(7^8)", False),
    ],
)
@pytest.mark.parametrize("formula", ["diag(1/(1-x-y))", "1/sqrt(1-4*t)"])
def test_satisfies(formula, text, holds):
    assert series(formula, 7).satisfies(text) is holds


def test_a_solved_equation_is_checked():
    assert series("diag(1/(1-x*y))", 5).satisfies("y = 1/(1-t)")


@pytest.mark.parametrize("text", ["t^2", "7*y", "y + x + z", "y = sqrt(1-t)", "y +", 2.5])
def test_what_is_not_an_equation(text):
    with pytest.raises(christol.InputError):
        series("catalan", 7).satisfies(text)


def test_an_equation_over_another_field_is_refused():
    with pytest.raises(christol.InputError, match="over F_5"):
        series("catalan", 7).satisfies(series("catalan", 5).equation())


@pytest.mark.parametrize("p", [2, 3, 5, 7])
@pytest.mark.parametrize("name", ["apery", "catalan", "rook3d"])
def test_the_text_defines_the_series_again(name, p):
    f = series(name, p)
    for equation in (f.equation(), f.equation(minimal=True)):
        assert series(f"{equation} = 0", p, initial=f.terms(12), variables="t").equals(f)


def test_the_text_is_arithmetic_that_other_systems_read():
    text = str(series("hadamard(catalan, 1/(1-u*t))", 3, parameters="u").equation(minimal=True))
    assert eval(text.replace("^", "**"), {"u": 10, "t": 100, "y": 1000}) == 1 + 2 * 1000 + 10 * 100 * 1000**2
