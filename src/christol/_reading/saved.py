"""Automata inside formulas."""

from dataclasses import dataclass

from .._automata.machine import Machine
from .._automata.parsing import looks_like_automaton, read_machine
from .._base.errors import InputError
from .._formula import tree


@dataclass(frozen=True)
class SavedAutomaton(tree.File):
    """An automaton that has been read. Formulas show it under its `path`."""

    machine: Machine


def saved_automaton(path: str, text: str) -> SavedAutomaton | None:
    """The automaton that the text of a file holds, or None if it is not meant as one."""
    if not looks_like_automaton(text):
        return None
    try:
        return SavedAutomaton(path, read_machine(text))
    except InputError as error:
        error.args = (f"{'standard input' if path == '-' else path}: {error}",)
        raise
