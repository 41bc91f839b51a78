"""What a command found, ready to print."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._arithmetic.integers import decimal

DONE, DIFFERENT, BAD_INPUT, OVER_LIMIT, INTERRUPTED = 0, 1, 2, 3, 130


@dataclass(frozen=True)
class Report:
    """`text` is printed by default, and `data` with --json."""

    text: str
    data: Mapping[str, Any]
    status: int = DONE


def written(value: Any) -> str:
    """A coefficient as text, however long."""
    if isinstance(value, int):
        return decimal(value)
    if isinstance(getattr(value, "denominator", None), int):
        return f"{decimal(value.numerator)}/{decimal(value.denominator)}"
    return str(value)


def json_value(value: Any) -> Any:
    """A coefficient, or nested lists of them, for JSON: integers stay numbers, the rest becomes text."""
    if isinstance(value, list):
        return [json_value(entry) for entry in value]
    return value if isinstance(value, int) else written(value)


def index_text(index: int | tuple[int, ...]) -> str:
    """An index as the command line takes it."""
    return ",".join(map(decimal, index if isinstance(index, tuple) else [index]))
