"""`christol verify`."""

import argparse

from ..._base.errors import InputError
from ..._formula import tree
from ..options import add_formula, add_series_options, read_series, require_modulus
from ..report import DIFFERENT, DONE, Report

SUMMARY = "prove or refute that a series satisfies an algebraic equation mod a prime"
EXAMPLES = """
christol verify apery "y = (1 + 3*t^2 + t^4)*y^5" --mod 5
christol verify "diag(1/(1-x-y))" "(1-4*t)*y^2 - 1" --mod 101
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    parser.add_argument("equation", metavar="EQUATION", help="an equation or a polynomial, @FILE, or -")
    add_series_options(parser)


def run(options: argparse.Namespace) -> Report:
    require_modulus(options)
    if options.formula.strip() == options.equation.strip() == "-":
        raise InputError("only one of the formula and the equation can come from standard input")
    series = read_series(options)
    holds = series.satisfies(tree.File("-") if options.equation.strip() == "-" else options.equation)
    text = f"{'true' if holds else 'false'}: the series {'satisfies' if holds else 'does not satisfy'} the equation"
    return Report(text, {"modulus": series.modulus, "satisfies": holds}, DONE if holds else DIFFERENT)
