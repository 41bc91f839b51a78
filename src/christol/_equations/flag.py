"""A basis 1, y_1, y_2, ... in which each y_i^p is a combination of y_i and the earlier ones, over F_p(t).

A subspace that is stable under the Frobenius is spanned by its members in W + t W, where W is the span of the
sections of f. So the search is for submodules of one finite space, by Parker's Meataxe. Every step is checked.
"""

import random
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from flint import nmod_mat, nmod_poly

from .._arithmetic.fraction_free import Echelon, Row, combination, left_kernel
from .._arithmetic.howell import Span
from .._arithmetic.quotient import Quotient
from .._arithmetic.rings import Array, Ring
from .._base.limits import require
from .._sections.minimise import column_span, on_row_span, row_span
from .._sections.representation import Representation
from .module import Extended
from .relations import identity, kernel

MEATAXE_TRIES = 30
"""After this many random elements that decide nothing, a module is taken as it is."""


@dataclass(frozen=True, eq=False)
class Flag:
    """y_i^p = sum over j <= i of equations[i][j] y_j, with y_0 = 1.

    If the flag is complete, f = sum of series[i] y_i; otherwise `series` is None.
    """

    representation: Representation
    rows: list[Array]
    equations: list[list[Quotient]]
    series: list[Quotient] | None

    def expansion(self, i: int, count: int) -> Any:
        """The first `count` terms of y_i."""
        field = self.representation.ring
        columns = self.representation.columns(np.arange(count)[:, None])
        plain, shifted = field.matmul(self.rows[i].reshape(2, -1), columns.T).tolist()
        return nmod_poly(plain, field.prime) + nmod_poly([0, *shifted[:-1]], field.prime)


def triangular_flag(extended: Extended) -> Flag:
    """A flag that goes on until it is complete, or meets a step of rank more than one."""
    old, system = extended.representation, extended.system
    field, size, ring = old.ring, old.dimension, system.ring
    require("memory", 128 * old.matrices.size, "the submodules of the sections")
    matrices = field.zeros((field.prime, 2 * size, 2 * size))
    matrices[:, :size, :size] = old.matrices
    matrices[1:, size:, :size] = old.matrices[:-1]
    matrices[0, size:, size:] = old.matrices[-1]
    forms = system.forms + [[entry.left_shift(1) for entry in form] for form in system.forms]

    rows, basis = [np.concatenate([extended.one_row, field.zeros(size)])], [extended.one]
    equations = [[Quotient.of(ring.one)]]
    rng = random.Random(0)
    while len(basis) < system.rank:
        inside = _members(field, forms, basis, ring.one)
        outside = np.delete(np.arange(2 * size), inside.pivots)
        moved = inside.remainder(matrices[:, outside].reshape(-1, 2 * size))[:, outside]
        row = field.zeros(2 * size)
        row[outside] = _lowest_vector(field, moved.reshape(field.prime, len(outside), -1), rng)
        form = combination(list(map(ring.constant, row)), forms, ring.zero)
        equation = _coordinates([*basis, form], *next(islice(system.powers(form), 1, None)), ring.one)
        if equation is None:
            return Flag(old, rows, equations, None)
        rows.append(row)
        basis.append(form)
        equations.append(equation)
    return Flag(old, rows, equations, _coordinates(basis, extended.series, ring.one, ring.one))


def _coordinates(basis: list[Row], row: Row, denominator: Any, one: Any) -> list[Quotient] | None:
    """row / denominator on independent rows, if it lies in their span."""
    echelon = Echelon(one)
    for member in basis:
        echelon.add(member)
    weights = echelon.add(row)
    return None if weights is None else [Quotient.of(-w, weights[-1] * denominator) for w in weights[:-1]]


def _members(field: Ring, forms: list[Row], basis: list[Row], one: Any) -> Span:
    """The constant combinations of `forms` that lie in the span of `basis` over the rational functions."""
    normals = left_kernel(list(zip(*basis, strict=True)), one).values()
    columns = [list(column) for column in zip(*forms, strict=True)]
    conditions = []
    for normal in normals:
        values = combination(normal, columns, one - one)
        block = field.zeros((max(map(len, values)), len(forms)))
        for k, value in enumerate(values):
            block[: len(value), k] = list(map(int, value.coeffs()))
        conditions.append(block)
    return Span(field, kernel(Span(field, np.vstack(conditions))))


def _lowest_vector(field: Ring, matrices: Array, rng: random.Random) -> Array:
    """A vector of a minimal submodule. One that behaves as a constant comes first: no other may show it."""
    basis = identity(field, matrices.shape[1])
    moving = matrices.copy()
    moving[0] = field.reduce(moving[0] - basis)
    constants = kernel(Span(field, moving.transpose(0, 2, 1).reshape(-1, len(basis))))
    if len(constants):
        return np.asarray(constants[0])
    while (span := _proper_submodule(field, matrices, rng)) is not None:
        basis, matrices = field.matmul(span.rows, basis), on_row_span(span, matrices)
    return np.asarray(basis[0])


def _proper_submodule(field: Ring, matrices: Array, rng: random.Random) -> Span | None:
    p, size, _ = matrices.shape
    unit, element = identity(field, size), field.zeros((size, size))
    for _ in range(MEATAXE_TRIES if size > 1 else 0):
        weights = field.array(rng.randrange(p) for _ in range(2 * p)).reshape(2, p)
        left, right = field.matmul(weights, matrices.reshape(p, -1)).reshape(2, size, size)
        element = field.reduce(field.matmul(field.reduce(element + rng.randrange(p) * unit), left) + right)
        factors = nmod_mat(element.tolist(), p).charpoly().factor()[1]
        factor = min(factors, key=lambda pair: (pair[1], pair[0].degree()))[0]
        singular = field.zeros((size, size))
        for coefficient in reversed(factor.coeffs()):
            singular = field.reduce(field.matmul(singular, element) + int(coefficient) * unit)
        null = kernel(Span(field, singular.T))
        if len(span := row_span(field, null[:1], matrices)) < size:
            return span
        if len(span := column_span(field, kernel(Span(field, singular))[:1], matrices)) < size:
            return Span(field, kernel(span))
        if len(null) == factor.degree():  # Norton's criterion: the module is simple
            break
    return None
