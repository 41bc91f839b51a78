"""Algebraic power series, their diagonals and their products modulo primes and prime powers."""

__version__ = "0.1.0"
