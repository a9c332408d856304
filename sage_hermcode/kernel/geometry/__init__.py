"""Searches in the plane."""
