"""Factorials modulo a power of a prime: from a table, or by giant steps in about sqrt(n) operations."""

from collections.abc import Callable

import numpy as np

from .._base.progress import progress
from . import costs, modular
from .rings import Array, IntArray, Residues
from .strides import Stride, best_stride

TABLE_BATCH = 2**16
"""Factors that are multiplied between two chances to interrupt."""
TABLE_MAX = 2**24
"""A longer table is not built where giant steps apply, however many factorials are wanted."""


def factorial_valuation(numbers: Array, prime: int) -> Array:
    """The exponent of the prime in each factorial, by Legendre's formula."""
    total = numbers * 0
    while np.any(numbers >= prime):
        numbers = numbers // prime
        total = total + numbers
    return total


class Factorials:
    """The parts prime to p of factorials, in `ring`."""

    def __init__(self, ring: Residues) -> None:
        self.ring = ring
        # The factorials of `_marks`, an increasing array that starts with 0; or, without marks, of 0, 1, 2...
        self._marks: IntArray | None = None
        self._values = modular.residues([1], ring.modulus)
        self._reach = 0

    def cost(self, reach: int, lookups: int) -> Stride:
        """The price of `lookups` scattered factorials up to `reach`. A stride of 1 stands for a table."""
        ring = self.ring
        if reach <= self._reach:
            return Stride(0, 0, 1)
        wide = ring.modulus > modular.FLOAT_MODULUS
        each = 4 * costs.OBJECT_OPERATION if wide else costs.FACTORIAL_FACTOR
        table = Stride(reach * each, reach * (64 if wide else 8), 1)
        if wide or reach >= ring.p or table.seconds < costs.COMPILER_START:
            return table
        giant = best_stride(reach, ring.p, 1, 1, lookups=lookups)
        giant = Stride(
            giant.seconds + costs.COMPILER_START, giant.memory + 32 * reach / giant.length, giant.length
        )
        return giant if reach > TABLE_MAX else min(table, giant)

    def reflected(self, numbers: Array) -> Array:
        """The numbers whose factorials are computed: modulo p, n! (p-1-n)! = (-1)^(n+1)."""
        p = self.ring.p
        return (
            np.where(numbers < p, np.minimum(numbers, p - 1 - numbers), numbers)
            if self.ring.k == 1
            else numbers
        )

    def units(self, numbers: Array) -> tuple[Array, Array]:
        """The parts prime to p of the factorials of numbers that were prepared for, and their inverses."""
        modulus = self.ring.modulus
        reflected = self.reflected(numbers)
        points, places = np.unique(reflected.astype(np.int64).ravel(), return_inverse=True)
        values = self._values[points] if self._marks is None else self._between(self._marks, points)
        direct, inverse = (
            array[places].reshape(numbers.shape) for array in (values, modular.inverses(values, modulus))
        )
        flipped = reflected != numbers
        if not flipped.any():
            return direct, inverse
        signs = np.where(flipped & (numbers % 2 == 0), -1, 1)
        return np.where(flipped, inverse, direct) * signs % modulus, np.where(
            flipped, direct, inverse
        ) * signs % modulus

    def prepare(self, reach: int, lookups: int) -> None:
        """Get ready for the numbers whose reflection is at most `reach`."""
        if reach <= self._reach:
            return
        stride = self.cost(reach, lookups).length
        with progress("factorials", reach, "factors") as advance:
            marks, values = (
                self._table(reach, advance) if stride == 1 else self._giant(reach, stride, advance)
            )
        self._marks, self._values, self._reach = marks, values, reach

    def _table(self, reach: int, advance: Callable[[int], None]) -> tuple[None, Array]:
        prime, modulus = self.ring.p, self.ring.modulus
        values = np.ones(reach + 1, dtype=modular.dtype_for(modulus))
        for start in range(0, reach, TABLE_BATCH):
            factors = np.arange(start, min(start + TABLE_BATCH, reach) + 1)
            power = prime
            while power <= reach:
                factors[-start % power :: power] //= prime
                power *= prime
            factors = modular.residues(factors, modulus)
            factors[0] = values[start]
            values[start : start + len(factors)] = modular.running_products(factors, modulus)
            advance(len(factors) - 1)
        return None, values

    def _giant(self, reach: int, stride: int, advance: Callable[[int], None]) -> tuple[IntArray, Array]:
        from .giant_steps import GiantSteps

        modulus, one = self.ring.modulus, np.ones((1, 1), dtype=np.int64)
        marks, values = [np.zeros(1, dtype=np.int64)], [one[0]]
        for length, blocks in GiantSteps(one == 1, modulus).blocks(0 * one, one, reach, stride):
            factors = np.append(values[-1][-1], blocks[0].astype(np.int64) % modulus)
            values.append(modular.running_products(factors, modulus)[1:])
            marks.append(marks[-1][-1] + length * np.arange(1, len(factors)))
            advance(length * blocks.shape[1])
        return np.concatenate(marks), np.concatenate(values)

    def _between(self, marks: IntArray, points: IntArray) -> Array:
        """The factorials of increasing points, each from the mark or the point before it."""
        modulus = self.ring.modulus
        nearest = np.searchsorted(marks, points, side="right") - 1
        results, last, value = [], 0, 1
        for point, mark, known in zip(
            points.tolist(), marks[nearest].tolist(), self._values[nearest].tolist(), strict=True
        ):
            if mark > last:
                last, value = mark, known
            value = value * modular.product(np.arange(last + 1, point + 1), modulus) % modulus
            last = point
            results.append(value)
        return np.array(results, dtype=np.int64)
