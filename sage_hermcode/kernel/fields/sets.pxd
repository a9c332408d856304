cdef extern from "fields/sets.h" nogil:
    enum:
        PORTABLE
        NEON
        AVX2
        AVX512
    bint has_instruction_set(int instruction_set)
