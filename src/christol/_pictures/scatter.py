"""The results of a sweep, against the prime."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .._base.errors import InputError
from .picture import Picture, canvas, integer_ticks, label

MOST_CURVES = 10
LOGARITHMIC_SPREAD = 10**4
"""Positive values that span a larger ratio, and mostly lie far below the largest, are drawn by their logarithms."""
LARGEST_PLAIN = 10**15

_MARKERS = "os^vD<>ph*"
_SETTINGS = frozenset({"prime", "modulus", "version", "base"})
_SEQUENCES = frozenset({"value", "values", "terms"})
"""Lists under these keys are drawn entry by entry, and other lists by their length."""


def sweep_picture(rows: Sequence[Mapping[str, Any]], keys: Sequence[str], title: str) -> Picture:
    """The numbers under `keys`, or under all the keys if there are none."""
    results = [row for row in rows if "error" not in row]
    present = dict.fromkeys(key for row in results for key in row if key not in _SETTINGS)
    if results and (unknown := [key for key in keys if not any(key in row for row in results)]):
        raise InputError(f"the results have no key {unknown[0]}; they have {', '.join(map(str, present))}")
    curves: dict[str, dict[int, Any]] = {}
    for row in results:
        for key in keys or present:
            for name, value in _quantities(str(key), row.get(key), key in _SEQUENCES):
                if name in curves or len(curves) < MOST_CURVES:
                    curves.setdefault(name, {})[row["prime"]] = value
    if not curves:
        raise InputError("the results hold no number to plot")
    values = sorted(value for curve in curves.values() for value in curve.values())
    logarithmic = max(-values[0], values[-1]) > 10**300 or (
        values[0] > 0 and values[-1] > LOGARITHMIC_SPREAD * values[len(values) // 10]
    )
    first, last = rows[0]["prime"], rows[-1]["prime"]
    origin = first if last > LARGEST_PLAIN or first > 1000 * (last - first) > 0 else 0
    if last - origin > 10**300:
        raise InputError("the primes are too far apart to plot")
    with canvas(title, 6.4, 4) as axes:
        for marker, (name, curve) in zip(_MARKERS, curves.items(), strict=False):
            heights = [_logarithm(value) if logarithmic else float(value) for value in curve.values()]
            places = [float(prime - origin) for prime in curve]
            axes.plot(
                places, heights, marker, markersize=4 if len(rows) < 500 else 1.5, label=label(name, 44)
            )
        if failed := [float(row["prime"] - origin) for row in rows if "error" in row]:
            bottom = axes.get_xaxis_transform()
            axes.plot(
                failed, [0] * len(failed), "x", color="red", transform=bottom, clip_on=False, label="failed"
            )
        quantity = label(next(iter(curves))) if len(curves) == 1 else "value"
        axes.set_ylabel(f"log10 |{quantity}|" if logarithmic else quantity)
        axes.set_xlabel(label(f"p - {origin}") if origin else "p")
        integer_ticks(axes.xaxis)
        if not logarithmic and all(isinstance(value, int) for value in values):
            integer_ticks(axes.yaxis)
        axes.grid(color="#e5e5e5")
        axes.spines[["top", "right"]].set_visible(False)
        if len(axes.lines) > 1:
            names = [f" {line.get_label()}" for line in axes.lines]  # a leading underscore would hide a name
            axes.legend(axes.lines, names, loc="upper left", bbox_to_anchor=(1.01, 1))
    return Picture(axes.figure)


def _quantities(name: str, value: object, by_entry: bool) -> Iterator[tuple[str, Any]]:
    if isinstance(value, numbers.Integral):
        yield name, int(value)
    elif isinstance(value, numbers.Real):
        yield name, value
    elif isinstance(value, Mapping):
        for key, entry in value.items():
            yield from _quantities(f"{name}.{key}", entry, by_entry)
    elif name == "bounds" and isinstance(value, list | tuple) and all(isinstance(b, Mapping) for b in value):
        for bound in value:
            yield from _quantities(f"true {bound.get('quantity')}", bound.get("actual"), False)
        for bound in value:
            yield from _quantities(
                f"{bound.get('theorem')}: {bound.get('quantity')}", bound.get("value"), False
            )
    elif isinstance(value, list | tuple) and by_entry:
        for place, entry in enumerate(value[:MOST_CURVES]):
            yield from _quantities(f"{name}[{place}]" if len(value) > 1 else name, entry, by_entry)
    elif isinstance(value, list | tuple):
        yield "states" if name == "outputs" else f"size of {name}", len(value)  # an automaton has one each


def _logarithm(value: Any) -> float:
    return math.log10(abs(value)) if value else math.nan
