"""`christol coeff`."""

import argparse

from ..options import add_formula, add_method, add_series_options, read_series
from ..report import Report, json_value, written

SUMMARY = "print the coefficients at some indices, however far, one a line"
EXAMPLES = """
christol coeff "diag(1/(1-x-y-x*y))" 10^100 --mod 1009
christol coeff "1/(1-x-y)" 10^50,3^70 5,2 --mod 7
christol coeff "y^2 = 1 - 4*t" 10^20 --initial 1 --mod 5 --method paper
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    parser.add_argument(
        "indices", metavar="INDEX", nargs="+", help="such as 10^100, or 10^50,3^70 in two variables"
    )
    add_series_options(parser)
    add_method(parser)


def run(options: argparse.Namespace) -> Report:
    series = read_series(options)
    values = series.coefficients(options.indices, method=options.method)
    data = {"modulus": series.modulus, "indices": options.indices, "values": json_value(values)}
    return Report("\n".join(map(written, values)), data)
