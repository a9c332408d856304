"""Unique decoding of an [N, 3] MDS code by fitting planes. The algorithm is in unique.h."""

cimport cython
from libc.stdint cimport int32_t, uint32_t
from libc.stdlib cimport free, malloc

from .code cimport Code
from ..fields.field cimport PRIME, Batch, Blocks, Matrix, get_entry, label, set_entry

cdef extern from "decoding/blocks.h" nogil:
    enum:
        BLOCK
    bint build_blocks(Blocks* blocks, const Matrix* code)
    void free_blocks(Blocks* blocks)
    bint plane_in_block(const Blocks* blocks, const Matrix* code, size_t block, const label* six, label* message)

cdef enum:
    SAMPLED_BLOCKS = 16  # at the full radius, one block in three has four correct symbols


@cython.final
cdef class Planes(Code):
    """The code with the given 3 x N generator matrix."""

    cdef Blocks blocks
    cdef bint has_blocks

    def __dealloc__(self):
        if self.has_blocks:
            free_blocks(&self.blocks)

    cdef int prepare(self) except -1:
        """Build the blocks at the first need. Holding the GIL keeps other threads from doing so too."""
        if self.has_blocks:
            return 0
        if self.matrix.length < 3:
            raise ValueError("a code needs at least three columns")
        if not build_blocks(&self.blocks, &self.matrix):
            free_blocks(&self.blocks)
            raise MemoryError
        self.has_blocks = True
        return 0

    cdef int run(self, const Batch* batch) except -1:
        self.prepare()
        with nogil:
            status = self.loops.decode(&self.matrix, &self.blocks, batch)
        return self.check(status)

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

    def guesses(self, word, to_label):
        """
        Over a prime field: yield some codewords, as lists of labels, that agree with the word in four places.

        Only a few blocks of the word are read, from all along its length.
        """
        cdef size_t count = self.matrix.length // BLOCK, samples = min(count, <size_t>SAMPLED_BLOCKS)
        cdef size_t sample, block
        cdef int k
        cdef label six[BLOCK]
        cdef label plane[3]
        if self.matrix.field.kind != PRIME:
            return
        self.prepare()
        for sample in range(samples):
            # From the two ends in turn, since a burst of errors cannot cover both.
            block = sample // 2 * count // samples
            if sample % 2:
                block = count - 1 - block
            for k in range(BLOCK):
                six[k] = self.read(word[BLOCK * block + k], to_label)
            if plane_in_block(&self.blocks, &self.matrix, block, six, plane):
                yield self.codeword_of(plane)
