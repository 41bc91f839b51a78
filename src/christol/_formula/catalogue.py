"""Named series. An entry holds a definition, never terms or results."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    name: str
    oeis: str | None
    formula: str
    description: str
    indexing: str = ""
    """How the terms differ from those of the OEIS entry, where they do."""
    characteristic: int | None = None
    """The only prime modulo which the formula holds, if it does not hold over the rationals."""
    aliases: tuple[str, ...] = ()


ENTRIES = (
    Entry("catalan", "A000108", "root(y = 1 + t*y^2)", "Catalan numbers"),
    Entry("motzkin", "A001006", "root(y = 1 + t*y + t^2*y^2)", "Motzkin numbers"),
    Entry("apery", "A005259", "diag(1/((1-x-y)*(1-z-w)-x*y*z*w))", "Apery numbers for zeta(3)"),
    Entry("rook3d", "A144045", "diag((1-x)*(1-y)*(1-z)/(1-2*(x+y+z)+3*(x*y+y*z+x*z)-4*x*y*z))", "rook paths"),
)


def names() -> list[str]:
    return [entry.name for entry in ENTRIES]


def lookup(name: str) -> Entry | None:
    return next((e for e in ENTRIES if name.lower() in (e.name, (e.oeis or "").lower())), None)
