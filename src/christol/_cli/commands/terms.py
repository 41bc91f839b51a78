"""`christol terms`."""

import argparse
from typing import Any

from ..._base.errors import InputError
from ..options import add_formula, add_method, add_series_options, read_series
from ..report import Report, json_value, written

SUMMARY = "print the first terms, exactly if there is no modulus"
EXAMPLES = """
christol terms "(1-sqrt(1-4*t))/(2*t)" 10
christol terms "ct(x + 1 + 1/x)" 20 --mod 3 --b-file
christol terms "1/(1-x-y)" 4
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    parser.add_argument(
        "count", metavar="COUNT", help="how many terms; in several variables, how many each way"
    )
    add_series_options(parser)
    add_method(parser)
    parser.add_argument(
        "--b-file", action="store_true", help="print an OEIS b-file: an index and a term a line"
    )


def run(options: argparse.Namespace) -> Report:
    series = read_series(options)
    if options.b_file and len(series.variables) > 1:
        raise InputError(f"a b-file holds a series in one variable, not in {', '.join(series.variables)}")
    terms = series.terms(options.count, method=options.method)
    if options.b_file:
        text = "\n".join(f"{index} {written(term)}" for index, term in enumerate(terms))
    else:
        text = _table(terms, len(series.variables))
    return Report(text, {"modulus": series.modulus, "terms": json_value(terms)})


def _table(terms: list[Any], depth: int) -> str:
    """The last index runs along a line, the one before down the lines, and the others over blocks."""
    if depth == 1:
        return ", ".join(map(written, terms))
    return ("\n" * (depth - 1)).join(_table(row, depth - 1) for row in terms)
