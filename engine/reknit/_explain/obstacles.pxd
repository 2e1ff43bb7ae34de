cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._explain.occupancy cimport Occupancy
from reknit._problem.plant cimport Plant
from reknit._problem.problem cimport Problem
from reknit._problem.tables cimport Activities
from reknit._problem.vessels cimport Vessels
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._time.joint_calendar cimport JointCalendar

cdef i64 LAST_TIME, NEVER, NONE, UNLIMITED, _MOST_RIVALS

@cython.final
cdef class Obstacles:
    cdef Problem problem
    cdef Plant plant
    cdef Activities table
    cdef Occupancy occupancy
    cdef JointCalendar joint
    cdef Heap ending
    cdef i64 broken, clashes
    cdef i64[::1] time, resource, concerned, old_time, down, pauses, unready, barred, culprit, victim, over, awaited
    cdef Vessels vessels

    cdef void _look(self, i64[::1] asked) except *
    @cython.locals(h=i64)
    cdef void _look_at(self, i64 a) except *
    cdef inline i64 _end_in_the_old_place(self, i64 a) noexcept
    @cython.locals(may_pause=bint)
    cdef inline void _look_at_hold(self, i64 h, i64 a, i64 r, i64 start, i64 until, i64 leaves) except *
    @cython.locals(k=i64)
    cdef inline void _look_at_line(self, i64 a, i64 r, i64 start, i64 until) except *
    @cython.locals(family=cython.longlong[::1], free=i64, b=i64, is_planned=bint)
    cdef void _look_at_setups(self, i64 a, i64 r, i64 start, i64 until) except *
    cdef void _look_at_pool(self, i64 a, i64 r, i64 start, i64 until) except *
    cdef void _look_at_vessel(self, i64 c, i64 a, i64 b, i64[::1] asked) except *
    cdef bint _could_not_wait(self, i64 a, i64 b) noexcept
    cdef bint _is_too_soon(self, i64 r, i64 first, i64 free, i64 second, i64 start) noexcept
    @cython.locals(kept=i64)
    cdef inline i64 _gather(self, i64 r, i64 start, i64 until, i64 a) noexcept
    cdef inline i64 _until(self, i64 entry, i64 a) noexcept
    @cython.locals(load=i64, k=i64, room=i64, is_complete=bint)
    cdef i64 _first_overload(self, i64 a, i64 r, i64 start, i64 until, i64 returning) noexcept
    @cython.locals(lost=i64, stayed=i64, newcomers=i64)
    cdef void _blame(self, i64 a, i64 r, i64 time, i64 room) except *
    cdef bint _was_there(self, i64 h, i64 r, i64 time) noexcept
    @cython.locals(units=i64, h=i64)
    cdef i64 _demand(self, i64 a, i64 r, i64 time) noexcept
    cdef inline void _note(self, i64 culprit, i64 victim, i64 r) except *
