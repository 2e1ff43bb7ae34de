cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.tables cimport Activities
from reknit._support cimport i64

cdef i64 NEVER, NONE, SPARE

@cython.locals(
    old_ends=cython.longlong[::1], new_ends=cython.longlong[::1], due=cython.longlong[::1], ids=list, known=dict,
    is_alike=bint, o=i64, was=i64, old=i64,
)
cpdef list changed_orders(before, after)
@cython.locals(ends=cython.longlong[::1])
cdef i64[::1] _last_ends(Activities table, i64[::1] spare, i64 orders)
cdef object _time(i64 time)
