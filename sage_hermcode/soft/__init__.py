"""Soft decisions: read tables of scores, round them, score all codewords, and rank the best exactly."""
