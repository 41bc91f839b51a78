"""The walk over F_q. The recurrence is linear in the coefficients, so it runs over F_p on their coordinates.

The simplex, the window and the start are those of a polynomial over F_p with the same exponents, in which
the coefficients outside F_p are 0. These then belong to H, never to G, and act on cells as matrices.
"""

import copy
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._arithmetic import costs, modular
from .._arithmetic.finite_field import FiniteField
from .._arithmetic.rings import Array, IntArray
from .._arithmetic.sparse import SparsePolynomial
from .._base.progress import log, progress
from .layout import Job, lay_out
from .recurrence import Recurrence, Splitting, Start
from .request import Plan, Request
from .stepping import BATCH_START_VALUES, MIN_BATCH_LANES, Shared, Stepping, factorials_needed, refusal
from .survey import OutOfReachError
from .window import Window


class ExtensionWalk:
    """The walk or the giant steps, as `method` says, with e cells in place of each one for q = p^e."""

    def __init__(self, base: SparsePolynomial, exponent: int, axes: Array, method: type[Stepping]) -> None:
        assert isinstance(base.ring, FiniteField)
        self._field = base.ring
        self._coordinates = self._field.coordinates(base.coefficients)
        self._outside = (self._coordinates[:, 1:] != 0).any(axis=1)
        inside = np.where(self._outside, 0, self._coordinates[:, 0])
        self._shared = Shared(
            SparsePolynomial(self._field.prime_field, base.exponents, inside), exponent, axes
        )
        self._method = method(self._shared)

    def plan(self, requests: Sequence[Request], ceiling: float) -> Plan:
        degree = self._field.degree
        try:
            jobs = lay_out(
                self._shared.survey, requests, lambda load: degree**2 * self._method.price(load), ceiling
            )
        except OutOfReachError as error:
            return refusal(error)
        pairs = [(job, self._on_coordinates(job)) for job in jobs]
        seconds, memory = 0.0, 0.0
        for job, wide in pairs:
            parts = len(job.steps) * (len(job.window.cells) / job.splitting.simplex.volume + 2)
            factorials = self._shared.factorials(job)
            table = factorials.cost(*factorials_needed([job]))
            step_seconds, step_memory = self._method.cost(wide, self._field.p) if job.steps[0] else (0, 0)
            seconds += table.seconds + costs.START_VALUE * parts + step_seconds
            memory = max(memory, table.memory + step_memory + 200 * len(job.steps) * len(wide.window.wanted))

        def run() -> list[Array]:
            answers = [self._field.zeros(request.shape) for request in requests]
            for job, wide in pairs:
                values = self._run(job, wide)
                for piece, lanes, cells in job.deliveries:
                    answers[piece.owner][np.ix_(piece.rows, piece.columns)] = values[lanes, cells]
            return answers

        return Plan(seconds, memory, run)

    def _matrices(self, splitting: Splitting) -> Array:
        """For each term of H, the matrix by which its coefficient acts on a row of coordinates."""
        small = self._field.prime_field
        coordinates = small.zeros((len(splitting.terms), self._field.degree))
        coordinates[:, 0] = small.array(splitting.coefficients)
        places = {tuple(term): place for place, term in enumerate(splitting.terms.tolist())}
        rows = [places[tuple(point)] for point in splitting.simplex.points[self._outside].tolist()]
        coordinates[rows] = small.reduce(coordinates[rows] + self._coordinates[self._outside])
        return self._field.multiples(coordinates)

    def _on_coordinates(self, job: Job) -> Job:
        """The job in which coordinate j of cell c is cell c e + j, and one last cell stays 0.

        All relations must have the same weights. So a term of H becomes one term for each entry of its matrix,
        shared among the columns where it can be, and a coordinate reads the last cell for those that it lacks.
        """
        window, degree = job.window, self._field.degree
        slots: dict[tuple[int, int, int], dict[int, int]] = {}
        for term, matrix in enumerate(self._matrices(job.splitting).tolist()):
            seen: Counter[tuple[int, int]] = Counter()
            for source, row in enumerate(matrix):
                for target, weight in enumerate(row):
                    if weight:
                        slots.setdefault((term, weight, seen[target, weight]), {})[target] = source
                        seen[target, weight] += 1
        zero = len(window.cells) * degree
        reads = np.full((len(window.reads) * degree + 1, len(slots)), zero)
        for slot, ((term, _, _), sources) in enumerate(slots.items()):
            for target, source in sources.items():
                reads[target:-1:degree, slot] = window.reads[:, term] * degree + source

        splitting = copy.copy(job.splitting)
        splitting.terms = job.splitting.terms[[term for term, _, _ in slots]]
        splitting.coefficients = [modular.centred(weight, self._field.p) for _, weight, _ in slots]
        splitting._precisions = {}

        def spread(numbers: IntArray) -> IntArray:
            return np.asarray(numbers[:, None] * degree + np.arange(degree)).ravel()

        owners = np.append(np.repeat(np.arange(len(window.cells)), degree), 0)
        wide = Window(
            window.cells[owners],
            spread(window.wanted),
            reads,
            np.append(spread(window.sources), len(reads) - 1),
            window.directions[owners],
            splitting.terms,
        )
        return replace(job, splitting=splitting, window=wide)

    def _run(self, job: Job, wide: Job) -> Array:
        count, cells, degree = len(job.steps), len(job.window.cells), self._field.degree
        log.info("%d targets over %s, a window of %d cells", count, self._field, cells)
        factorials = self._shared.factorials(job)
        factorials.prepare(*factorials_needed([job]))
        plain = Recurrence(job.splitting, job.window, factorials)
        recurrence = Recurrence(wide.splitting, wide.window, factorials)
        values = self._field.prime_field.zeros((count, len(wide.window.wanted)))
        batch = max(BATCH_START_VALUES * job.splitting.simplex.volume // cells, MIN_BATCH_LANES)
        with progress("walk", sum(job.steps.tolist())) as advance:
            for first in range(0, count, batch):
                lanes = slice(first, min(first + batch, count))
                start = plain.start(job.targets[lanes])
                start = Start(start.lanes, start.cells * degree, start.values)
                if job.steps[first]:
                    totals, steps = self._method.totals(wide, recurrence, lanes, start, advance)
                else:
                    steps = job.steps[lanes]
                    totals = start.dense(0, len(steps), len(wide.window.cells))[wide.window.wanted].T
                values[lanes] = plain.finish(totals, steps)
        return self._field.from_coordinates(values.reshape(count, -1, degree))
