"""`christol lucas`."""

import argparse

from ..options import add_formula, add_series_options, read_series, require_modulus
from ..report import Report, index_text, written

SUMMARY = "decide whether a(p n + r) = a(n) a(r) for every n and every digit r"
EXAMPLES = """
christol lucas "diag(1/(1-x-y-x*y))" --mod 7
christol lucas catalan --mod 5
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_formula(parser)
    add_series_options(parser)


def run(options: argparse.Namespace) -> Report:
    require_modulus(options)
    series = read_series(options)
    index = series.lucas_counterexample()
    ring = series._node().ring
    p, twist = written(ring.prime), "" if ring.frobenius_order == 1 else f"^{written(ring.prime)}"
    rule = f"a({p}n + r) = a(n){twist} a(r)"
    data = {"modulus": series.modulus, "lucas": index is None}
    if index is None:
        return Report(f"{p}-Lucas: {rule} for every n and every digit r", data)
    text = f"not {p}-Lucas: {rule} fails first at the index {index_text(index)}"
    return Report(text, {**data, "index": index_text(index)})
