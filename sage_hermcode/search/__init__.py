"""Small complete arcs: groups, the search, and the table of records."""
