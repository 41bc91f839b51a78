"""The expression tree. Nodes are immutable, hashable and compared by value.

A difference is a sum with a factor -1, a quotient a product with a power -1, and a radical a
fractional power.
"""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Integer:
    value: int


@dataclass(frozen=True)
class Name:
    """A variable, a parameter, a field's generator, or the unknown of an enclosing `Root`."""

    name: str


@dataclass(frozen=True)
class Sum:
    terms: tuple["Expression", ...]


@dataclass(frozen=True)
class Product:
    factors: tuple["Expression", ...]


@dataclass(frozen=True)
class Power:
    base: "Expression"
    exponent: "Expression"


@dataclass(frozen=True)
class Vector:
    """A list in square brackets."""

    items: tuple["Expression", ...]


@dataclass(frozen=True)
class Call:
    """An operation such as `diag`, or a name of the catalogue, which may have no arguments."""

    function: str
    arguments: tuple["Expression", ...] = ()


@dataclass(frozen=True)
class Root:
    """The series that makes `expression` vanish when put for `unknown`.

    `initial` is a `Vector` of its first terms or a polynomial; `order` is the n of a final `+ O(t^n)`.
    """

    expression: "Expression"
    unknown: str
    initial: "Expression | None" = None
    order: int | None = None


@dataclass(frozen=True)
class File:
    """`@path`: a formula or a saved result."""

    path: str


Expression: TypeAlias = Integer | Name | Sum | Product | Power | Vector | Call | Root | File


def negative(operand: Expression) -> Expression:
    return Integer(-operand.value) if isinstance(operand, Integer) else Product((Integer(-1), operand))


def reciprocal(operand: Expression) -> Expression:
    return Power(operand, Integer(-1))


def children(node: Expression) -> tuple[Expression, ...]:
    """The expressions directly below a node."""
    match node:
        case Sum(parts) | Product(parts) | Vector(parts) | Call(_, parts):
            return parts
        case Power(base, exponent):
            return (base, exponent)
        case Root(expression, _, initial):
            return (expression,) if initial is None else (expression, initial)
    return ()


def free_names(node: Expression) -> set[str]:
    """The names in a tree, without the unknowns of its roots and the variables that diag and ct consume."""
    if isinstance(node, Name):
        return {node.name}
    names: set[str] = set()
    if not (isinstance(node, Call) and node.function in ("diag", "ct")):
        for child in children(node):
            names |= free_names(child)
    return names - {node.unknown} if isinstance(node, Root) else names
