cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.plant cimport Plant
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 LAST_TIME, NEVER, NONE

@cython.final
cdef class Verifier:
    cdef Plant plant
    cdef i64[::1] time, resource, started, occupied
    cdef list faults

    @cython.locals(lines=Groups, starts=cython.longlong[::1])
    cpdef list run(self)
    cdef void _check_activity(self, i64 a) except *
    cdef void _check_line(self, i64 r, Groups lines) except *
    cdef void _check_lag(self, i64 c) except *
