"""Section operators: far coefficients and linear representations of series."""
