from libc.stdint cimport uint32_t

from ..fields.field cimport Batch, Field, Loops, Matrix, Status, label

cdef extern from "decoding/code.h" nogil:
    void plane_through(const Matrix* code, const uint32_t* positions, const label* symbols, label* message)


cdef class Code:
    cdef Field field
    cdef const Loops* loops
    cdef Matrix matrix
    cdef size_t width  # the bytes of a symbol in a batch
    cdef void* symbols(self, array, Py_ssize_t rows, Py_ssize_t length, bint writable) except? NULL
    cdef Batch encoding(self, messages, codewords, Py_ssize_t dimension, Py_ssize_t length) except *
    cdef Batch decoding(self, words, erased, messages, codewords, errors, Py_ssize_t dimension) except *
    cdef int check(self, Status status) except -1
    cdef int run(self, const Batch* batch) except -1
    cdef label read(self, entry, to_label) except? 0xFFFFFFFF
    cdef list entries(self, const void* codeword, tuple alphabet)
    cdef list codeword_of(self, const label* plane)


cdef void* address(array, tuple shape, size_t width, bint writable) except? NULL
