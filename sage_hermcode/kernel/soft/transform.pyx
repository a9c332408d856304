"""The total cost of every codeword over GF(2^h). The twin of ``arithmetic/soft_fourier.py``."""

import numpy as np

from libc.stdint cimport uint16_t, uint32_t

from ..fields.field cimport Field

cdef extern from "soft/transform_loops.h" nogil:
    enum: MAX_LANES

    ctypedef struct Hadamard:
        size_t order, length
        const uint32_t* sources
        const uint16_t* signs
        uint32_t* coefficients
        uint32_t* spectrum
        uint32_t* slice

    ctypedef struct TwoLeast:
        uint32_t number, least, second

    void slice_totals(int, const Hadamard*, const uint32_t* costs, size_t start, size_t stop, uint32_t* out)
    TwoLeast two_least(int, const Hadamard*, const uint32_t* costs)


def aligned(size):
    """Return zeros that start at a cache line, so that no vector lies across two."""
    room = np.zeros(size + MAX_LANES, np.uint32)
    start = -room.ctypes.data % (4 * MAX_LANES) // 4
    return room[start : start + size]


def sign_bits(q, first_frequencies):
    """Return for each slice the signs of its cells, 16 to a word: the parities of their v_a against a."""
    common = np.arange(q)[:, None] & np.arange(q)
    parities = (sum(common >> digit for digit in range(q.bit_length())) % 2).astype(np.uint8)
    rows = [np.packbits(row.take(first_frequencies), bitorder="little") for row in parities]
    return np.concatenate(rows).view("<u2").astype(np.uint16)


cdef class HadamardTransform:
    """The transform of one code. Several threads may use it at once."""

    cdef int instruction_set
    cdef size_t order, length
    cdef const uint32_t[::1] sources
    cdef const uint16_t[::1] signs

    def __init__(self, Field field not None, size_t length, sources, first_frequencies):
        q = int(field.gf.q)
        if field.gf.p != 2 or not 4 <= q <= 1024 or not 3 <= length <= q + 2:
            raise ValueError("the transform needs a binary field of order 4 to 1024, and N <= q + 2")
        sources = np.array(sources, np.uint32)
        if not sources.shape == np.shape(first_frequencies) == (q * q,) or sources.max() >= length * q:
            raise ValueError("each of the q^2 cells needs a frequency, and a source below N q")
        self.instruction_set, self.order, self.length = field.gf.instruction_set, q, length
        self.sources, self.signs = sources, sign_bits(q, first_frequencies)

    cdef object prepare(self, Hadamard* h, const uint32_t[:, :, ::1] costs):
        """Check the shape of the costs and fill ``h``. Return its scratch memory, for the caller to keep."""
        if self.order == 0 or <size_t>costs.shape[1] != self.length or <size_t>costs.shape[2] != self.order:
            raise ValueError("the costs must have shape (rows, N, q)")
        cdef size_t cells = self.order * self.order
        cdef uint32_t[::1] scratch = aligned(2 * cells + self.length * self.order + MAX_LANES)
        h.order, h.length, h.sources, h.signs = self.order, self.length, &self.sources[0], &self.signs[0]
        h.spectrum, h.slice, h.coefficients = &scratch[0], &scratch[cells], &scratch[2 * cells]
        return scratch

    def totals(self, const uint32_t[:, :, ::1] costs not None, size_t start, size_t stop):
        """Return for each table the totals of the slices from ``start`` to ``stop - 1``."""
        cdef Hadamard h
        cdef Py_ssize_t row
        scratch = self.prepare(&h, costs)
        if not start < stop <= self.order:
            raise ValueError("the first symbols must be a range within the field")
        result = np.empty((costs.shape[0], (stop - start) * self.order * self.order), np.uint32)
        cdef uint32_t[:, ::1] totals = result
        with nogil:
            for row in range(costs.shape[0]):
                slice_totals(self.instruction_set, &h, &costs[row, 0, 0], start, stop, &totals[row, 0])
        return result

    def two_least(self, const uint32_t[:, :, ::1] costs not None):
        """Return for each table the number of the first cheapest codeword, its total, and the next."""
        cdef Hadamard h
        cdef TwoLeast found
        cdef Py_ssize_t row
        scratch = self.prepare(&h, costs)
        result = np.empty((3, costs.shape[0]), np.uint32)
        cdef uint32_t[::1] numbers = result[0], least = result[1], second = result[2]
        with nogil:
            for row in range(costs.shape[0]):
                found = two_least(self.instruction_set, &h, &costs[row, 0, 0])
                numbers[row], least[row], second[row] = found.number, found.least, found.second
        return tuple(result)
