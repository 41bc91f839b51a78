"""Frobenius elements of the Galois group, at random points where the equations stay separable."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flint import fmpz, fq_default_ctx, fq_default_poly_ctx, nmod_mat, nmod_poly

from .._arithmetic.rings import Element, Ring
from .coefficients import Relation, Terms
from .system import System

LEAST_POINTS = 200
"""Points are drawn from the two smallest fields that give at least this many."""


class _Residues:
    """A finite field that contains the ground field, and the values there of some polynomials."""

    def __init__(self, ground: Ring, degree: int, polynomials: Sequence[Terms]) -> None:
        self.field, self.degree = fq_default_ctx(ground.prime, degree), degree
        self.polynomials = fq_default_poly_ctx(self.field)
        embed: Callable[[Element], Any] = self.field
        if defining := getattr(ground, "polynomial", None):
            root = min((root for root, _ in self.polynomials(list(defining)).roots()), key=str)

            def embed(value: Element) -> Any:
                return self.polynomials(list(value.coordinates))(root)

        # Each polynomial is kept as dense polynomials in the first variable, by the exponents of the others.
        self._slices = []
        for terms in polynomials:
            slices: dict[tuple[int, ...], dict[int, Any]] = {}
            for exponent, value in terms.items():
                slices.setdefault(exponent[1:], {})[exponent[0]] = embed(value)
            self._slices.append(
                {e: self.polynomials([s.get(i, 0) for i in range(max(s) + 1)]) for e, s in slices.items()}
            )

    def values(self, point: Sequence[Any]) -> list[Any]:
        first, *others = point
        return [
            sum(
                (math.prod(map(pow, others, e), start=part(first)) for e, part in slices.items()),
                self.field.zero(),
            )
            for slices in self._slices
        ]


def _points(
    ground: Ring, variables: int, polynomials: Sequence[Terms], count: int
) -> Iterator[tuple[_Residues, list[Any]]]:
    """The values of the polynomials at `count` points. The fields have coprime degrees over the ground field."""
    p, step = ground.prime, ground.frobenius_order or 1
    least = next(k for k in range(step, 99 * step, step) if p ** (k * variables) >= LEAST_POINTS)
    fields = [_Residues(ground, degree, polynomials) for degree in (least, least + step)]
    rng = random.Random(0)
    for number in range(count):
        residues = fields[number % 2]
        point = [residues.field([rng.randrange(p) for _ in range(residues.degree)]) for _ in range(variables)]
        yield residues, residues.values(point)


def root_cycles(polynomial: Relation, ground: Ring, variables: int, count: int) -> Iterator[list[int]]:
    """The cycle lengths of some Frobenius elements on the roots of a polynomial."""
    degree = max(polynomial)
    for residues, values in _points(
        ground, variables, [polynomial.get(j, {}) for j in range(degree + 1)], count
    ):
        special = residues.polynomials(values)
        if special.degree() == degree and special.is_squarefree():
            yield sorted(factor.degree() for factor, _ in special.factor()[1])


def solution_cycles(system: System, one: Sequence[Any], count: int) -> Iterator[dict[int, int]]:
    """For some Frobenius elements, the number of cycles of each length on the solutions g with one . g = 1.

    Over F_(p^k), the k-th iterate of g -> matrix . g^p / scales is linear, and similar to the inverse of the
    Frobenius element. It is handled over F_p, where it is k copies of that.
    """
    ring, rank, p = system.ring, system.rank, system.ring.field.prime
    entries = [*system.scales, *one, *(entry for row in system.matrix for entry in row)]
    for residues, values in _points(ring.field, ring.variables, list(map(ring.terms, entries)), count):
        scales, form, *rows = (values[i : i + rank] for i in range(0, len(values), rank))
        if any(scale == 0 for scale in scales):
            continue
        k = residues.degree
        basis = [residues.field([0] * i + [1]) for i in range(k)]
        matrix = [[entry / scale for entry in row] for row, scale in zip(rows, scales, strict=True)]
        step = nmod_mat(_over_prime_field(matrix, [member**p for member in basis]), p)
        if step.rank() == rank * k:
            yield _cycles(step**k, _over_prime_field([form], basis), k, rank)


def _over_prime_field(matrix: list[list[Any]], images: list[Any]) -> list[list[int]]:
    """The action on columns of coordinates, if the field's basis first goes to `images`."""
    return [
        list(map(int, line))
        for row in matrix
        for line in zip(*((entry * image).to_list() for entry in row for image in images), strict=True)
    ]


def _cycles(element: Any, form: list[list[int]], copies: int, rank: int) -> dict[int, int]:
    p, size = element.modulus(), element.nrows()
    lengths = {1}
    for factor, multiplicity in element.minpoly().factor()[1]:
        order = _order(factor)
        own = [order * p**j for j in range(multiplicity) if p**j < p * multiplicity]
        lengths |= {math.lcm(old, new) for old in lengths for new in own}
    points: dict[int, int] = {}
    unit = element**0
    for length in sorted(lengths):
        moved = _power(element, length) - unit
        lost = moved.rank()
        meets = nmod_mat([*moved.tolist(), *form], p).rank() > lost
        fixed = p ** ((size - lost) // copies - 1) if meets else 0
        points[length] = fixed - sum(n for shorter, n in points.items() if length % shorter == 0)
    assert sum(points.values()) == p ** (rank - 1)
    return {length: n // length for length, n in points.items() if n}


def _order(factor: Any) -> int:
    """The multiplicative order of the roots of an irreducible polynomial."""
    p = factor.modulus()
    order = int(p ** factor.degree() - 1)
    for prime, _ in fmpz(order).factor():
        while order % prime == 0 and nmod_poly([0, 1], p).pow_mod(order // int(prime), factor).is_one():
            order //= int(prime)
    return order


def _power(matrix: Any, exponent: int) -> Any:
    high, low = divmod(exponent, 2**30)
    return matrix**low * _power(matrix**2**30, high) if high else matrix**low
