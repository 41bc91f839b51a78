"""From text to an expression tree.

`lexer` cuts the text into tokens, `words` decides what each word stands for, `grammar`, `calls` and
`statements` build the tree, and `unknowns` turns an equation into a root. `parser` runs them in that order.
"""

from .reports import ReadingWarning

__all__ = ["ReadingWarning"]
