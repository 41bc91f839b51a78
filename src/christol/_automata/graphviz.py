"""The DOT language, and pictures drawn from it by Graphviz."""

import warnings
from importlib.util import find_spec

from .._base.errors import UnsupportedError
from .diagram import Diagram

LAYERED_MOST_ARROWS = 120
"""Graphviz's layered layout is the clearest, but stalls on more arrows than this."""


def write_dot(diagram: Diagram, *settings: str) -> str:
    """A state shows its number above its output."""
    caption = "\\n".join(diagram.caption)
    lines = [
        f'graph [rankdir=LR, label="{caption}", fontname="Helvetica", fontsize=12, nodesep=0.3, ranksep=0.4]',
        'node [shape=circle, style=filled, fontname="Helvetica", margin=0.02]',
        'edge [fontname="Helvetica", fontsize=12, arrowsize=0.7, color="#555555"]',
        *settings,
        'start [shape=none, style="", label="", width=0.1]',
        "start -> 0",
    ]
    for state, output in diagram.outputs.items():
        label = f'<<font point-size="8" color="#555555">{state}</font><br/><b>{output}</b>>'
        lines.append(f'{state} [label={label}, fillcolor="{diagram.colours[state]}"]')
    for (source, target), parts in diagram.arrows.items():
        label = "\\n".join(parts)
        lines.append(f'{source} -> {target} [label="{label}"]')
    return "digraph automaton {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def require_graphviz() -> None:
    if find_spec("pygraphviz") is None:
        raise UnsupportedError(
            "PNG pictures need pygraphviz: run pip install 'christol[draw]', or use the format svg, which does not"
        )


def write_png(diagram: Diagram) -> bytes:
    import pygraphviz

    layered = len(diagram.arrows) <= LAYERED_MOST_ARROWS
    settings = ["graph [dpi=120]"] if layered else ["graph [overlap=scale, splines=curved]", "edge [len=2]"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # Graphviz's remarks on fonts
        graph = pygraphviz.AGraph(string=write_dot(diagram, *settings))
        return bytes(graph.draw(format="png", prog="dot" if layered else "neato"))
