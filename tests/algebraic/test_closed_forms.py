import random
from fractions import Fraction
from math import comb

import pytest
from support import plain_fixed_point, plain_product, random_fixed_point, random_terms, written

import christol
from christol import series

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(12)]


@pytest.mark.parametrize(
    "formula",
    [
        "(1-sqrt(1-4*t))/(2*t)",
        "2/(1+sqrt(1-4*t))",
        "(2-sqrt(4-16*t))/(4*t)",
        "(1-((1-4*t)^3)^(1/6))/(2*t)",
        "(t-sqrt(t^2-4*t^3))/(2*t^2)",
        "(sqrt(2)-sqrt(2-8*t))/(sqrt(8)*t)",
        "(sqrt(t)-sqrt(t-4*t^2))/(2*t^(3/2))",
        "sqrt((1-2*t-sqrt(1-4*t))/2)/t",
        "(1+(-1+4*t)^(1/3)*(1-4*t)^(1/6))/(2*t)",
        "(1-sqrt(1-4*t))^2/(2*t*(1-sqrt(1-4*t)))",
        "y = 1/(1-t*y)",
        "y = 1 + t*sqrt(y^4) + 0*root(z = 1 + t*z^2)",
        "y = 1 + t*y*2/(1+sqrt(1-4*t))",
        "root((t*y^2-y+1)^3*(y^2-t)*(y-3)*t^2 = 0, [1])",
        "root(y/3 = 1/3 + t*y^2/3)",
        "1 + t*catalan^2",
    ],
)
def test_many_ways_to_write_one_series(formula):
    assert series(formula).terms(12) == CATALAN
    for p in (2, 3, 7):
        assert series(formula, p).terms(12, method="dense") == [c % p for c in CATALAN]


@pytest.mark.parametrize("seed", range(12))
def test_roots_against_iteration(seed):
    rng = random.Random(seed)
    variables = seed % 3 + 1
    terms, formula = random_fixed_point(rng, variables)
    expected = plain_fixed_point(terms, 7)
    assert series(formula).coefficients(expected) == list(expected.values())


@pytest.mark.parametrize("seed", range(10))
def test_powers_of_radicals(seed):
    rng = random.Random(seed)
    radicand = {(0, 0): 1, (1, 1): 1} | random_terms(rng, 2, 2, 3)
    index = rng.randint(2, 4)
    table = series(f"{written(radicand, 'xy')}^(1/{index})").terms(6)
    root = {(i, j): value for i, row in enumerate(table) for j, value in enumerate(row)}
    power = {(0, 0): 1}
    for _ in range(index):
        power = plain_product(power, root, 6)
    assert power == {e: c for e, c in radicand.items() if sum(e) < 6}


def test_quotients_whose_denominator_vanishes():
    narayana = series("(1-x-x*y-sqrt((1-x-x*y)^2-4*x^2*y))/(2*x*y)")
    assert [narayana[5, k] for k in range(5)] == [1, 10, 20, 10, 1]
    difference = series("(sqrt(1-4*y)-sqrt(1-4*x))/(2*(x-y))")
    assert difference.terms(4) == [[CATALAN[i + j] for j in range(4)] for i in range(4)]
    assert series("(x^2-y^2)/(x-y)").terms(2) == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("formula", "simpler"),
    [
        ("sqrt((1-sqrt(1-4*(x-y)))/(2*(x-y)))", "sqrt(catalan(x-y))"),
        ("sqrt(1-2*(1-sqrt(1-4*(x+y^2)))*y/(x+y^2))", "sqrt(1-4*y*catalan(x+y^2))"),
        ("sqrt((1-sqrt(1-4*(x+y)^2*x^6))/2)", "(x+y)*x^3*sqrt(catalan((x+y)^2*x^6))"),
        ("((y-x)^3*(1+x))^(1/3)", "(y-x)*(1+x)^(1/3)"),
        ("sqrt((x-y)^4*(1+x))", "(x-y)^2*sqrt(1+x)"),
        ("sqrt((x*y-x-y^2)^2)", "x+y^2-x*y"),
    ],
)
def test_radicands_with_factors_that_vanish(formula, simpler):
    assert series(formula).terms(6) == series(simpler).terms(6)


def test_composition():
    assert series("catalan(t^2)").terms(7) == [1, 0, 1, 0, 2, 0, 5]
    assert series("catalan(t/(1-t))/(1-t)").terms(6) == [1, 2, 5, 15, 51, 188]
    assert series("diag(catalan(x)*catalan(y))").terms(5) == [c * c for c in CATALAN[:5]]


@pytest.mark.parametrize("formula", ["0", "y = t*y", "sqrt(1-t)^2 - 1 + t", "root(y^2 = 0)", "7*sqrt(1-4*t)"])
@pytest.mark.parametrize("method", ["auto", "paper", "dense"])
def test_the_zero_series(formula, method):
    assert series(formula, 7).coefficients([0, 3, 10**30], method=method) == [0, 0, 0]


def test_rational_coefficients():
    assert series("1/(2-t)").terms(3) == [Fraction(1, 2), Fraction(1, 4), Fraction(1, 8)]
    assert series("1/(2-t)", 7)[10**40] == pow(2, -(10**40) - 1, 7)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("1/t", "not a power series"),
        ("x/(x+y)", "not a power series"),
        ("sqrt(t)", "fractional exponent"),
        ("sqrt(2+t)", "irrational"),
        ("sqrt((x-y^2)^2)", "no sign"),
        ("sqrt(1+sqrt(t)) + sqrt(1-sqrt(t))", "cannot add"),
        ("sqrt((x+y*catalan(x))^2)", "polynomial times a unit"),
        ("sqrt(t-1)", "below 0"),
        ("(1+sqrt(1-4*t))/(2*t)", "negative exponent"),
        ("(sqrt(1+x)-1-x/2+x^2/8)/y", "negative exponent"),
        ("1/(t-t)", "divides by zero"),
        ("y^2 = t", "no power-series root"),
        ("y^2 = x^2 + z^9", "no power-series root"),
        ("y = y", "holds for every"),
        ("root(y = 1 + t*y^2, [1, 1, 3])", r"fit no .* \[1, 1, 2, 5\]"),
    ],
)
def test_formulas_that_define_no_series(formula, message):
    with pytest.raises(christol.NotASeriesError, match=message):
        series(formula)


def test_several_roots_are_listed_in_a_form_that_chooses_them():
    with pytest.raises(
        christol.AmbiguousRootError, match=r"\[-1, 2, 2, 4\] and \[1, -2, -2, -4\].*--initial"
    ):
        series("y^2 = 1-4*t")
    with pytest.raises(christol.AmbiguousRootError) as error:
        series("(y-x)^2 = z^6*(1+x)")
    start = str(error.value).rsplit("root(EQUATION, ", 1)[1]
    assert abs(series(f"root((y-x)^2 = z^6*(1+x), {start}")[0, 3]) == 1


def test_a_polynomial_start_fixes_terms_through_its_degree():
    assert series("root((y-1)^2 = t^4*(1+t), 1 - t^2)")[3] == Fraction(-1, 2)
    assert series("root((y-t^2)*(y-t^3) = 0, 0 + O(t^3))")[3] == 1
    with pytest.raises(christol.NotASeriesError):
        series("root(y = 1 + t*y^2, 1 + 2*t^2)")
