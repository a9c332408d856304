"""
Canonical augmentation of arcs.

``census/search.py`` is the same search in plain Python, and explains it. The two must accept the
same arcs, because one may finish a checkpoint that the other began. ``census/plane.py`` explains
the tables, which are all the arithmetic that is needed.
"""

from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint8_t, uint16_t, uint32_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy

import numpy as np

cdef enum:
    MAX_LENGTH = 34
    BLOCK = 1 << 20  # how many points a search for 5-arcs lists at a time

cdef struct Point:
    int32_t x, y
    uint32_t pencil  # the directions to the points of the arc, as an index into the memo

cdef struct Frame:
    uint8_t a, b, c, d
    int32_t power  # the field automorphism, as an exponent

cdef struct Level:
    Point* candidates  # the points that extend the arc
    Py_ssize_t count
    Frame* frames      # the canonical frames of the arc: one for each element of its stabilizer
    Py_ssize_t order
    uint32_t pencils[MAX_LENGTH]
    int64_t classes, complete, extensions  # of the arcs with a trivial stabilizer


cdef inline int compare(const int64_t* first, const int64_t* second, int size) noexcept:
    cdef int k
    for k in range(size):
        if first[k] != second[k]:
            return -1 if first[k] < second[k] else 1
    return 0


cdef class Search:
    """One walk through a subtree."""

    cdef int q, period, p, twists, horizontal, vertical, max_length, kept_length
    cdef bint keep_only_complete
    cdef list tables
    # These five point at index 0, in the middle of their tables.
    cdef const int32_t* zech
    cdef const int32_t* slope
    cdef const int32_t* sine
    cdef const int32_t* weight
    cdef const int32_t* color
    cdef uint16_t* memo
    cdef uint32_t bits[32]
    cdef uint8_t* taken

    cdef Point arc[MAX_LENGTH]
    cdef int32_t direction[MAX_LENGTH][MAX_LENGTH]
    cdef int32_t invariants[MAX_LENGTH]
    cdef Level levels[MAX_LENGTH + 1]  # by the length of the arc
    cdef readonly int64_t steps_left
    cdef dict counts
    cdef list kept, unfinished

    def __cinit__(self, plane, int max_length, int kept_length=0, bint keep_only_complete=False):
        if not (5 <= max_length <= MAX_LENGTH and 4 <= plane.q <= (1 << 20 if max_length == 5 else 1 << 11)):
            raise ValueError("the field or the length is out of range")
        self.q, self.period, self.p, self.twists = plane.q, plane.q - 1, plane.p, plane.twists
        self.horizontal, self.vertical = plane.horizontal, plane.vertical
        if not (0 <= self.horizontal <= self.q and 0 <= self.vertical <= self.q):
            raise ValueError("a direction is out of range")
        if self.p < 2 or plane.degree < 1 or plane.p ** plane.degree != plane.q:
            raise ValueError("the order is not that power of the characteristic")
        if self.twists not in (1, plane.degree):
            raise ValueError("the group must have all automorphisms of the field, or only the identity")
        self.max_length, self.kept_length, self.keep_only_complete = max_length, kept_length, keep_only_complete
        self.tables = []
        self.zech = self.centered(plane.zech, self.period, self.period - 1)
        self.slope = self.centered(plane.slope, self.period, self.q)
        self.sine = self.centered(plane.sine, 2 * self.q + 1, self.period - 1)
        self.weight = self.centered(plane.weight, self.period, 2**24)
        self.color = self.centered(plane.color, self.period, 2**24)
        cdef uint16_t[::1] memo = plane.memo
        if memo is not None:
            if self.q > 31 or self.horizontal == self.vertical or memo.shape[0] != <int64_t>1 << (self.q - 1):
                raise ValueError("the memo has the wrong size")
            self.tables.append(memo)
            self.memo = &memo[0]
            # Every point has a horizontal and a vertical secant, so those two directions need no bit.
            slanted = [d for d in range(self.q + 1) if d not in (self.horizontal, self.vertical)]
            for place, direction in enumerate(slanted):
                self.bits[direction] = 1 << place
        self.allocate()

    cdef const int32_t* centered(self, table, Py_ssize_t size, int greatest) except NULL:
        """Repeat a periodic table, so that it takes every index from -2 size to 2 size."""
        table = np.array(table, np.int32)
        if table.shape != (size,) or table.min() < 0 or table.max() > greatest:
            raise ValueError("a table has the wrong size or an entry out of range")
        cdef const int32_t[::1] repeated = np.tile(table, 4)
        self.tables.append(repeated)
        return &repeated[2 * size]

    cdef int allocate(self) except -1:
        """Reserve room for the worst case. Only the pages that are used take memory."""
        cdef int n
        cdef size_t points = BLOCK if self.max_length == 5 else self.period * self.period
        self.taken = <uint8_t*>calloc(self.q + 1, 1)
        for n in range(3, self.max_length + 1):
            self.levels[n].candidates = <Point*>malloc(points * sizeof(Point))
            self.levels[n].frames = <Frame*>malloc(n * n * n * n * self.twists * sizeof(Frame))
            if self.taken == NULL or self.levels[n].candidates == NULL or self.levels[n].frames == NULL:
                raise MemoryError
        return 0

    def __dealloc__(self):
        cdef int n
        free(self.taken)
        for n in range(MAX_LENGTH + 1):
            free(self.levels[n].candidates)
            free(self.levels[n].frames)

    # Points and secants

    cdef inline uint32_t bit(self, int direction) noexcept:
        return self.bits[direction & 31]  # all zero if there is no memo

    cdef inline int64_t number(self, Point point) noexcept:
        return <int64_t>point.x * self.period + point.y

    cdef inline int slope_between(self, Point P, Point Q) noexcept:
        return self.slope[P.y - P.x + self.zech[Q.y - P.y] - self.zech[Q.x - P.x]]

    cdef inline void join(self, int i, int n, int there, int back) noexcept:
        """Note the secant from point i to the new point n."""
        self.direction[i][n], self.direction[n][i] = there, back
        self.levels[n + 1].pencils[i] = self.levels[n].pencils[i] | self.bit(there)

    cdef inline void place(self, int n, Point point) noexcept:
        """Make a candidate the point n of the arc."""
        cdef int i, slope = self.slope[point.y - point.x]
        self.arc[n] = point
        self.levels[n + 1].pencils[n] = point.pencil
        self.join(0, n, self.slope[point.y], self.horizontal)
        self.join(1, n, self.slope[point.x], self.vertical)
        self.join(2, n, slope, slope)
        for i in range(3, n):
            slope = self.slope_between(point, self.arc[i])
            self.join(i, n, slope, slope)

    cdef void sieve(self, int n, Py_ssize_t enough) noexcept:
        """List the candidates of the n-arc: those of its parent that are on none of the new secants."""
        cdef Point point, last = self.arc[n - 1]
        cdef Point* survivors = self.levels[n].candidates
        cdef Py_ssize_t i, count = 0
        cdef int slope
        for i in range(n - 1):
            self.taken[self.direction[n - 1][i]] = 1
        for i in range(self.levels[n - 1].count):
            point = self.levels[n - 1].candidates[i]
            slope = self.slope_between(last, point)
            point.pencil |= self.bit(slope)
            # Write first and count afterwards: a branch here would be mispredicted all the time.
            survivors[count] = point
            count += (point.x != last.x) & (point.y != last.y) & (self.taken[slope] == 0)
            if count == enough:
                break
        self.levels[n].count = count
        for i in range(n - 1):
            self.taken[self.direction[n - 1][i]] = 0

    # The invariant of a point

    cdef int weigh(self, int i, int n) noexcept:
        """Sum the weights of the cross-ratios of all quadruples of secants through point i."""
        cdef int32_t secants[MAX_LENGTH]
        cdef int32_t ratios[MAX_LENGTH]
        cdef int a, b, c, d, size = n - 1
        cdef uint32_t total = 0
        for a in range(size):
            secants[a] = self.direction[i][a if a < i else a + 1]
        for a in range(size - 3):
            for b in range(a + 1, size - 2):
                for d in range(b + 1, size):
                    ratios[d] = self.sine[secants[d] - secants[a]] - self.sine[secants[d] - secants[b]]
                    for c in range(b + 1, d):
                        total += self.weight[ratios[d] - ratios[c]]
        self.steps_left -= 1 + size * size * size // 64
        return 1 + total % 65535

    cdef int learn(self, int i, int n) noexcept:
        """Enter an invariant in the memo, also for the rotations of the pencil, which are collineations."""
        cdef int invariant = self.weigh(i, n), shift, k, direction, axes
        cdef uint32_t pencil
        for shift in range(self.q + 1):
            pencil, axes = 0, 0
            for k in range(n):
                if k != i:
                    direction = self.direction[i][k] + shift
                    direction -= self.q + 1 if direction > self.q else 0
                    pencil |= self.bit(direction)
                    axes += (direction == self.horizontal) | (direction == self.vertical)
            if axes == 2:
                self.memo[pencil] = invariant
        return invariant

    cdef inline int invariant(self, int i, int n) noexcept:
        if self.memo == NULL:
            return self.weigh(i, n)
        return self.memo[self.levels[n].pencils[i]] or self.learn(i, n)

    cdef inline bint last_point_leads(self, int n) noexcept:
        """Find the invariants of the n-arc, unless one is greater than that of its last point."""
        cdef int i, last = self.invariant(n - 1, n)
        self.invariants[n - 1] = last
        for i in range(n - 1):
            self.invariants[i] = self.invariant(i, n)
            if self.invariants[i] > last:
                return False
        return True

    # Frames

    cdef inline int64_t cross_ratio(self, int center, int other, Frame frame, int k) noexcept:
        """The logarithm of the cross-ratio of the secants from ``center`` to ``other``, c, d and k."""
        cdef const int32_t* to = self.direction[center]
        cdef int64_t ratio = (self.sine[to[k] - to[other]] - self.sine[to[k] - to[frame.c]]
                              - self.sine[to[frame.d] - to[other]] + self.sine[to[frame.d] - to[frame.c]])
        return (ratio + 2 * self.period) * frame.power % self.period

    cdef inline int64_t coordinates(self, Frame frame, int k) noexcept:
        return self.cross_ratio(frame.a, frame.b, frame, k) << 20 | self.cross_ratio(frame.b, frame.a, frame, k)

    cdef void write_form(self, Frame frame, int n, int64_t* form) noexcept:
        """Sort the coordinates of the n - 4 points outside the frame."""
        cdef int k, place, size = 0
        cdef int64_t entry
        for k in range(n):
            if k == frame.a or k == frame.b or k == frame.c or k == frame.d:
                continue
            entry, place = self.coordinates(frame, k), size
            while place > 0 and form[place - 1] > entry:
                form[place] = form[place - 1]
                place -= 1
            form[place] = entry
            size += 1
        self.steps_left -= n

    cdef void choose_pattern(self, int n, int32_t* pattern) noexcept:
        """Write the invariants that a frame must have: that of the last point, then the three rarest."""
        cdef int32_t ranks[MAX_LENGTH]
        cdef int i, j, best, equal
        for i in range(n - 1):
            equal = 0
            for j in range(n - 1):
                equal += self.invariants[j] == self.invariants[i]
            ranks[i] = equal << 16 | self.invariants[i]
        pattern[0] = self.invariants[n - 1]
        for j in range(1, 4):
            best = 0
            for i in range(1, n - 1):
                if ranks[i] < ranks[best]:
                    best = i
            pattern[j], ranks[best] = self.invariants[best], MAX_LENGTH << 16

    cdef inline int off_triangle(self, int n, int a, int b, int c, int32_t* x, int32_t* y, uint8_t* index) noexcept:
        """Give the other points coordinates, up to the choice of a unit point. Return their number."""
        cdef const int32_t* from_a = self.direction[a]
        cdef const int32_t* from_b = self.direction[b]
        cdef int k, size = 0
        for k in range(n):
            x[size] = self.sine[from_a[k] - from_a[b]] - self.sine[from_a[k] - from_a[c]]
            y[size] = self.sine[from_b[k] - from_b[a]] - self.sine[from_b[k] - from_b[c]]
            index[size] = k
            size += (k != a) & (k != b) & (k != c)
        return size

    cdef void try_triangle(self, int n, int a, int b, int c, int32_t fourth, uint32_t* least) noexcept:
        """List the frames on a triangle whose signature is the least so far."""
        cdef Level* level = &self.levels[n]
        cdef int32_t x[MAX_LENGTH]
        cdef int32_t y[MAX_LENGTH]
        cdef uint8_t index[MAX_LENGTH]
        cdef int d, k, power, size = self.off_triangle(n, a, b, c, x, y, index)
        cdef uint32_t signature
        for d in range(size):
            if self.invariants[index[d]] != fourth:
                continue
            signature = 0
            for k in range(size):
                signature += <uint32_t>self.color[x[k] - x[d]] * <uint32_t>(self.color[y[k] - y[d]] + 1)
            if signature < least[0]:
                least[0], level.order = signature, 0
            power = 1
            for k in range(self.twists if signature == least[0] else 0):
                level.frames[level.order] = Frame(a, b, c, index[d], power)
                level.order += 1
                power *= self.p
        self.steps_left -= 1

    cdef bint list_frames(self, int n) noexcept:
        """List the fitting frames with the least signature, unless none of them starts at the last point."""
        cdef int32_t pattern[4]
        cdef uint32_t least = UINT32_MAX
        cdef int a, b, c
        self.choose_pattern(n, pattern)
        self.levels[n].order = 0
        for a in reversed(range(n)):
            if self.invariants[a] != pattern[0]:
                continue
            for b in range(n):
                if self.invariants[b] != pattern[1] or b == a:
                    continue
                for c in range(n):
                    if self.invariants[c] == pattern[2] and c != a and c != b:
                        self.try_triangle(n, a, b, c, pattern[3], &least)
            if self.levels[n].frames[0].a != n - 1:
                return False
        return True

    cdef bint last_point_is_canonical(self, int n) noexcept:
        """Keep the frames with the least form, and tell whether one of them starts at the last point."""
        cdef Level* level = &self.levels[n]
        cdef int64_t least[MAX_LENGTH]
        cdef int64_t form[MAX_LENGTH]
        cdef Py_ssize_t i, count
        cdef int sign
        if not self.list_frames(n):
            return False
        count, level.order = level.order, 1
        if count > 1:
            self.write_form(level.frames[0], n, least)
        for i in range(1, count):
            self.write_form(level.frames[i], n, form)
            sign = compare(form, least, n - 4)
            if sign < 0:
                if level.frames[i].a != n - 1:
                    return False
                memcpy(least, form, (n - 4) * sizeof(int64_t))
                level.order = 0
            if sign <= 0:
                level.frames[level.order] = level.frames[i]
                level.order += 1
        return True

    cdef inline bint last_point_is_first_of_orbit(self, int n) noexcept:
        """Tell whether it is the chosen point of its orbit under the stabilizer of the other n - 1."""
        cdef Level* parent = &self.levels[n - 1]
        cdef Py_ssize_t i
        for i in range(1, parent.order):
            if self.coordinates(parent.frames[i], n - 1) < self.coordinates(parent.frames[0], n - 1):
                return False
        return True

    # The walk

    cdef tuple added_points(self, int n):
        return tuple([self.number(self.arc[i]) for i in range(4, n)])

    cdef int tally(self, int n, Py_ssize_t order, classes, complete, extensions) except -1:
        before = self.counts.get((n, order), (0, 0, 0))
        self.counts[n, order] = (before[0] + classes, before[1] + complete, before[2] + extensions)
        return 0

    cdef int record(self, int n) except -1:
        cdef Level* level = &self.levels[n]
        # No 5-arc is complete, and a search for them sees only a block of the plane.
        cdef bint complete = level.count == 0 and n > 5
        cdef Py_ssize_t extensions = level.count if n < self.max_length else 0
        if level.order == 1:
            level.classes += 1
            level.complete += complete
            level.extensions += extensions
        else:
            self.tally(n, level.order, 1, int(complete), extensions)
        if n == self.kept_length and (complete or not self.keep_only_complete):
            self.kept.append(self.added_points(n))
        return 0

    cdef int extend(self, int n, int64_t start, int64_t stop) except -1:
        """Visit the children of the n-arc whose new points have numbers from ``start`` to before ``stop``."""
        cdef Py_ssize_t i
        cdef Point point
        for i in range(self.levels[n].count):
            point = self.levels[n].candidates[i]
            if not start <= self.number(point) < stop:
                continue
            if self.steps_left <= 0:
                self.unfinished.append((self.added_points(n), self.number(point), stop))
                break
            self.steps_left -= 1
            self.place(n, point)
            if (self.last_point_leads(n + 1) and self.last_point_is_first_of_orbit(n + 1)
                    and self.last_point_is_canonical(n + 1)):
                self.sieve(n + 1, 1 if n + 1 == self.max_length else -1)
                self.record(n + 1)
                if n + 1 < self.max_length:
                    self.extend(n + 1, 0, self.period * self.period)
        return 0

    cdef void start_with_triangle(self, int64_t start, int64_t stop) noexcept:
        """Set up the triangle of reference, with the points from ``start`` to before ``stop`` as candidates."""
        cdef int64_t number
        cdef int x, y
        self.direction[0][1] = self.direction[1][0] = self.direction[2][1] = self.vertical
        self.direction[0][2] = self.direction[1][2] = self.direction[2][0] = self.horizontal
        self.levels[3].pencils[0] = self.levels[3].pencils[1] = self.levels[3].pencils[2] = 0
        self.levels[3].count = stop - start
        for number in range(start, stop):
            x, y = number // self.period, number % self.period
            self.levels[3].candidates[number - start] = Point(x, y, self.bit(self.slope[y - x]))

    cdef Point candidate(self, int n, int64_t number) except *:
        cdef Py_ssize_t i
        for i in range(self.levels[n].count):
            if self.number(self.levels[n].candidates[i]) == number:
                return self.levels[n].candidates[i]
        raise ValueError("the points are not an arc")

    def run(self, points, int64_t start, int64_t stop, int64_t steps):
        """Search a subtree for about so many steps. Return the counts, the kept arcs and what is left."""
        cdef int64_t size = <int64_t>self.period * self.period, end = stop
        cdef int n, length = 4 + len(points)
        if not (length < self.max_length and 0 <= start <= stop <= size):
            raise ValueError("there is no such subtree")
        if self.max_length == 5:
            end = min(stop, start + BLOCK)
            self.start_with_triangle(start, end)
        else:
            self.start_with_triangle(0, size)
        self.place(3, Point(0, 0, self.bit(self.slope[0])))
        self.sieve(4, -1)
        for n in range(4, length):
            self.place(n, self.candidate(n, points[n - 4]))
            self.sieve(n + 1, -1)
        if not (self.last_point_leads(length) and self.last_point_is_canonical(length)):
            raise ValueError("there is no such subtree")

        self.counts, self.kept, self.unfinished, self.steps_left = {}, [], [], steps
        self.extend(length, start, end)
        if end < stop:
            self.unfinished.append(((), end, stop))
        cdef Level* level
        for n in range(length + 1, self.max_length + 1):
            level = &self.levels[n]
            if level.classes:
                self.tally(n, 1, level.classes, level.complete, level.extensions)
            level.classes = level.complete = level.extensions = 0
        return self.counts, self.kept, self.unfinished
