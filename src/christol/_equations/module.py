"""The span of f, f^p, f^(p^2), ... over the rational functions, from which every equation of f is read."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .._algebraic import graded
from .._algebraic.series import ExactSeries
from .._arithmetic.fraction_free import Row, combination
from .._arithmetic.polynomial import Polynomial, polynomial_ring
from .._arithmetic.rings import Array
from .._base.limits import require
from .._sections.leaf import Leaf
from .._sections.minimise import column_span, on_column_span
from .._sections.node import Node
from .._sections.representation import Representation
from .coefficients import Relation, coefficient_ring
from .ore import ore_equation
from .relations import identity
from .system import System, frobenius_system


class Extended:
    """The sections of f together with the series 1. `system` has a form for each spanning series."""

    def __init__(self, old: Representation) -> None:
        field, size = old.ring, old.dimension
        matrices = field.zeros((len(old.matrices), size + 1, size + 1))
        matrices[:, :size, :size] = old.matrices
        matrices[0, size, size] = field.element(1)
        output = np.concatenate([old.output, field.array([1])])
        span = column_span(field, output[None], matrices)
        self.representation = Representation(
            field,
            old.tracks,
            field.matmul(span.rows[:, :size], old.start),
            on_column_span(span, matrices),
            span.coordinates(output[None, span.pivots])[0],
        )
        self.system = frobenius_system(self.representation, identity(field, len(span)))
        self.one_row = span.rows[:, size]
        self.series, self.one = self.form(self.representation.start), self.form(self.one_row)

    def form(self, row: Array) -> Row:
        """A combination of the spanning series, on the basis of the system."""
        ring = self.system.ring
        return combination(list(map(ring.constant, row)), self.system.forms, ring.zero)


class Module:
    """A series over a field of characteristic p. Each part is computed when it is first needed."""

    def __init__(self, node: Node, represent: Callable[[Node], Representation]) -> None:
        self._represent = represent
        self.node, self.field, self.variables = node, node.ring, node.tracks
        self.ring = coefficient_ring(self.field, self.variables)
        self.closed_form: ExactSeries | None = node.series if isinstance(node, Leaf) else None

    @cached_property
    def representation(self) -> Representation:
        """The minimised representation."""
        return self._represent(self.node)

    @cached_property
    def system(self) -> System:
        """The system of the sections of f, whose one form is f."""
        return frobenius_system(self.representation, self.representation.start[None])

    @cached_property
    def extended(self) -> Extended:
        return Extended(self.representation)

    @property
    def is_finite(self) -> bool:
        """Whether the field is finite. The sections of f then span no more than its p^j-th powers do."""
        return self.field.frobenius_order is not None

    @property
    def order(self) -> int:
        """The order of the Ore equation."""
        if self.is_finite or self.system.rank < 2:
            return self.system.rank
        return next(j for j in range(self.system.rank + 1) if self.field.prime**j == max(self.ore))

    @cached_property
    def ore(self) -> Relation:
        self._require_order(self.system, self.system.rank)
        return ore_equation(self.system, self.system.forms[0])

    @cached_property
    def inhomogeneous(self) -> Relation:
        extended = self.extended
        self._require_order(extended.system, extended.system.rank - 1)
        return ore_equation(extended.system, extended.series, extended.one)

    def _require_order(self, system: System, order: int) -> None:
        if self.is_finite and order:
            p = self.field.prime
            system.require_degree(
                p ** (order - 1) * max(system.height, 1), f"the Ore equation, of order {order},"
            )

    def truncation(self, order: int) -> Polynomial:
        """The terms of total degree below `order`, in graded coordinates."""
        require("memory", 200.0 * self.variables * order**self.variables, "expanding the series")
        indices = np.indices((order,) * self.variables).reshape(self.variables, -1).T
        indices = indices[indices.sum(axis=1) < order]
        values = self.representation.coefficients(indices) if order and self.representation.dimension else []
        terms = dict(zip(map(tuple, indices.tolist()), values, strict=False))
        return graded.graded(polynomial_ring(self.field, self.variables).from_terms(terms))
