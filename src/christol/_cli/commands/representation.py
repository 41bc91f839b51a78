"""`christol representation`."""

import argparse
from typing import Any

import numpy as np

from ..options import add_formula, add_series_options, read_series, require_modulus
from ..report import Report, index_text, json_value, written

SUMMARY = "print a minimal linear representation: a start vector, a matrix for each digit, an output form"
EXAMPLES = """
christol representation catalan --mod 3
christol representation "1/(1-x-y)" --mod 4 --json
"""
VERSION = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_series_options(parser)


def run(options: argparse.Namespace) -> Report:
    require_modulus(options)
    linear = read_series(options).representation()
    if options.json:
        sizes = {name: getattr(linear, name) for name in ("modulus", "base", "tracks", "dimension")}
        entries = {name: json_value(getattr(linear, name)) for name in ("start", "matrices", "output")}
        return Report("", {"version": VERSION, **sizes, **entries})
    digits = np.ndindex((linear.base,) * linear.tracks)
    lines = [f"dimension {linear.dimension}", f"start: {_row(linear.start)}"]
    for digit, matrix in zip(digits, linear.matrices, strict=True):
        lines.append(f"digit {index_text(digit)}: [{', '.join(map(_row, matrix))}]")
    return Report("\n".join([*lines, f"output: {_row(linear.output)}"]), {})


def _row(entries: list[Any]) -> str:
    return f"[{', '.join(map(written, entries))}]"
