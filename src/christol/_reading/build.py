"""From a definition to a series over one ring."""

from dataclasses import replace
from typing import Any

from .._algebraic.rational import RationalFunction
from .._arithmetic.integers import integer_array
from .._arithmetic.polynomial import Exponent, Polynomial, polynomial_ring
from .._arithmetic.rings import Ring
from .._automata.converse import Automatic
from .._base.errors import InputError, UnsupportedError
from .._sections.index_map import IndexMap
from .._sections.leaf import Leaf
from .._sections.node import Node
from .._sections.products.hadamard import Hadamard, restricted
from .._sections.products.lamperti import Lamperti
from .._sections.reindex import Reindexed
from .arithmetic import arithmetic
from .closed_forms import Evaluator, exact_series, first_field
from .definition import (
    Add,
    ConstantTerm,
    Definition,
    Multiply,
    Operation,
    Place,
    Raise,
    Reindex,
    Term,
    Variable,
    is_closed,
    variables,
)


def build(series: Definition, ring: Ring) -> Node:
    """The series over `ring`."""
    term = series.term
    if is_closed(term):
        return Leaf(exact_series(series, ring), ring)
    match term:
        case Reindex(operand, index_map):
            return Reindexed(build(operand, ring), index_map)
        case ConstantTerm():
            return _constant_term(term, ring)
        case Place(operand, arguments):
            return _placed(build(operand, ring), arguments, len(series.variables))
        case Add() | Multiply() | Raise():
            return arithmetic(
                term, len(series.variables), ring, lambda part, over: build(replace(series, term=part), over)
            )
        case Operation("automaton", _, (machine,)):
            return Automatic(machine, ring)
        case Operation(name, operands, parameters):
            return _operation(name, [build(operand, ring) for operand in operands], parameters)
    raise UnsupportedError("the coefficients of an equation must be made of arithmetic, radicals and roots")


def _operation(name: str, operands: list[Node], parameters: tuple[Any, ...]) -> Node:
    if name == "hadamard":
        return Hadamard(operands)
    if name == "restrict":
        return restricted(operands[0], parameters)
    constants = (build(Definition.anonymous(term), operands[0].ring) for term in parameters)
    values = [constant.coefficients(integer_array([[0]])).tolist()[0] for constant in constants]
    return Lamperti(operands[0], operands[1], values)


def _placed(node: Node, arguments: tuple[Term, ...], tracks: int) -> Node:
    """The series with its variables renamed, among `tracks` variables."""
    if arguments == variables(tracks):
        return node
    positions = [argument.position for argument in arguments if isinstance(argument, Variable)]
    if len(set(positions)) < len(arguments):
        raise UnsupportedError(
            "a series that has no equation over Q takes only a plain variable as its argument"
        )
    axes = IndexMap.identity(tracks).directions
    projection = IndexMap(tuple(tuple(axis[i] for i in positions) for axis in axes), (0,) * node.tracks)
    return restricted(
        Reindexed(node, projection), [axis for i, axis in enumerate(axes) if i not in positions]
    )


def _constant_term(term: ConstantTerm, ring: Ring) -> Node:
    """With P = A / x^a and Q = B / x^b, term n is the coefficient of t^n x^(n a + b) in B / (1 - t A)."""
    evaluator = Evaluator(polynomial_ring(first_field([term.base, term.factor], ring), term.variables), ())
    base, direction = _laurent(evaluator.rational(term.base, "an argument of ct"))
    factor, shift = _laurent(evaluator.rational(term.factor, "an argument of ct"))
    wider = base.ring
    function = RationalFunction.of(factor, wider.constant(1) - base.shifted(0, 1))
    return Reindexed(Leaf(function, ring), IndexMap(((1, *direction),), (0, *shift)))


def _laurent(function: RationalFunction) -> tuple[Polynomial, Exponent]:
    """The numerator, with a new first variable, and the exponent of the denominator."""
    count = function.ring.variables
    if len(function.denominator) != 1:
        raise InputError("the arguments of ct must be Laurent polynomials: only monomials may divide")
    wider = polynomial_ring(function.ring.field, count + 1)
    (exponent,) = function.denominator.terms(count)
    numerator = function.numerator // function.ring.constant(function.denominator.coefficient(exponent))
    return wider.from_terms({(0, *e): c for e, c in numerator.terms(count).items()}), exponent
