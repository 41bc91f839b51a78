"""Ore equations, minimal polynomials, Galois groups, and the paper's bounds."""
