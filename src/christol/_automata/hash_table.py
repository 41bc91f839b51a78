"""A compiled hash table with linear probing. Importing this module imports numba."""

from collections.abc import Callable

import numba
import numpy as np

from .._arithmetic.rings import Array

MIXER = np.uint64(0x9E3779B97F4A7C15)
HALF = np.uint64(32)


def _insert(slots: Array, known: Array, count: int, keys: Array, numbers: Array) -> int:
    """Write the number of each key, append new keys to the `count` known ones, and return the new count.

    A slot holds the number of a key, or -1. There are a power of two of them, more than there can be keys.
    """
    mask, words = len(slots) - 1, keys.shape[1]
    for i in range(len(keys)):
        mixed = np.uint64(0)
        for j in range(words):
            mixed = (mixed ^ np.uint64(keys[i, j])) * MIXER
            mixed = (mixed ^ (mixed >> HALF)) * MIXER
        slot = np.int64(mixed >> HALF) & mask
        while True:
            number = slots[slot]
            if number < 0:
                number = slots[slot] = count
                for j in range(words):
                    known[count, j] = keys[i, j]
                count += 1
                break
            agreeing = 0
            while agreeing < words and known[number, agreeing] == keys[i, agreeing]:
                agreeing += 1
            if agreeing == words:
                break
            slot = (slot + 1) & mask
        numbers[i] = number
    return count


insert: Callable[[Array, Array, int, Array, Array], int]
try:
    insert = numba.njit(cache=True)(_insert)
except RuntimeError:  # no directory can hold the cache
    insert = numba.njit(_insert)
