"""Arithmetic and linear algebra in one finite field."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from .sets cimport AVX2, AVX512, NEON, PORTABLE, has_instruction_set

import numpy as np

cdef extern from "fields/field_tables.h" nogil:
    enum:
        MAX_DEGREE
        FIELD_OUT_OF_MEMORY
        FIELD_NOT_PRIMITIVE
    int build_field(GF* f, label p, int degree, const label* images, int instruction_set)
    void free_field(GF* f)

cdef extern from "decoding/loops.h" nogil:
    const Loops* loops_for(const GF* f)
    const Loops* dual_loops_for(const GF* f, const Batch* batch)

MAX_ORDER = 1 << 20

#: The instruction sets of this processor, the fastest last.
INSTRUCTION_SETS = {
    name: number
    for name, number in [("portable", PORTABLE), ("neon", NEON), ("avx2", AVX2), ("avx512", AVX512)]
    if has_instruction_set(number)
}

cdef enum:
    STEPS_BETWEEN_SIGNALS = 1 << 22
    ALIGNMENT = 64  # the entries of the widest vector

cdef enum Operation:
    ADD
    SUBTRACT
    MULTIPLY
    DIVIDE
    POWER

cdef dict OPERATIONS = {"add": ADD, "sub": SUBTRACT, "mul": MULTIPLY, "truediv": DIVIDE, "pow": POWER}


cdef inline label operate(const GF* f, Operation operation, label x, label y) noexcept nogil:
    if operation == MULTIPLY:
        return mul(f, x, y)
    if operation == ADD:
        return add(f, x, y)
    if operation == SUBTRACT:
        return sub(f, x, y)
    if operation == DIVIDE:
        return div(f, x, y)
    if x == 0:
        return 1 if y == 0 else 0
    return f.exp[<uint64_t>f.log[x] * y % (f.q - 1)]


cdef inline int count_steps(size_t* steps, size_t more) except -1 nogil:
    """Add to the work since Ctrl-C was last looked for, and look again when it is time."""
    steps[0] += more
    if steps[0] >= STEPS_BETWEEN_SIGNALS:
        steps[0] = 0
        with gil:
            PyErr_CheckSignals()
    return 0


cdef class Field:
    """
    The field of order p^h, with any modulus.

    ``images`` holds the labels of g, g z, ..., g z^(h-1), where g is primitive and
    z is the root of the modulus. ``instruction_set`` is a name in ``INSTRUCTION_SETS``.
    """

    def __cinit__(self, p, images, instruction_set="portable"):
        p, images = int(p), [int(image) for image in images]
        if not (1 <= len(images) <= MAX_DEGREE and 2 <= p and p ** len(images) <= MAX_ORDER):
            raise ValueError("the kernel serves fields of order 2 to 2^20")
        if not all([0 <= image < p ** len(images) for image in images]):
            raise ValueError("a label is out of range")
        self.degree = len(images)
        cdef const label[::1] basis = np.array(images, np.uint32)
        status = build_field(&self.gf, p, self.degree, &basis[0], INSTRUCTION_SETS[instruction_set])
        if status == FIELD_OUT_OF_MEMORY:
            raise MemoryError
        if status == FIELD_NOT_PRIMITIVE:
            raise ValueError("the element is not primitive")
        self.loops = loops_for(&self.gf)

    def __dealloc__(self):
        free_field(&self.gf)

    @property
    def instruction_set(self):
        """The name of the instruction set in use."""
        return {number: name for name, number in INSTRUCTION_SETS.items()}[self.gf.instruction_set]

    cdef const Loops* dual_loops(self, const Batch* batch) noexcept nogil:
        return dual_loops_for(&self.gf, batch)

    cdef object own(self, array, int dimensions):
        """A checked private copy, which no other thread can change under our loops."""
        array = np.asarray(array)
        if array.ndim != dimensions or array.dtype != np.uint32:
            raise ValueError(f"expected an array of uint32 with {dimensions} dimensions")
        array = np.array(array, order="C")
        if array.size and array.max() >= self.gf.q:
            raise ValueError("a label is out of range")
        return array

    cdef void add_multiple(self, label* y, label c, const label* x, size_t count) noexcept nogil:
        """y += c x. Byte lanes take a label for four symbols, three of which are zero."""
        if c != 0:
            self.loops.add_multiple(&self.gf, y, c, x, count * sizeof(label) // lane_bytes(&self.gf))

    def apply(self, str name, const label[:, :] a not None, const label[:, :] b not None):
        """Combine two arrays entry by entry, with broadcasting. Exponents are below q, and x/0 is 0."""
        cdef Py_ssize_t shape[2]
        cdef Py_ssize_t a_step[2]
        cdef Py_ssize_t b_step[2]
        for axis in range(2):
            a_step[axis] = 0 if a.shape[axis] == 1 else 1
            b_step[axis] = 0 if b.shape[axis] == 1 else 1
            shape[axis] = a.shape[axis] if a_step[axis] else b.shape[axis]
            if b_step[axis] and b.shape[axis] != shape[axis]:
                raise ValueError("the shapes differ")
        result = np.empty((shape[0], shape[1]), np.uint32)
        cdef label[:, ::1] out = result
        cdef Operation operation = OPERATIONS[name]
        cdef GF f = self.gf
        cdef Py_ssize_t i, j
        cdef size_t steps = 0
        cdef label x, y
        with nogil:
            for i in range(shape[0]):
                for j in range(shape[1]):
                    x = a[i * a_step[0], j * a_step[1]]
                    y = b[i * b_step[0], j * b_step[1]]
                    if x >= f.q or y >= f.q:
                        raise ValueError("a label is out of range")
                    out[i, j] = operate(&f, operation, x, y)
                    count_steps(&steps, 1)
        return result

    def matmul(self, left, right):
        """The product of two matrices."""
        cdef const label[:, ::1] a = self.own(left, 2), b = self.own(right, 2)
        if a.shape[1] != b.shape[0]:
            raise ValueError("the shapes differ")
        result = np.zeros((a.shape[0], b.shape[1]), np.uint32)
        cdef label[:, ::1] out = result
        cdef GF f = self.gf
        cdef Py_ssize_t i, j, k, width = b.shape[1]
        cdef size_t steps = 0
        cdef label total
        with nogil:
            for i in range(a.shape[0]):
                if width >= 16:
                    for k in range(a.shape[1]):
                        self.add_multiple(&out[i, 0], a[i, k], &b[k, 0], width)
                        count_steps(&steps, width)
                else:
                    for j in range(width):
                        total = 0
                        for k in range(a.shape[1]):
                            total = add_product(&f, total, a[i, k], b[k, j])
                        out[i, j] = total
                    count_steps(&steps, width * a.shape[1])
        return result

    def first_relation(self, rows):
        """Coefficients, the last being 1, of the shortest dependent run of leading rows; or None."""
        rows = self.own(rows, 2)
        cdef GF f = self.gf
        cdef Py_ssize_t length = rows.shape[1], count = min(rows.shape[0], length + 1), i, j, start
        # The rows are stored as lanes, and row operations start and end on whole vectors.
        cdef size_t size = lane_bytes(&f), steps = 0
        cdef Py_ssize_t step = ALIGNMENT // size, width = (length // step + 1) * step
        padded = np.zeros((count, width), f"u{size}")
        padded[:, :length] = rows[:count]
        cdef uint8_t[:, ::1] work = padded.view(np.uint8)
        cdef label[:, ::1] added = np.zeros((count, count), np.uint32)  # the multiple of row j put into row i
        cdef label[::1] scale = np.empty(count, np.uint32)              # minus the inverse of each pivot
        cdef Py_ssize_t[::1] pivot = np.empty(count, np.intp)
        cdef Py_ssize_t dependent = -1
        with nogil:
            for i in range(count):
                for j in range(i):
                    added[i, j] = mul(&f, get_entry(&work[i, 0], size, pivot[j]), scale[j])
                    if added[i, j] != 0:
                        start = pivot[j] & -step
                        self.loops.add_multiple(
                            &f, &work[i, start * size], added[i, j], &work[j, start * size], width - start)
                j = 0
                while j < length and get_entry(&work[i, 0], size, j) == 0:
                    j += 1
                if j == length:
                    dependent = i
                    break
                pivot[i] = j
                scale[i] = neg(&f, f.inv[get_entry(&work[i, 0], size, j)])
                count_steps(&steps, i * width)
        if dependent < 0:
            return None

        # Trace the reduced rows that were added back to the given ones.
        relation = np.zeros(dependent + 1, np.uint32)
        cdef label[::1] coefficients = relation
        coefficients[dependent] = 1
        for j in range(dependent, 0, -1):
            self.add_multiple(&coefficients[0], coefficients[j], &added[j, 0], j)
        return relation
