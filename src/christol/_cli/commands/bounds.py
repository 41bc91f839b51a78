"""`christol bounds`."""

import argparse

from ..options import add_formula, add_series_options, read_series
from ..report import Report

SUMMARY = "print the paper's bounds, and with a prime the true values beside them"
EXAMPLES = """
christol bounds motzkin
christol bounds apery --mod 13
christol bounds "hadamard(catalan, motzkin)" --mod 3
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_series_options(parser)


def run(options: argparse.Namespace) -> Report:
    bounds = read_series(options).bounds()
    return Report(str(bounds), bounds.to_dict())
