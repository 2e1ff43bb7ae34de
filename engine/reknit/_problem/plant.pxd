cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.changeovers cimport Changeovers
from reknit._problem.choices cimport Choices
from reknit._problem.setups cimport Setups
from reknit._problem.lags cimport Lags
from reknit._problem.soft_limits cimport SoftLimits
from reknit._problem.tables cimport Activities
from reknit._support cimport i64
from reknit._time.calendars cimport Calendars

cdef i64 NEVER, NONE

@cython.final
cdef class Plant:
    cdef readonly object schedule, tables
    cdef readonly dict resource_index, order_index
    cdef readonly i64 now, resource_count, last_start, stated_reductions
    cdef readonly Activities activities
    cdef readonly Lags lags
    cdef readonly Choices choices
    cdef readonly Calendars calendars
    cdef readonly Setups setups
    cdef readonly Changeovers changeovers
    cdef readonly i64[::1] release, deadline, due, held, aborted_at, aborted_family, capacity, pooled, speed_since
    cdef readonly SoftLimits soft_limits
    cdef readonly list reductions
    cdef readonly bint has_pools, is_tracked

    @cython.locals(started=cython.longlong[::1])
    cpdef object started(self, bint with_overdue=*)
    cpdef i64 release_of(self, i64 a) noexcept
    cpdef bint is_held(self, i64 a) noexcept
    cdef void _read_aborted_runs(self) except *
    cdef void _read_capacities(self) except *
