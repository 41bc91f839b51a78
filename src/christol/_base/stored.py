"""Pickles of the public objects, in an envelope that carries a version.

The objects inside are private classes. When one of them moves or changes, raise `VERSION`, and have `restore`
translate the older pickles; tests/samples keeps one of each version.
"""

import pickle
from collections.abc import Callable
from dataclasses import fields
from typing import Any, TypeAlias

from .errors import InputError

VERSION = 1

Recipe: TypeAlias = tuple[Callable[..., Any], tuple[Any, ...]]


class Stored:
    """A base for the classes that users may pickle."""

    __slots__ = ()

    def _recipe(self) -> Recipe:
        """A function and the arguments that make the object again. The default serves a dataclass."""
        return type(self), tuple(getattr(self, field.name) for field in fields(self))  # type: ignore[arg-type]

    def __reduce__(self) -> Recipe:
        return restore, (VERSION, pickle.dumps(self._recipe(), protocol=5))


def restore(version: int, content: bytes) -> Any:
    """The object in an envelope. Every pickle names this function, so it keeps its name and its module."""
    if version > VERSION:
        raise InputError(f"this pickle has version {version}, and needs a later release of christol")
    make, arguments = pickle.loads(content)
    return make(*arguments)
