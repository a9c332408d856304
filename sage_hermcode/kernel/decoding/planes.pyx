"""Unique decoding of an [N, 3] MDS code by fitting planes. The algorithm is in unique.h."""

cimport cython

from .code cimport Code
from ..fields.field cimport PRIME, Batch, Blocks, Matrix, label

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
