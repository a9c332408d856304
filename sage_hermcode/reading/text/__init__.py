"""
Tables of field elements as people paste them. Text is parsed, and never evaluated.

``markup`` takes off what Sage, GAP, Magma and LaTeX put around a table, ``layout`` finds its rows, and
``entries`` reads each entry. Every step takes linear time, and raises only ``ValueError``.
"""
