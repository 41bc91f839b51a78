"""Exact objects over a field: rational functions, algebraic series, their roots and first terms."""
