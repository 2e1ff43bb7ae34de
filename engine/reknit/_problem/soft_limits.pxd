cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.lags cimport Lags
from reknit._problem.tables cimport Activities
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NEVER, NONE

@cython.final
cdef class SoftLimits:
    cdef Activities table
    cdef readonly i64 count
    cdef readonly i64[::1] source, subject, most
    cdef readonly double[::1] price
    cdef i64[::1] point, limit
    cdef Groups targets, entries

    @cython.locals(since=i64, most=i64)
    cdef i64 excess(self, i64 k, i64[::1] time, i64[::1] resource, i64[::1] started) noexcept nogil
    cdef i64 time_of(self, i64 point, i64[::1] time, i64[::1] resource, i64[::1] started) noexcept nogil
    cdef bint binds(self, i64 k, i64[::1] settled) noexcept nogil
    @cython.locals(nothing=cython.longlong[::1])
    cpdef list breached(self, Activities table, i64[::1] settled)
    @cython.locals(of_order=cython.longlong[::1], k=i64, size=i64, e=i64, a=i64)
    cdef void _read(self, Lags lags, object orders) except *
    @cython.locals(limit_of=cython.longlong[::1], activity_of=cython.longlong[::1])
    cdef void _group(self) except *
