"""The total cost of every codeword, and the best codeword for a table of floats. See soft_loops.c."""

import numpy as np

from libc.stdint cimport int32_t, uint16_t, uint32_t

from ..fields.field cimport GF, Field, label

cdef extern from "soft/loops.h" nogil:
    enum: MAX_SOFT_ORDER

    struct Book "codebook":
        size_t order, length
        uint32_t max_cost

    struct Scratch "scratch":
        pass

    struct TwoLeast "two_least":
        uint32_t number, least, second

    struct Loops "soft_loops":
        void (*totals)(const Book*, Scratch*, const uint32_t*, size_t, size_t, uint32_t*) noexcept nogil
        TwoLeast (*two_least)(const Book*, Scratch*, const uint32_t* costs) noexcept nogil
        int32_t (*screen)(const Book*, Scratch*, const double* table, uint16_t* codeword) noexcept nogil

    bint build_codebook(Book* book, const GF* f, const label* matrix, size_t length)
    void free_codebook(Book* book)
    bint allocate_scratch(Scratch* scratch, const Book* book)
    void free_scratch(Scratch* scratch)
    const Loops* soft_loops_for(const GF* f)


def serves(p, q, length):
    """
    Tell whether the loops are of use for such a code.

    One table must not keep Ctrl-C waiting, and translates must leave each cost six bits and fit the cache.
    """
    if not (q <= MAX_SOFT_ORDER and 1 <= length <= 2**21 // q):
        return False
    if p == 2 and q > 2:
        return length * q**2 <= 2**29
    return length <= 1024 and (length * q**3 <= 2**36 if q == p else length * q**2 <= 2**23)


cdef class Workspace:
    """The scratch memory of one call."""

    cdef Scratch scratch

    def __dealloc__(self):
        free_scratch(&self.scratch)


cdef class Scorer:
    """The loops for one generator matrix. Several threads may use it at once."""

    cdef Book book
    cdef const Loops* loops

    def __cinit__(self, Field field not None, matrix):
        cdef const label[:, ::1] labels = field.own(matrix, 2)
        if labels.shape[0] != 3 or not serves(int(field.gf.p), int(field.gf.q), int(labels.shape[1])):
            raise ValueError("the matrix needs three rows, and a size that the loops serve")
        self.loops = soft_loops_for(&field.gf)
        if not build_codebook(&self.book, &field.gf, &labels[0, 0], labels.shape[1]):
            raise MemoryError

    def __dealloc__(self):
        free_codebook(&self.book)

    @property
    def max_cost(self):
        """The greatest cost of a symbol with which the totals are exact."""
        return self.book.max_cost

    cdef Workspace workspace(self, size_t length, size_t order):
        """Check the shape of some tables, and return memory for the work on them."""
        if length != self.book.length or order != self.book.order:
            raise ValueError("the tables must have shape (rows, N, q)")
        cdef Workspace work = Workspace()
        if not allocate_scratch(&work.scratch, &self.book):
            raise MemoryError
        return work

    def totals(self, const uint32_t[:, :, ::1] costs not None, size_t start, size_t stop):
        """Return for each table the totals of the slices from ``start`` to ``stop - 1``."""
        cdef Workspace work = self.workspace(costs.shape[1], costs.shape[2])
        cdef Py_ssize_t row
        if not start < stop <= self.book.order:
            raise ValueError("the first symbols must be a range within the field")
        result = np.empty((costs.shape[0], (stop - start) * self.book.order * self.book.order), np.uint32)
        cdef uint32_t[:, ::1] totals = result
        with nogil:
            for row in range(costs.shape[0]):
                self.loops.totals(&self.book, &work.scratch, &costs[row, 0, 0], start, stop, &totals[row, 0])
        return result

    def two_least(self, const uint32_t[:, :, ::1] costs not None):
        """Return for each table the number of the first cheapest codeword, its total, and the next."""
        cdef Workspace work = self.workspace(costs.shape[1], costs.shape[2])
        cdef TwoLeast found
        cdef Py_ssize_t row
        result = np.empty((3, costs.shape[0]), np.uint32)
        cdef uint32_t[::1] numbers = result[0], least = result[1], second = result[2]
        with nogil:
            for row in range(costs.shape[0]):
                found = self.loops.two_least(&self.book, &work.scratch, &costs[row, 0, 0])
                numbers[row], least[row], second[row] = found.number, found.least, found.second
        return tuple(result)

    def screen(self, const double[:, :, ::1] tables not None):
        """
        Return for each table of scores its best codeword, and at how many positions another symbol is better.

        Where that number is -1, nothing was proved, and the row holds any labels.
        """
        cdef Workspace work = self.workspace(tables.shape[1], tables.shape[2])
        cdef Py_ssize_t row
        result = np.zeros((tables.shape[0], tables.shape[1]), np.uint16), np.empty(tables.shape[0], np.int32)
        cdef uint16_t[:, ::1] codewords = result[0]
        cdef int32_t[::1] errors = result[1]
        with nogil:
            for row in range(tables.shape[0]):
                errors[row] = self.loops.screen(&self.book, &work.scratch, &tables[row, 0, 0], &codewords[row, 0])
        return result
