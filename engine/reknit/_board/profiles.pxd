cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.hints cimport Hints
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE, UNLIMITED, _BLOCK

@cython.final
cdef class Profiles:
    cdef Problem problem
    cdef Hints hints
    cdef Subset found, spare
    cdef i64 holds, walked
    cdef i64[::1] capacity, owner, units, resource, time, above, fixed, previous, next
    cdef i64[::1] block, first, last, size, base, highest, lowest, is_measured

    cdef bint is_hold(self, i64 e) noexcept nogil
    cdef i64 level(self, i64 e) noexcept nogil
    cdef bint is_large(self, i64 r) noexcept nogil
    cdef void measure(self, i64 b) noexcept nogil
    cdef i64 locate(self, i64 r, i64 time) noexcept nogil
    cdef i64 last_change(self, i64 r) noexcept nogil
    cdef void add(self, i64 h, i64 r, i64 start, i64 end) noexcept nogil
    cdef void remove(self, i64 h) noexcept nogil
    cdef i64 first_overload(self, i64 h) noexcept nogil
    cdef void collect(self, i64 r, i64 start, i64 end) noexcept nogil
    cdef bint is_owned_start(self, i64 e) noexcept nogil
    cdef inline bint _is_in(self, i64 e, i64 r) noexcept nogil
    cdef inline i64 _last_before(self, i64 e, i64 time) noexcept nogil
    cdef inline void _raise(self, i64 h, i64 units) noexcept nogil
    cdef inline void _link(self, i64 e, i64 before, i64 time, i64 r) noexcept nogil
    cdef inline void _unlink(self, i64 e) noexcept nogil
    cdef void _split(self, i64 b) noexcept nogil
    @cython.locals(b=i64, e=i64, h=i64, r=i64, start=i64, until=i64, units=i64)
    cdef void _prepare(self) except *
