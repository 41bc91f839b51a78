"""Numbers for states, in the order in which their keys are first seen."""

from typing import Any

import numpy as np

from .._arithmetic.rings import Array
from .._base.progress import log

COMPILED_MIN_LOOKUPS = 3_000_000
"""After this many look-ups, the compiled table is likely to repay the import of numba."""
DICTIONARY_ENTRY_BYTES = 150
SLOTS_PER_KEY = 2
"""The compiled table has at least this many slots for each key it has room for."""


class Numbering:
    """A growing set of keys: rows of int64 words, or of one Python integer."""

    def __init__(self, words: int, dtype: Any) -> None:
        self.count = 0
        self.keys: Array = np.zeros((0, words), dtype=dtype)
        self._dictionary: dict[Any, int] | None = {}
        self._slots: Array = np.zeros(0, dtype=np.int32)
        self._lookups = 0

    @property
    def memory(self) -> int:
        """Bytes in use, with room for the next doubling."""
        entries = 0 if self._dictionary is None else DICTIONARY_ENTRY_BYTES * self.count
        return 3 * (self.keys.nbytes + self._slots.nbytes) + entries

    def number(self, keys: Array) -> Array:
        """The number of each key. New ones are appended to `self.keys`."""
        needed = self.count + len(keys)
        if needed > len(self.keys):
            larger = np.zeros((1 << (needed - 1).bit_length(), keys.shape[1]), dtype=keys.dtype)
            larger[: self.count] = self.keys[: self.count]
            self.keys = larger
        self._lookups += len(keys)
        if self._dictionary is not None and self._lookups > COMPILED_MIN_LOOKUPS and keys.dtype != object:
            log.info("switching to the compiled table of states after %d states", self.count)
            self._dictionary = None
        return (
            self._by_table(keys) if self._dictionary is None else self._by_dictionary(keys, self._dictionary)
        )

    def _by_dictionary(self, keys: Array, known: dict[Any, int]) -> Array:
        hashable = keys if keys.shape[1] == 1 else keys.view(f"V{keys.itemsize * keys.shape[1]}")
        add = known.setdefault
        numbers = np.array([add(key, len(known)) for key in hashable.ravel().tolist()], dtype=np.int32)
        fresh = numbers >= self.count
        self.keys[numbers[fresh]] = keys[fresh]
        self.count = len(known)
        return numbers

    def _by_table(self, keys: Array) -> Array:
        from .hash_table import insert

        if len(self._slots) < SLOTS_PER_KEY * len(self.keys):
            self._slots = np.full(SLOTS_PER_KEY * len(self.keys), -1, dtype=np.int32)
            insert(self._slots, self.keys, 0, self.keys[: self.count], np.empty(self.count, dtype=np.int32))
        numbers = np.empty(len(keys), dtype=np.int32)
        self.count = insert(self._slots, self.keys, self.count, keys, numbers)
        return numbers
