cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._support cimport i64

cdef i64 NEVER, NONE
cdef dict _AT_ENDS, PIN_KINDS

@cython.final
cdef class Activities:
    cdef readonly i64 count, holds, total_duration
    cdef readonly dict index
    cdef readonly i64[::1] first_option, last_option, option_resource, option_work
    cdef readonly i64[::1] duration, order, family, pausing, pinned, reported, time, resource
    cdef readonly bint has_reports
    cdef readonly i64[::1] owner, next_hold, units, length
    cdef i64 option_count

    cpdef i64 mean_duration(self) noexcept nogil
    @cython.locals(last=i64)
    cpdef i64 last_end(self) noexcept
    cpdef i64 work_on(self, i64 a, i64 r) noexcept nogil
    cpdef i64 until(self, i64 h, i64 start, i64 end) noexcept nogil
    cdef bint allows(self, i64 h, i64 r) noexcept nogil
    cdef i64 find_option(self, i64 first, i64 last, i64 r) noexcept nogil
    @cython.locals(fields=dict, names=list, durations=dict, shared=list, needs=list)
    cdef void _read(self, list activities, dict resources, dict orders, dict families) except *
    @cython.locals(fields=dict, h=i64, before=i64)
    cdef void _read_needs(self, list activities, dict resources) except *
    cdef void _read_options(self, i64 h, list names, dict durations, dict resources) except *

@cython.final
cdef class Lags:
    cdef readonly i64 count
    cdef readonly i64[::1] source, target, least, most

    @cython.locals(fields=dict, from_end=bint, to_end=bint, predecessor=i64, successor=i64)
    cdef void _read(self, list constraints, dict index) except *
