"""Turns requests into jobs for the recurrence: a simplex, a few windows, and the targets of each.

Offsets that lie close together share a window, and so do requests whose offsets agree up to translation.
Any choice gives the same coefficients; the price of the method decides.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .._arithmetic import costs
from .._arithmetic.modular import affine_image, distinct_rows, groups
from .._arithmetic.rings import Array, IntArray, Residues
from .._arithmetic.sparse import SparsePolynomial
from .._base.errors import UnsupportedError
from .recurrence import Splitting
from .request import Request
from .simplex import candidate_facets, corner_simplex, small_simplices
from .window import Window, close_window

MAX_READS = 4 * 10**6
"""The largest window that is planned."""
SEARCHES = ((100, 1), (1500, 4), (20000, 12))
"""The efforts of the search for a simplex: how many cones are tried, and how many windows are measured."""
SEARCH_SHARE = 0.15
"""A harder search may take this share of the estimated time."""
SAMPLE_TARGETS = 64
"""The length of the walk is estimated from about this many targets."""
BOUNDING_FACETS = 24
"""Targets are tested against this many facets, and dropped if they lie outside."""
TEST_BATCH = 2**14
"""That test takes so many targets at a time."""

Pattern = frozenset[tuple[int, ...]]


@dataclass(frozen=True)
class Load:
    """What a price depends on: the size of a window, the number of lanes and their mean number of steps."""

    splitting: Splitting
    cells: float
    wanted: int
    operations: float
    lanes: int
    steps: int


Price = Callable[[Load], float]


@dataclass(frozen=True, eq=False)
class Piece:
    """Some rows and columns of request number `owner`, with the offsets centred on the origin."""

    owner: int
    rows: IntArray
    columns: IntArray
    anchors: Array
    offsets: IntArray


@dataclass(frozen=True, eq=False)
class Job:
    """Targets in homogeneous coordinates, longest walk first, for one window.

    `deliveries` holds, for each piece, the lane and the wanted cell of its entries, as arrays that broadcast.
    """

    splitting: Splitting
    window: Window
    targets: Array
    steps: Array
    deliveries: list[tuple[Piece, IntArray, IntArray]]

    @property
    def load(self) -> Load:
        window, steps = self.window, math.ceil(self.steps.mean())
        return Load(
            self.splitting, len(window.cells), len(window.wanted), window.operations, len(self.steps), steps
        )


@dataclass
class _Pool:
    pattern: Pattern
    lanes: int = 0
    pieces: list[Piece] = field(default_factory=list)


class Layout:
    """Keeps the simplices and the windows that were found, for later requests."""

    def __init__(self, base: SparsePolynomial, ring: Residues, exponent: int, axes: Array) -> None:
        self._base, self._ring, self._exponent, self._axes = base, ring, exponent, axes
        self._origin: Pattern = frozenset([(0,) * base.variables])
        self._facets = candidate_facets(base.exponents, axes, SEARCHES[0][0])
        corner = corner_simplex(base.exponents, ring.p)
        self._splittings = [Splitting(base, ring, exponent, corner)] if corner else []
        self._searches = 0
        self._windows: dict[tuple[Splitting, Pattern], Window] = {}

    def jobs(self, requests: Sequence[Request], price: Price, ceiling: float) -> list[Job]:
        """The jobs that answer the requests. Planning stops early if it would take `ceiling` seconds."""
        pieces = [piece for owner, request in enumerate(requests) for piece in self._pieces(owner, request)]
        if not pieces:
            return []
        max_reads = min(MAX_READS, ceiling / costs.WINDOW_READ)
        single, unit = self._best_splitting(pieces, price, ceiling, max_reads)

        def guess(wanted: int, lanes: int) -> float:
            extra = (wanted - 1) / unit.cells
            growth = 1 + math.sqrt(extra) + extra
            load = Load(
                unit.splitting, unit.cells * growth, wanted, unit.operations * growth, lanes, unit.steps
            )
            return price(load) + costs.WINDOW_READ * single.reads.size * growth

        jobs, apart = [], []
        for pool in _pools(pieces, guess):
            job, alone = None, guess(1, sum(len(piece.rows) * len(piece.columns) for piece in pool.pieces))
            if len(pool.pattern) > 1 and guess(len(pool.pattern), pool.lanes) < 2 * alone:
                job = self._shared_job(unit.splitting, pool, min(max_reads, alone / costs.WINDOW_READ))
            if job and price(job.load) < alone:
                jobs.append(job)
            else:
                apart += pool.pieces
        if apart:
            positions = [Request(piece.anchors, piece.offsets).positions() for piece in apart]
            columns = [np.zeros(1, dtype=np.int64)] * len(apart)
            jobs.append(_job(unit.splitting, single, apart, positions, columns))
        return jobs

    def _pieces(self, owner: int, request: Request) -> list[Piece]:
        """The request by tiles of offsets, without the anchors that see nothing of the power."""
        points = self._base.exponents
        tiles, labels = distinct_rows(
            (request.offsets - request.offsets.min(axis=0)) // (2 * points.max(axis=0) + 2)
        )
        facets = self._facets[:BOUNDING_FACETS].T
        zero = [0] * facets.shape[1]
        floors = affine_image(points, facets, zero).min(axis=0).tolist()
        shift = [-self._exponent * floor for floor in floors]
        drops = affine_image(request.offsets, facets, zero)
        members = groups(labels, len(tiles))
        lowest = [drops[columns].min(axis=0) for columns in members]
        seen = np.zeros((len(tiles), len(request.anchors)), dtype=bool)
        for start in range(0, len(request.anchors), TEST_BATCH):
            heights = affine_image(request.anchors[start : start + TEST_BATCH], facets, shift)
            seen[:, start : start + TEST_BATCH] = [(heights >= drop).all(axis=1) for drop in lowest]
        pieces = []
        for columns, rows in zip(members, map(np.flatnonzero, seen), strict=True):
            if len(rows):
                offsets = request.offsets[columns]
                centre = offsets[0] + (2 * (offsets - offsets[0]).sum(axis=0) + len(offsets)) // (
                    2 * len(offsets)
                )
                pieces.append(
                    Piece(
                        owner,
                        rows,
                        columns,
                        request.anchors[rows] - centre,
                        (offsets - centre).astype(np.int64),
                    )
                )
        return pieces

    def _best_splitting(
        self, pieces: list[Piece], price: Price, ceiling: float, max_reads: float
    ) -> tuple[Window, Load]:
        """The window for one wanted cell on the best simplex, searching as hard as the job repays."""
        anchors = np.vstack([piece.anchors for piece in pieces])
        sample = anchors[:: len(anchors) // SAMPLE_TARGETS + 1]
        variables = self._base.variables

        def rank(load: Load) -> tuple[float, float]:
            return price(load), load.operations

        while True:
            guesses = []
            for splitting in self._splittings:
                targets = splitting.simplex.coordinates(sample, self._exponent)
                steps = math.ceil(splitting.steps(targets, targets).mean())
                # A window meets every class of exponents modulo the vertices, and most classes several times.
                cells = splitting.simplex.volume * (variables + 1.0)
                guesses.append(
                    Load(splitting, cells, 1, cells * (len(splitting.terms) + 6), len(anchors), steps)
                )
            guesses.sort(key=rank)
            options = []
            for load in guesses[: SEARCHES[self._searches - 1][1]] if self._searches else []:
                if window := self._window(load.splitting, self._origin, max_reads):
                    measured = Load(
                        load.splitting, len(window.cells), 1, window.operations, load.lanes, load.steps
                    )
                    options.append((window, measured))
            best = min(options, key=lambda option: rank(option[1]), default=None)
            if not self._search(
                min(ceiling, price(best[1]) if best else math.inf), best[0] if best else None
            ):
                break
        if best is None:
            raise UnsupportedError(
                f"the walk on a polynomial with {len(self._base)} terms in {variables} variables "
                f"needs a window of more than {MAX_READS:,} reads"
            )
        return best

    def _search(self, seconds: float, window: Window | None) -> bool:
        """Look harder for simplices, if that may repay on a job of so many seconds."""
        if self._searches == len(SEARCHES) or (window and window.reads.size <= 1):
            return False
        cones, count = SEARCHES[self._searches]
        points = self._base.exponents
        effort = cones * costs.SEARCH_CONE + count * costs.WINDOW_READ * (window.reads.size if window else 0)
        if self._searches and effort > SEARCH_SHARE * seconds:
            return False
        cones = cones // max(1, points.shape[1] ** 2 // 25)
        if self._searches:
            self._facets = candidate_facets(points, self._axes, cones)
        known = {_shape(splitting.simplex.points) for splitting in self._splittings}
        for simplex in small_simplices(points, self._facets, self._ring.p, cones, 2 * count):
            if _shape(simplex.points) not in known:
                self._splittings.append(Splitting(self._base, self._ring, self._exponent, simplex))
        self._searches += 1
        return True

    def _window(self, splitting: Splitting, pattern: Pattern, max_reads: float) -> Window | None:
        if (splitting, pattern) not in self._windows:
            if splitting.simplex.volume * len(splitting.terms) > max_reads:
                return None
            wanted = splitting.simplex.coordinates(-np.array(sorted(pattern)), 0).astype(np.int64)
            window = close_window(wanted, splitting.terms, splitting.degree, max_reads)
            if window is None:
                return None
            self._windows[splitting, pattern] = window
        return self._windows[splitting, pattern]

    def _shared_job(self, splitting: Splitting, pool: _Pool, max_reads: float) -> Job | None:
        window = self._window(splitting, pool.pattern, max_reads)
        if window is None:
            return None
        numbers = {offset: number for number, offset in enumerate(sorted(pool.pattern))}
        columns = [np.array([numbers[tuple(row)] for row in piece.offsets.tolist()]) for piece in pool.pieces]
        return _job(splitting, window, pool.pieces, [piece.anchors for piece in pool.pieces], columns)


def _shape(points: IntArray) -> Pattern:
    """The same for two simplices that differ only in the order of their vertices."""
    return frozenset(map(tuple, points.T.tolist()))


def _pools(pieces: list[Piece], guess: Callable[[int, int], float]) -> list[_Pool]:
    """Group the pieces by pattern, then merge each group into the pool where it saves the most."""
    alike: dict[Pattern, _Pool] = {}
    for piece in pieces:
        pattern = frozenset(map(tuple, piece.offsets.tolist()))
        group = alike.setdefault(pattern, _Pool(pattern))
        group.lanes += len(piece.rows)
        group.pieces.append(piece)
    pools: list[_Pool] = []
    for group in sorted(alike.values(), key=lambda group: -len(group.pattern)):
        extras = [
            guess(len(pool.pattern | group.pattern), pool.lanes + group.lanes)
            - guess(len(pool.pattern), pool.lanes)
            for pool in pools
        ]
        if extras and min(extras) <= guess(len(group.pattern), group.lanes):
            pool = pools[extras.index(min(extras))]
            pool.pattern |= group.pattern
            pool.lanes += group.lanes
            pool.pieces += group.pieces
        else:
            pools.append(group)
    return pools


def _job(
    splitting: Splitting, window: Window, pieces: list[Piece], anchors: list[Array], columns: list[IntArray]
) -> Job:
    distinct, places = distinct_rows(np.vstack(anchors))
    targets = splitting.simplex.coordinates(distinct, splitting.exponent)
    wanted = window.cells[window.wanted]
    steps = splitting.steps(targets + wanted.min(axis=0), targets + wanted.max(axis=0))
    order = np.argsort(-steps, kind="stable")
    lanes = np.split(
        np.argsort(order)[places], np.cumsum([len(rows) for rows in anchors[:-1]], dtype=np.int64)
    )
    deliveries = [
        (piece, lane.reshape(len(piece.rows), -1), column)
        for piece, lane, column in zip(pieces, lanes, columns, strict=True)
    ]
    return Job(splitting, window, targets[order], steps[order], deliveries)
