from libc.stdint cimport int32_t, uint8_t, uint32_t

cdef extern from "fields/field.h" nogil:
    ctypedef uint32_t label

    enum Kind "field_kind":
        PRIME
        BINARY
        ODD

    ctypedef struct GF:
        Kind kind
        int instruction_set
        label p, q
        const label* log
        const label* exp
        const label* inv

    label add "gf_add" (const GF* f, label a, label b)
    label sub "gf_sub" (const GF* f, label a, label b)
    label neg "gf_neg" (const GF* f, label a)
    label mul "gf_mul" (const GF* f, label a, label b)
    label div "gf_div" (const GF* f, label a, label b)
    label add_product "gf_add_product" (const GF* f, label y, label a, label b)
    label dot "gf_dot" (const GF* f, const label* a, const label* b)
    void cross "gf_cross" (const GF* f, const label* a, const label* b, label* out)
    size_t lane_bytes "gf_lane_bytes" (const GF* f)

cdef extern from "decoding/loops.h" nogil:
    struct Matrix "code":
        GF field
        size_t length
        label (*columns)[3]

    struct Blocks "blocks":
        size_t length

    struct Locator "locator":
        uint32_t* positions

    struct Batch "batch":
        size_t rows, width
        const void* input
        const uint8_t* erased
        void* messages
        void* codewords
        int32_t* errors

    enum Status "batch_status":
        BATCH_DONE
        BATCH_OUT_OF_MEMORY
        BATCH_OUT_OF_RANGE

    struct Loops "loops":
        void (*add_multiple)(const GF* f, void* y, label c, const void* x, size_t count) noexcept nogil
        Status (*encode)(const Matrix* code, const Batch* batch) noexcept nogil
        Status (*decode)(const Matrix* code, const Blocks* blocks, const Batch* batch) noexcept nogil
        Status (*append_checks)(const Matrix* code, const Batch* batch) noexcept nogil
        Status (*decode_dual)(const Matrix* code, const Locator* locator, const Batch* batch) noexcept nogil

    label get_entry(const void* array, size_t width, size_t i)
    void set_entry(void* array, size_t width, size_t i, label value)


cdef class Field:
    cdef GF gf
    cdef const Loops* loops
    cdef readonly int degree
    cdef const Loops* dual_loops(self, const Batch* batch) noexcept nogil
    cdef object own(self, array, int dimensions)
    cdef void add_multiple(self, label* y, label c, const label* x, size_t count) noexcept nogil
