"""Errors and warnings that point into the text as it was typed."""

import sys
import warnings

from .._base.errors import FormulaError

EXCERPT_RADIUS = 35


class ReadingWarning(UserWarning):
    """A formula can be read in several ways; the message says which was taken."""


class Source:
    """A text being parsed, with the readings chosen so far."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._readings: dict[str, tuple[str, int]] = {}

    def error(self, message: str, position: int) -> FormulaError:
        """An error that shows the text around `position`, with a caret under it."""
        line_start = self.text.rfind("\n", 0, position) + 1
        before = self.text[line_start:position]
        after = self.text[position:].partition("\n")[0].rstrip()
        if len(before) > EXCERPT_RADIUS:
            before = "..." + before[-EXCERPT_RADIUS:]
        if len(after) > EXCERPT_RADIUS:
            after = after[:EXCERPT_RADIUS] + "..."
        caret = " " * len(before) + "^"
        excerpt = _printable(before + after)
        return FormulaError(f"{self._place(position)}: {message}\n    {excerpt}\n    {caret}", position)

    def quote(self, start: int, end: int) -> str:
        """A stretch of the text, short enough for a message."""
        if end - start > EXCERPT_RADIUS:
            half = EXCERPT_RADIUS // 2
            return f"{self.quote(start, start + half)}...{self.quote(end - half, end)}"
        return _printable(self.text[start:end])

    def choose(self, kind: str, message: str, position: int) -> None:
        """Note a reading. Only the first of each kind is reported."""
        self._readings.setdefault(kind, (message, position))

    def report_readings(self) -> None:
        """Warn of the readings chosen, in the name of the first caller outside the package."""
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "christol":
            level, frame = level + 1, frame.f_back
        for message, position in self._readings.values():
            warnings.warn(f"{self._place(position)}: {message}", ReadingWarning, stacklevel=level)

    def _place(self, position: int) -> str:
        column = position - self.text.rfind("\n", 0, position)
        if "\n" not in self.text.rstrip():
            return f"column {column}"
        line = self.text.count("\n", 0, position) + 1
        return f"line {line}, column {column}"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
