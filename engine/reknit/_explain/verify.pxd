cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.plant cimport Plant
from reknit._problem.tables cimport Activities
from reknit._support cimport i64
from reknit._support.groups cimport Groups
from reknit._time.joint_calendar cimport JointCalendar

cdef i64 LAST_TIME, NEVER, NONE

@cython.final
cdef class Verifier:
    cdef Plant plant
    cdef i64[::1] time, resource, started, occupied, since, until, spare, leaves
    cdef bint has_vessels
    cdef Activities table
    cdef JointCalendar joint
    cdef list faults

    @cython.locals(h=i64)
    cpdef bint finds_none(self, i64[::1] suspects) except -1
    cpdef list run(self)
    @cython.locals(lines=Groups)
    cdef void _check_the_rest(self, i64[::1] suspects) except *
    cdef void _check_activity(self, i64 a) except *
    cdef inline void _check_dates(self, i64 a) except *
    cdef inline void _check_holds(self, i64 a, i64 start, i64 end) except *
    cdef i64 _paused_end(self, i64 a, i64 start, i64 work) noexcept
    @cython.locals(pauses=bint)
    cdef inline void _check_hold(self, i64 h, i64 a, i64 start, i64 until) except *
    cdef void _check_line(self, i64 r, Groups lines) except *
    cdef void _check_lag(self, i64 c) except *
