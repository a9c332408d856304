"""Encoding, and decoding within and beyond the radius."""
