cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.draft cimport Draft
from reknit._auto.negotiation.tolls cimport Tolls
from reknit._support cimport i64

@cython.final
cdef class TollSums:
    cdef Draft draft
    cdef Tolls tolls
    cdef i64[::1] total, filled_at
    cdef i64 activity, first, last, begun, work

    cdef void begin(self, i64 a, i64 first, i64 last) noexcept nogil
    cdef i64 row(self, i64 h, i64 r) noexcept nogil
    @cython.locals(total=i64)
    cdef void _fill(self, i64 r, i64 first, i64 last, i64 units) noexcept nogil
    cdef void _add_setups(self, i64 r) noexcept nogil
