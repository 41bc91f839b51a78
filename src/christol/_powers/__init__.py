"""Chosen coefficients of a power of a polynomial, the one heavy primitive."""
