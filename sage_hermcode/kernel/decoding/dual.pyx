"""Codes with three check symbols. The algorithms are in dual.h."""

from .code cimport Code
from ..fields.field cimport Batch, Locator, Matrix

cdef extern from "decoding/locator.h" nogil:
    bint build_locator(Locator* locator, const Matrix* code)
    void free_locator(Locator* locator)


cdef class Checks(Code):
    """A 3 x N matrix, which takes a word to three check symbols."""

    cdef Locator locator
    cdef bint has_locator

    def __dealloc__(self):
        if self.has_locator:
            free_locator(&self.locator)

    def append(self, messages, codewords):
        """Write each row, followed by its three check symbols."""
        cdef Batch batch = self.encoding(messages, codewords, self.matrix.length, self.matrix.length + 3)
        with nogil:
            status = self.field.dual_loops(&batch).append_checks(&self.matrix, &batch)
        self.check(status)

    def decode(self, words, erased, heads, codewords, errors):
        """
        Decode each row in the code that has this parity-check matrix. ``erased`` may be None.

        ``heads`` gets the codewords without their last three symbols. A failure has -1 errors and rows of zeros.
        """
        cdef Batch batch = self.decoding(words, erased, heads, codewords, errors, self.matrix.length - 3)
        # Holding the GIL keeps other threads from building it too.
        if not self.has_locator:
            if not build_locator(&self.locator, &self.matrix):
                raise MemoryError
            self.has_locator = True
        with nogil:
            status = self.field.dual_loops(&batch).decode_dual(&self.matrix, &self.locator, &batch)
        self.check(status)
