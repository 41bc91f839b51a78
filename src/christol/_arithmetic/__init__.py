"""Rings, polynomials, polytopes and linear algebra. Every call into FLINT that can abort is guarded here."""
