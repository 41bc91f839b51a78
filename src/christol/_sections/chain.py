"""Products of the matrices that the digits of many indices select."""

import numpy as np

from .._arithmetic.rings import Array, IntArray, Residues, Ring
from .._base.progress import progress

BATCH_ENTRIES = 2**21
"""Matrices are gathered for this many entries at a time."""
CALL_PRODUCTS = 3000
"""One round of numpy calls costs about as much as this many products."""


def apply_chain(ring: Ring, matrices: Array, digits: IntArray, vectors: Array) -> Array:
    """For each k, apply c -> matrices[digits[i, k]] . frobenius(c) to vectors[k], from the last i to the first."""
    entries = matrices[0].size
    while len(digits) > 1 and isinstance(ring, Residues):
        # Square the base, when few pairs of digits occur or the matrices are small.
        even = len(digits) // 2 * 2
        pairs = digits[0:even:2] * len(matrices) + digits[1:even:2]
        saved = pairs.size * entries + len(pairs) * CALL_PRODUCTS
        most = min(pairs.size, len(matrices) ** 2)
        if (
            most * entries * matrices.shape[1] + 10 * CALL_PRODUCTS > saved
            or most * entries > 8 * BATCH_ENTRIES
        ):
            break
        vectors = _one_by_one(ring, matrices, digits[even:], vectors)
        distinct, numbers = np.unique(pairs, return_inverse=True)
        matrices = ring.matmul(matrices[distinct // len(matrices)], matrices[distinct % len(matrices)])
        digits = numbers.reshape(pairs.shape)
    return _one_by_one(ring, matrices, digits, vectors)


def _one_by_one(ring: Ring, matrices: Array, digits: IntArray, vectors: Array) -> Array:
    batch = max(1, BATCH_ENTRIES // max(1, matrices[0].size))
    results = []
    with progress("reading digits", digits.size, "digits") as advance:
        for first in range(0, len(vectors), batch):
            columns = vectors[first : first + batch, :, None]
            for row in digits[::-1, first : first + batch]:
                columns = ring.matmul(matrices[row], ring.frobenius(columns))
                advance(len(row))
            results.append(columns[:, :, 0])
    return np.concatenate(results)
