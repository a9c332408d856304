"""The scores of all codewords for a table of soft decisions."""
