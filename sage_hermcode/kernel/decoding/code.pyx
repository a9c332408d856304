"""A matrix with three rows, and the checks on the arrays that its loops are given."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.stdlib cimport free, malloc

from ..fields.field cimport BATCH_OUT_OF_MEMORY, BATCH_OUT_OF_RANGE, GF, get_entry, set_entry

import numpy as np

cdef extern from "decoding/code.h" nogil:
    bint build_code(Matrix* code, const GF* f, const label* entries, size_t length)
    void free_code(Matrix* code)

MAX_LENGTH = 1 << 24


cdef void* address(array, tuple shape, size_t width, bint writable) except? NULL:
    """The memory of a contiguous array of integers. It lasts while the caller holds the array."""
    if not isinstance(array, np.ndarray) or array.shape != shape:
        raise ValueError("the shapes differ")
    if array.itemsize != width or array.dtype.kind not in "iu" or not array.dtype.isnative:
        raise ValueError(f"expected integers of {width} bytes")
    if not array.flags.aligned:
        raise ValueError("the array is not aligned")
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | (PyBUF_WRITABLE if writable else 0))
    cdef void* memory = view.buf
    PyBuffer_Release(&view)
    return memory


cdef class Code:
    """
    A 3 x N matrix of labels.

    The arrays of a batch are contiguous, and have the smallest dtype that holds the labels.
    """

    def __cinit__(self, Field field not None, entries, *for_the_subclass):
        entries = field.own(entries, 2)
        if entries.shape[0] != 3 or entries.shape[1] > MAX_LENGTH:
            raise ValueError("the matrix needs three rows, and at most 2^24 columns")
        self.field, self.loops = field, field.loops
        self.width = np.min_scalar_type(field.gf.q - 1).itemsize
        cdef const label* labels = <const label*>address(entries, entries.shape, sizeof(label), False)
        if not build_code(&self.matrix, &field.gf, labels, entries.shape[1]):
            raise MemoryError

    def __dealloc__(self):
        free_code(&self.matrix)

    cdef void* symbols(self, array, Py_ssize_t rows, Py_ssize_t length, bint writable) except? NULL:
        return address(array, (rows, length), self.width, writable)

    cdef Batch encoding(self, messages, codewords, Py_ssize_t dimension, Py_ssize_t length) except *:
        """Check the arrays of a batch to encode."""
        cdef Batch batch = Batch(len(messages), self.width, NULL, NULL, NULL, NULL, NULL)
        batch.input = self.symbols(messages, batch.rows, dimension, writable=False)
        batch.codewords = self.symbols(codewords, batch.rows, length, writable=True)
        return batch

    cdef Batch decoding(self, words, erased, messages, codewords, errors, Py_ssize_t dimension) except *:
        """Check the arrays of a batch to decode."""
        cdef Py_ssize_t length = self.matrix.length
        if length < 3:
            raise ValueError("a code needs at least three columns")
        cdef Batch batch = self.encoding(words, codewords, length, length)
        batch.messages = self.symbols(messages, batch.rows, dimension, writable=True)
        batch.errors = <int32_t*>address(errors, (batch.rows,), sizeof(int32_t), True)
        if erased is not None:
            batch.erased = <const uint8_t*>address(erased, (batch.rows, length), 1, False)
        return batch

    cdef int check(self, Status status) except -1:
        if status == BATCH_OUT_OF_MEMORY:
            raise MemoryError
        if status == BATCH_OUT_OF_RANGE:
            raise ValueError("a label is out of range")
        return 0

    def encode(self, messages, codewords):
        """Write the product of each row with the matrix."""
        cdef Batch batch = self.encoding(messages, codewords, 3, self.matrix.length)
        with nogil:
            status = self.loops.encode(&self.matrix, &batch)
        self.check(status)

    cdef int run(self, const Batch* batch) except -1:
        """Decode a batch within the radius. The methods below need a subclass that does."""
        raise NotImplementedError

    def decode(self, words, erased, messages, codewords, errors):
        """Decode each row. A failure has -1 errors and rows of zeros. ``erased`` may be None."""
        cdef Batch batch = self.decoding(words, erased, messages, codewords, errors, 3)
        self.run(&batch)

    cdef label read(self, entry, to_label) except? 0xFFFFFFFF:
        cdef label symbol = to_label(entry)
        if symbol >= self.matrix.field.q:
            raise ValueError("a label is out of range")
        return symbol

    cdef list entries(self, const void* codeword, tuple alphabet):
        cdef size_t i
        if alphabet is None:
            return [get_entry(codeword, self.width, i) for i in range(self.matrix.length)]
        if len(alphabet) != self.matrix.field.q:
            raise ValueError("the alphabet has the wrong size")
        return [alphabet[get_entry(codeword, self.width, i)] for i in range(self.matrix.length)]

    cdef list codeword_of(self, const label* plane):
        cdef uint32_t message[3]
        cdef int r
        for r in range(3):
            set_entry(message, self.width, r, plane[r])
        cdef Batch batch = Batch(1, self.width, <void*>message, NULL, NULL, NULL, NULL)
        batch.codewords = malloc(self.matrix.length * self.width)
        if batch.codewords == NULL:
            raise MemoryError
        try:
            self.check(self.loops.encode(&self.matrix, &batch))
            return self.entries(batch.codewords, None)
        finally:
            free(batch.codewords)

    def decode_list(self, symbols, to_label, tuple alphabet):
        """
        Decode one word without NumPy, whose overhead would dominate for short codes.

        Return None, or the codeword as entries of ``alphabet``, or as labels if that is None.
        """
        cdef size_t i = 0, length = self.matrix.length
        cdef uint32_t message[3]
        cdef int32_t errors
        cdef char* word = <char*>malloc(2 * length * self.width + 1)
        if word == NULL:
            raise MemoryError
        cdef Batch batch = Batch(1, self.width, word, NULL, <void*>message, word + length * self.width, &errors)
        try:
            for entry in symbols:
                if i == length:
                    raise ValueError("the word is too long")
                set_entry(word, self.width, i, self.read(entry, to_label))
                i += 1
            if i < length:
                raise ValueError("the word is too short")
            self.run(&batch)
            return None if errors < 0 else self.entries(batch.codewords, alphabet)
        finally:
            free(word)
