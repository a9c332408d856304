"""
Compare arcs under collineations.

Take three points of an arc as the triangle of reference. Every other point is then
(g^x : g^y : 1), and no two share their x. Choosing a fourth point as the unit point
translates the pairs (x, y), and the Frobenius map multiplies them by p.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport calloc, free

from ..decoding.code cimport address
from ..fields.field cimport GF, Field, cross, dot, label

import numpy as np

cdef enum:
    STEPS_BETWEEN_SIGNALS = 1 << 22

cdef struct Pair:
    label x, y
    label position


cdef inline label wrap(label x, label period) noexcept nogil:
    return x - (period if x >= period else 0)


@cython.final
cdef class Chart:
    """The points of an arc that are off the sides of a triangle, as pairs of exponents."""

    cdef Field field
    cdef object table
    cdef const label* points
    cdef Pair* pairs
    cdef Py_ssize_t length, count
    cdef size_t steps

    def __cinit__(self, Field field not None, columns):
        columns = field.own(columns, 2)
        if columns.shape[0] != 3 or columns.shape[1] < 4:
            raise ValueError("an arc needs three rows and at least four columns here")
        self.field, self.length, self.table = field, columns.shape[1], np.ascontiguousarray(columns.T)
        self.points = <const label*>address(self.table, (self.length, 3), sizeof(label), False)
        self.pairs = <Pair*>calloc(self.length, sizeof(Pair))
        if self.pairs == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.pairs)

    cdef void choose_triangle(self, Py_ssize_t a, Py_ssize_t b, Py_ssize_t c) noexcept nogil:
        cdef const GF* f = &self.field.gf
        cdef label sides[3][3]
        cdef label u, v, w, period = f.q - 1
        cdef Py_ssize_t k, count = 0
        cross(f, self.points + 3 * b, self.points + 3 * c, sides[0])
        cross(f, self.points + 3 * c, self.points + 3 * a, sides[1])
        cross(f, self.points + 3 * a, self.points + 3 * b, sides[2])
        for k in range(self.length):
            u = dot(f, sides[0], self.points + 3 * k)
            v = dot(f, sides[1], self.points + 3 * k)
            w = dot(f, sides[2], self.points + 3 * k)
            if u and v and w:
                self.pairs[count].x = wrap(f.log[u] + period - f.log[w], period)
                self.pairs[count].y = wrap(f.log[v] + period - f.log[w], period)
                self.pairs[count].position = k
                count += 1
        self.count = count

    cdef void apply_frobenius(self) noexcept nogil:
        cdef label p = self.field.gf.p, period = self.field.gf.q - 1
        cdef Py_ssize_t k
        for k in range(self.count):
            self.pairs[k].x = self.pairs[k].x * p % period
            self.pairs[k].y = self.pairs[k].y * p % period

    cdef inline Pair relative_to(self, Py_ssize_t unit, Py_ssize_t k) noexcept nogil:
        """The k-th pair, when another is the unit point."""
        cdef label period = self.field.gf.q - 1
        cdef Pair pair = self.pairs[k]
        pair.x = wrap(pair.x + period - self.pairs[unit].x, period)
        pair.y = wrap(pair.y + period - self.pairs[unit].y, period)
        return pair

    cdef inline int count_steps(self, size_t more) except -1 nogil:
        self.steps += more
        if self.steps >= STEPS_BETWEEN_SIGNALS:
            self.steps = 0
            with gil:
                PyErr_CheckSignals()
        return 0


@cython.final
cdef class Matcher:
    """The collineations from one arc to another that use one of the first ``twists`` Frobenius powers."""

    # The target's chart changes during a search, so a matcher serves one thread.
    cdef Field field
    cdef Chart target
    cdef int twists
    cdef Py_ssize_t count
    cdef Pair* wanted  # for each Frobenius power, the `count` points of the source after the fourth

    def __cinit__(self, Field field not None, source, target, int twists):
        cdef Chart chart = Chart(field, source)
        self.field, self.target = field, Chart(field, target)
        self.twists, self.count = twists, chart.length - 4
        if self.target.length != chart.length or not 1 <= twists <= field.degree:
            raise ValueError("the lengths differ, or the field has no such automorphisms")
        chart.choose_triangle(0, 1, 2)
        if chart.count != chart.length - 3:
            raise ValueError("the points are not an arc")
        self.wanted = <Pair*>calloc(twists * self.count + 1, sizeof(Pair))
        if self.wanted == NULL:
            raise MemoryError
        cdef Py_ssize_t twist, k
        for twist in range(twists):
            if twist > 0:
                chart.apply_frobenius()
            for k in range(self.count):
                self.wanted[twist * self.count + k] = chart.relative_to(0, k + 1)

    def __dealloc__(self):
        free(self.wanted)

    cdef inline Py_ssize_t fitting_points(self, const label* graph, Pair unit, int twist) noexcept nogil:
        """How many of the source's points lie on the target before the first that does not."""
        cdef const Pair* wanted = self.wanted + twist * self.count
        cdef label period = self.field.gf.q - 1
        cdef Py_ssize_t k = 0
        while k < self.count and graph[unit.x + wanted[k].x] == 1 + wrap(unit.y + wanted[k].y, period):
            k += 1
        return k

    cdef Py_ssize_t find_unit(self, Chart chart, label* graph, Py_ssize_t only, int* twists) except -2 nogil:
        """The position of a unit point that completes a match, or -1. ``twists`` gets a bit for each power."""
        cdef label period = self.field.gf.q - 1
        cdef Py_ssize_t k, fitting, found = -1
        cdef Pair pair
        cdef int twist
        for k in range(chart.count):
            pair = chart.pairs[k]
            graph[pair.x] = graph[pair.x + period] = pair.y + 1
        for k in range(chart.count):
            pair = chart.pairs[k]
            if only >= 0 and pair.position != only:
                continue
            for twist in range(self.twists):
                fitting = self.fitting_points(graph, pair, twist)
                chart.count_steps(fitting + 1)
                if fitting == self.count:
                    twists[0] |= 1 << twist
            if twists[0]:
                found = pair.position
                break
        for k in range(chart.count):
            pair = chart.pairs[k]
            graph[pair.x] = graph[pair.x + period] = 0
        return found

    def find(self, prefix):
        """
        Extend the images of the first two to four points to a match.

        Return the images of the first four and all Frobenius powers that fit them, or None.
        """
        cdef Chart chart = self.target
        prefix = [int(image) for image in prefix]
        if not 2 <= len(prefix) <= 4 or not all([0 <= image < chart.length for image in prefix]):
            raise ValueError("expected two to four positions")
        thirds = prefix[2:3] or range(chart.length)
        cdef Py_ssize_t a = prefix[0], b = prefix[1], c, unit
        cdef Py_ssize_t only = prefix[3] if len(prefix) == 4 else -1
        cdef int twists = 0
        # 1 + y as a function of x, over two periods, and 0 where the target has no point.
        cdef label* graph = <label*>calloc(2 * self.field.gf.q, sizeof(label))
        if graph == NULL:
            raise MemoryError
        try:
            for c in thirds:
                with nogil:
                    chart.choose_triangle(a, b, c)
                    chart.count_steps(chart.length)
                    unit = self.find_unit(chart, graph, only, &twists)
                if unit >= 0:
                    return (a, b, c, unit), [twist for twist in range(self.twists) if twists >> twist & 1]
            return None
        finally:
            free(graph)
