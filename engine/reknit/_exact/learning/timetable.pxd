cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.budget cimport Budget
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64

cdef i64 NEVER, NONE, _TASKS_PER_STEP

@cython.final
cdef class Timetable:
    cdef Trail trail
    cdef Timetable rest
    cdef i64 capacity, count, steps
    cdef i64[::1] view, span, units, sure, order, time, height

    @cython.locals(free=bint)
    cdef bint propagate(self, i64 position, Budget budget) noexcept nogil
    @cython.locals(s=i64, peak=i64, slot=i64, k=i64)
    cdef i64 _build(self) noexcept nogil
    cdef bint _delay(self, i64 i) noexcept nogil
    cdef bint _hasten(self, i64 i) noexcept nogil
    cdef inline bint _is_full(self, i64 s, i64 i) noexcept nogil
    @cython.locals(low=i64, high=i64)
    cdef inline i64 _step_at(self, i64 time) noexcept nogil
    cdef void _explain(self, i64 besides, i64 first, i64 last, i64 room) noexcept nogil
