cimport cython
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64

cdef i64 NEVER

@cython.final
cdef class Closeness:
    cdef Trail trail
    cdef public i64 limit
    cdef i64 count, per_shift, per_move
    cdef i64[::1] old, shift

    @cython.locals(total=i64)
    cdef i64 _least(self) noexcept nogil
    @cython.locals(less=i64)
    cdef bint propagate(self) noexcept nogil
    cdef inline i64 _cost(self, i64 shift) noexcept nogil
