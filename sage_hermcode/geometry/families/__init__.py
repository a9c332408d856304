"""The constructions behind the catalog."""
