"""
Find the planes that contain many lifted points.

Cut the positions into a - 1 blocks. A plane with agreement a has two points in one block,
and each further point picks one plane of the pencil through those two.

Two planes share at most two points. So the first three points of a plane name it, and
comparing those tells which of two planes first agrees with the word where the other does not.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free, qsort, realloc
from libc.string cimport memcpy

from .code cimport Code, address, plane_through
from ..fields.field cimport GF, Batch, Field, Matrix, add_product, get_entry, label, mul, neg, set_entry

import numpy as np

cdef enum:
    STEPS_BETWEEN_REPORTS = 1 << 22

cdef struct Plane:
    uint32_t agreement
    uint32_t points[3]  # its first three positions

cdef struct Link:
    label slope         # which plane of the pencil a point picks
    uint32_t next       # the next point that picks the same plane
    uint32_t remaining  # how many pick it from here on


cdef int compare_planes(const void* first, const void* second) noexcept nogil:
    """Negative if the first plane comes first in a list."""
    cdef const Plane* a = <const Plane*>first
    cdef const Plane* b = <const Plane*>second
    cdef int k
    if a.agreement != b.agreement:
        return -1 if a.agreement > b.agreement else 1
    for k in range(3):
        if a.points[k] != b.points[k]:
            return -1 if a.points[k] < b.points[k] else 1
    return 0


@cython.final
cdef class Search:
    """The memory for searching one word at a time. Points are numbered from 1 here, so that 0 is none."""

    cdef Field field
    cdef const Matrix* code
    cdef label* symbols
    cdef label* projected[3]  # the lifted points after the projection from the first point of a pair
    cdef label* run           # and after that from the second
    cdef label* rise
    cdef Link* links
    cdef uint32_t* first_with_slope
    cdef uint32_t agreement, block
    cdef bint best_only
    cdef Plane* found
    cdef size_t count, capacity, limit, steps
    cdef object report

    def __cinit__(self, Code code not None, report):
        self.field, self.code, self.report = code.field, &code.matrix, report
        cdef size_t size = self.code.length + 1
        self.symbols = <label*>calloc(6 * size, sizeof(label))
        self.links = <Link*>calloc(size, sizeof(Link))
        self.first_with_slope = <uint32_t*>calloc(self.code.field.q + 1, sizeof(uint32_t))
        if self.symbols == NULL or self.links == NULL or self.first_with_slope == NULL:
            raise MemoryError
        self.run, self.rise = self.symbols + size, self.symbols + 2 * size
        cdef size_t r
        for r in range(3):
            self.projected[r] = self.symbols + (3 + r) * size

    def __dealloc__(self):
        free(self.symbols)
        free(self.links)
        free(self.first_with_slope)
        free(self.found)

    cdef int read(self, const void* word, size_t width) except -1 nogil:
        cdef size_t k
        for k in range(self.code.length):
            self.symbols[k + 1] = get_entry(word, width, k)
            if self.symbols[k + 1] >= self.code.field.q:
                raise ValueError("a label is out of range")
        return 0

    cdef int find(self, uint32_t agreement) except -1 nogil:
        """Collect the planes with at least this agreement, or the best of them. Stop beyond the limit."""
        cdef uint32_t length = self.code.length, i, j, last
        self.agreement, self.count = agreement, 0
        self.block = (length + agreement - 2) // (agreement - 1)
        for i in range(1, length):
            last = min(length, (self.block_of(i) + 1) * self.block)
            if i < last:
                self.project_from(i)
            for j in range(i + 1, last + 1):
                self.project_again(j)
                self.link_points()
                self.collect(i, j)
                if self.count > self.limit:
                    return 0
            self.steps += <size_t>(last - i) * length
            if self.steps >= STEPS_BETWEEN_REPORTS:
                self.steps = 0
                with gil:
                    PyErr_CheckSignals()
                    self.report(i, length)
        return 0

    cdef inline uint32_t block_of(self, uint32_t point) noexcept nogil:
        return (point - 1) // self.block

    cdef void project_from(self, uint32_t i) noexcept nogil:
        """Subtract from each lifted point the multiple of the i-th that clears one of its coordinates."""
        cdef GF f = self.code.field
        cdef const label* center = self.code.columns[i - 1]
        cdef int pivot = 0
        while pivot < 2 and center[pivot] == 0:
            pivot += 1
        cdef int a = (pivot + 1) % 3, b = (pivot + 2) % 3
        cdef label scale = neg(&f, f.inv[center[pivot]]), ratio
        cdef const label* column
        cdef size_t k
        for k in range(1, self.code.length + 1):
            column = self.code.columns[k - 1]
            ratio = mul(&f, column[pivot], scale)
            self.projected[0][k] = add_product(&f, column[a], ratio, center[a])
            self.projected[1][k] = add_product(&f, column[b], ratio, center[b])
            self.projected[2][k] = add_product(&f, self.symbols[k], ratio, self.symbols[i])

    cdef void project_again(self, uint32_t j) noexcept nogil:
        """Do the same with the j-th point. Only the two points of the pair are left with no run."""
        cdef const GF* f = &self.code.field
        cdef int pivot = 0 if self.projected[0][j] else 1
        cdef const label* cleared = self.projected[pivot]
        cdef label scale = neg(f, f.inv[cleared[j]])
        cdef size_t size = self.code.length + 1
        memcpy(self.run, self.projected[1 - pivot], size * sizeof(label))
        memcpy(self.rise, self.projected[2], size * sizeof(label))
        self.field.add_multiple(self.run + 1, mul(f, self.run[j], scale), cleared + 1, size - 1)
        self.field.add_multiple(self.rise + 1, mul(f, self.rise[j], scale), cleared + 1, size - 1)

    cdef void link_points(self) noexcept nogil:
        """Chain together the points of each plane of the pencil. The pair itself gets the slope q."""
        cdef GF f = self.code.field
        cdef const label* run = self.run
        cdef const label* rise = self.rise
        cdef Link* links = self.links
        cdef uint32_t* first_with_slope = self.first_with_slope
        cdef uint32_t k, following
        cdef label slope
        for k in range(<uint32_t>self.code.length, 0, -1):
            slope = f.exp[f.log[rise[k]] + f.log[f.inv[run[k]]]] | (f.q if run[k] == 0 else 0)
            following = first_with_slope[slope]
            links[k] = Link(slope, following, links[following].remaining + 1)
            first_with_slope[slope] = k

    cdef int collect(self, uint32_t i, uint32_t j) except -1 nogil:
        """Go through the chains of a pencil, and clear them for the next."""
        cdef const Link* links = self.links
        cdef uint32_t* first_with_slope = self.first_with_slope
        cdef uint32_t k, wanted = self.agreement - 2
        first_with_slope[self.code.field.q] = 0
        for k in range(1, <uint32_t>self.code.length + 1):
            if links[k].remaining >= wanted and first_with_slope[links[k].slope] == k:
                self.consider(i, j, k)
            first_with_slope[links[k].slope] = 0
        return 0

    cdef int consider(self, uint32_t i, uint32_t j, uint32_t chain) except -1 nogil:
        """Keep a plane, if i and j are its first two points that share a block. So each is kept once."""
        cdef Plane plane
        cdef uint32_t previous = 0, point
        cdef int listed = 0
        plane.agreement = self.links[chain].remaining + 2
        if self.best_only and self.count and plane.agreement == self.agreement:
            if min(chain, i) - 1 > self.found[0].points[0]:
                return 0  # a tie that its first point loses; some words have millions
        while previous != i:
            point = chain if 0 < chain < i else i
            if previous and self.block_of(previous) == self.block_of(point):
                return 0
            if listed < 3:
                plane.points[listed] = point - 1
                listed += 1
            if point == chain:
                chain = self.links[chain].next
            previous = point
        if 0 < chain < j:
            return 0
        if listed < 3:
            plane.points[listed] = j - 1
        if listed < 2:
            plane.points[2] = chain - 1
        return self.keep(&plane)

    cdef int keep(self, const Plane* plane) except -1 nogil:
        cdef Plane* larger
        if self.best_only:
            if self.count and compare_planes(&self.found[0], plane) < 0:
                return 0
            self.agreement, self.count = plane.agreement, 0
        if self.count == self.capacity:
            larger = <Plane*>realloc(self.found, (2 * self.capacity + 1) * sizeof(Plane))
            if larger == NULL:
                raise MemoryError
            self.found, self.capacity = larger, 2 * self.capacity + 1
        self.found[self.count] = plane[0]
        self.count += 1
        return 0

    cdef int find_nearest(self, Plane* plane) except -1 nogil:
        """Halve the agreement that is asked for, from that of unique decoding, until a plane has it."""
        cdef uint32_t agreement = (self.code.length + 4) // 2
        self.best_only, self.limit = True, 1
        while True:
            agreement = max(4, agreement // 2)
            self.find(agreement)
            if self.count:
                plane[0] = self.found[0]
                return 0
            if agreement == 4:
                break
        # No four points are coplanar, so all triples tie and the first three positions win.
        plane.agreement = 3
        plane.points[0], plane.points[1], plane.points[2] = 0, 1, 2
        return 0

    cdef void write_message(self, const Plane* plane, void* target, size_t width) noexcept nogil:
        cdef label symbols[3]
        cdef label message[3]
        cdef int k
        for k in range(3):
            symbols[k] = self.symbols[plane.points[k] + 1]
        plane_through(self.code, plane.points, symbols, message)
        for k in range(3):
            set_entry(target, width, k, message[k])


cdef class Pencils(Code):
    """
    The code with the given 3 x N generator matrix.

    A long search calls ``report(done, total)`` many times a second, and stops if that raises.
    """

    def decode_failures(self, words, messages, codewords, errors, report):
        """In each row with -1 errors, write the nearest codeword that comes first in a list."""
        cdef Batch batch = self.decoding(words, None, messages, codewords, errors, 3)
        cdef Batch one = Batch(1, self.width, NULL, NULL, NULL, NULL, NULL)
        cdef Search search = Search(self, report)
        cdef size_t row, row_bytes = self.matrix.length * self.width
        cdef Plane plane
        with nogil:
            for row in range(batch.rows):
                if batch.errors[row] >= 0:
                    continue
                search.read(<const char*>batch.input + row * row_bytes, self.width)
                search.find_nearest(&plane)
                one.input = <char*>batch.messages + 3 * row * self.width
                one.codewords = <char*>batch.codewords + row * row_bytes
                search.write_message(&plane, <void*>one.input, self.width)
                self.loops.encode(&self.matrix, &one)
                batch.errors[row] = self.matrix.length - plane.agreement

    def messages(self, word, Py_ssize_t agreement, size_t limit, report):
        """The messages with at least this agreement, in the order of a list. None if they exceed the limit."""
        word = self.field.own(word, 1)
        if not 3 <= agreement <= <Py_ssize_t>self.matrix.length:
            raise ValueError("the agreement must be between 3 and the length")
        cdef Search search = Search(self, report)
        search.read(address(word, (self.matrix.length,), sizeof(label), False), sizeof(label))
        search.limit = limit
        with nogil:
            search.find(agreement)
        if search.count > limit:
            return None
        result = np.empty((search.count, 3), np.uint32)
        cdef label* rows = <label*>address(result, result.shape, sizeof(label), True)
        cdef size_t row
        if search.count:
            qsort(search.found, search.count, sizeof(Plane), compare_planes)
        for row in range(search.count):
            search.write_message(&search.found[row], rows + 3 * row, sizeof(label))
        return result
