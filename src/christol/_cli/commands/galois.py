"""`christol galois`."""

import argparse
from dataclasses import asdict

from ..options import add_formula, add_series_options, read_series, require_modulus
from ..report import Report

SUMMARY = "print the Galois group mod a prime: its dimension, and its order where that is proved"
EXAMPLES = """
christol galois apery --mod 11
christol galois rook3d --mod 13
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_series_options(parser)


def run(options: argparse.Namespace) -> Report:
    require_modulus(options)
    group = read_series(options).galois_group()
    return Report(str(group), asdict(group))
