cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.lags cimport Lags
from reknit._problem.routes cimport Routes
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NONE

@cython.final
cdef class Arcs:
    cdef readonly i64[::1] first, own, other, gap, constraint
    cdef readonly bint any_at_starts, any_at_ends, has_maxima

    @cython.locals(owner=cython.longlong[::1], by_owner=Groups, at_source=bint)
    cdef void _fill(self, i64 count, Lags lags, i64[::1] settled, bint outgoing, Routes routes) except *
    cpdef list of(self, i64 a)
