"""Finite automata: built from linear representations, questioned, written, drawn, and read back as series."""
