cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.tables cimport Activities
from reknit._support cimport i64

cdef i64 NEVER, NONE

cpdef list flagged(i64[::1] flags)
cpdef list begun_on(Activities table, i64[::1] resources, i64 before)
cpdef list starting_between(Activities table, i64 since, i64 until)
cpdef list of_orders(Activities table, i64[::1] orders)
cpdef list of_order(Activities table, i64 order)
cpdef list lags_at(i64[::1] ends, i64[::1] activities)
@cython.locals(first=i64, last=i64, longest=i64)
cpdef tuple span_of(Activities table, i64 now)
cpdef list missing(i64[::1] positions)
cpdef bint any_parked(Activities table, i64[::1] spare) noexcept
@cython.locals(h=i64)
cpdef void flag_resources(Activities table, i64 a, i64[::1] flags) noexcept
@cython.locals(flags=cython.longlong[::1])
cpdef object over_before(Activities table, i64 time)
cpdef list releases_after(i64[::1] releases, i64 time)
cpdef bint ends_late(Activities table, i64[::1] started, i64[::1] due) noexcept
