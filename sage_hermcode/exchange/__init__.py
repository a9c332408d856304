"""Arcs for other programs: files, and the forms of GAP and Magma."""
