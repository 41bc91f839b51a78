"""The compiled walk: one target in each lane of a vector, and the vectors shared among threads.

The kernel is written for the polynomial at hand: the sums of a relation are unrolled, a weight of 0 costs
nothing and one of 1 or -1 is an addition. The window stays a table. `Splitting.precision` proves the ranges.
"""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from .._arithmetic import modular
from .._arithmetic.float_residues import FloatResidues
from .._arithmetic.jit import Code, Kernel, Value, aligned_zeros
from .._arithmetic.modular import LANES
from .._arithmetic.rings import Array
from .._arithmetic.threads import run, thread_count
from .recurrence import Precision, Recurrence, Start
from .stepping import Advance

Slots = tuple[tuple[int, ...], ...]
"""The weights of each sum: 0, 1 and -1 stand for themselves, and +-(2 + j) for +- the j-th other magnitude."""

CALL_OPERATIONS = 10**8
"""A call of the kernel returns after about this many vector operations, so that it can be interrupted."""
TASK_FLOATS = 2**19
"""A task holds about this many floats, unless one vector of targets needs more."""
TASKS_PER_THREAD = 4
CHAIN_TERMS = 6
"""A longer sum is split into chains that the processor can overlap."""


def _weighted_sum(
    code: Code,
    ring: FloatResidues,
    precision: Precision,
    slots: tuple[int, ...],
    magnitudes: list[Value],
    cells: list[Value],
) -> Value:
    terms = sorted(
        ((slot, cell) for slot, cell in zip(slots, cells, strict=True) if slot), key=lambda term: term[0] != 1
    )
    if precision is Precision.WIDE:
        products = (
            cell if abs(slot) == 1 else ring.multiply(magnitudes[abs(slot) - 2], cell) for slot, cell in terms
        )
        return ring.total(
            -product if slot < 0 else product for (slot, _), product in zip(terms, products, strict=True)
        )
    count = min(4, -(-len(terms) // CHAIN_TERMS))
    chains: list[Value] = []
    for number, (slot, cell) in enumerate(terms):
        signed = -cell if slot < 0 else cell
        if number < count:
            chains.append(signed if abs(slot) == 1 else magnitudes[abs(slot) - 2] * signed)
        elif abs(slot) == 1:
            chains[number % count] += signed
        else:
            chains[number % count] = code.multiply_add(
                magnitudes[abs(slot) - 2], signed, chains[number % count]
            )
    return sum(chains[1:], chains[0])


def _write(
    slots: Slots,
    precision: Precision,
    code: Code,
    state: Value,
    size: Value,
    cells: Value,
    table: Value,
    shifts: Value,
    relations: Value,
    wanted: Value,
    count: Value,
    constants: Value,
    steps: Value,
    modulus: Value,
) -> None:
    """Advance each block of `state` by `steps`, and leave the cells in the second buffer if that is odd.

    A block holds two buffers of `cells` floats, the multipliers and `count` totals. `constants` holds the
    number of the last step taken, then for each direction its slope and scale, then the magnitudes.
    """
    ring = FloatResidues(code, code.spread(modulus))
    terms, width = len(slots[0]), len(slots) - 1
    others = max(abs(slot) for row in slots for slot in row) - 1
    first, *loaded = (code.spread(constants[index]) for index in range(1 + 2 * width + others))
    weighted_sum = partial(_weighted_sum, code, ring, precision, magnitudes=loaded[2 * width :])

    def add_product(left: Value, right: Value, addend: Value) -> Value:
        narrow = precision is Precision.NARROW
        return code.multiply_add(left, right, addend) if narrow else ring.multiply(left, right) + addend

    with code.loop(0, size, cells * 2 + (count + width) * LANES) as block:
        even = state + block.index
        multipliers = even + cells * 2
        totals = multipliers + width * LANES
        with code.loop(0, steps, 1, [even, even + cells, first, *loaded[:width]]) as step:
            source, target, number, *slopes = step.carried
            number = ring.reduce(number + 1.0)
            slopes = [ring.reduce(slope - constants[1 + width + i]) for i, slope in enumerate(slopes)]
            with code.loop(0, relations, 1, [table, shifts]) as relation:
                row, shift = relation.carried
                values = [(source + row[term]).vector() for term in range(terms)]
                plain = weighted_sum(slots=slots[0], cells=values)
                for i, weights in enumerate(slots[1:]):
                    place = row[terms + i]
                    with code.when(code.value(-1) < place):
                        multiplier = (multipliers + i * LANES).vector() + shift[i]
                        cell = (
                            multiplier * plain
                            if precision is Precision.NARROW
                            else ring.multiply(multiplier, plain)
                        )
                        if any(weights):
                            cell = add_product(slopes[i], weighted_sum(slots=weights, cells=values), cell)
                        (target + place).store(ring.reduce(cell))
                relation.carried = [row + (terms + width), shift + width]
            with code.loop(0, count) as entry:
                total = totals + entry.index * LANES
                total.store(
                    ring.reduce(add_product(number, total.vector(), (target + wanted[entry.index]).vector()))
                )
            step.carried = [target, source, number, *slopes]


@lru_cache(maxsize=128)
def _kernel(slots: Slots, precision: Precision) -> Kernel:
    return Kernel("FiiIFiIiFif", partial(_write, slots, precision))


class CompiledWalk:
    """The kernel and the tables for one recurrence."""

    def __init__(self, recurrence: Recurrence) -> None:
        self._recurrence = recurrence
        window, modulus = recurrence.window, recurrence.modulus
        self._magnitudes = list(
            dict.fromkeys(abs(w) for row in recurrence.weights for w in row if abs(w) > 1)
        )
        numbers = {0: 0, 1: 1} | {magnitude: 2 + j for j, magnitude in enumerate(self._magnitudes)}
        slots = tuple(
            tuple(numbers[w] if w >= 0 else -numbers[-w] for w in row) for row in recurrence.weights
        )
        self.kernel = _kernel(slots, recurrence.splitting.precision(modulus))
        writes = np.full((len(window.reads), len(recurrence.scales)), -1)
        writes[window.sources, window.directions] = np.arange(len(window.cells))
        self._table = (LANES * np.hstack([window.reads, writes])).astype(np.int32)
        self._shifts = modular.floats(recurrence.shifts, modulus)[writes]
        self._wanted = (LANES * window.wanted).astype(np.int32)

    def walk(self, targets: Array, start: Array, steps: int, totals: Array) -> Iterator[int]:
        """Fill `totals` from the cells `start`, yielding the lane-steps of each call of the kernel."""
        recurrence, window, modulus = self._recurrence, self._recurrence.window, self._recurrence.modulus
        cells, count, blocks = len(window.cells), len(window.wanted), -(-len(targets) // LANES)

        def in_blocks(rows: Array) -> Array:
            padded = np.zeros((len(rows), blocks * LANES))
            padded[:, : len(targets)] = np.where(2 * rows > modulus, rows - modulus, rows)
            return padded.reshape(len(rows), blocks, LANES).transpose(1, 0, 2)

        state = aligned_zeros(blocks, 2 * cells + len(recurrence.scales) + count, LANES)
        state[:, :cells] = in_blocks(start)
        state[:, 2 * cells : -count] = in_blocks(recurrence.multipliers(targets))
        state[:, -count:] = state[:, window.wanted]
        scales = recurrence.scales.tolist()
        # An even number of steps brings the cells back to the first buffer.
        stretch = 2 * (CALL_OPERATIONS // (2 * blocks * (window.operations + 100)) + 1)
        for done in range(0, steps, stretch):
            numbers = [done, *(-done * scale for scale in scales), *scales]
            constants = np.array(
                [modular.centred(number, modulus) for number in numbers] + self._magnitudes, dtype=np.float64
            )
            now = min(stretch, steps - done)
            tables = self._table, self._shifts, len(self._table), self._wanted, count
            self.kernel(state, state.size, cells * LANES, *tables, constants, now, modulus)
            yield now * len(targets)
        totals[:] = state[:, -count:].transpose(0, 2, 1).reshape(-1, count)[: len(targets)]


def walk_compiled(
    recurrence: Recurrence, targets: Array, steps: Array, start: Start, advance: Advance
) -> tuple[Array, Array]:
    """The totals of each lane and the steps that it took: those of the longest walk in its task."""
    walker, cells = CompiledWalk(recurrence), len(recurrence.window.cells)
    totals = np.zeros((len(targets), len(recurrence.window.wanted)), dtype=np.int64)
    taken = steps.copy()
    blocks = min(
        TASK_FLOATS // (2 * LANES * cells), len(targets) // (LANES * TASKS_PER_THREAD * thread_count())
    )
    batch = LANES * max(blocks, 1)

    def task(first: int, last: int) -> Iterator[int]:
        taken[first:last] = steps[first]
        yield from walker.walk(
            targets[first:last], start.dense(first, last, cells), int(steps[first]), totals[first:last]
        )

    run([task(first, min(first + batch, len(targets))) for first in range(0, len(targets), batch)], advance)
    return totals % recurrence.modulus, taken
