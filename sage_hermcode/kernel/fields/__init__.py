"""Vectors for each instruction set, and the arithmetic of a field."""
