cimport cython
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class Subset:
    cdef readonly i64 size
    cdef i64[::1] items, position

    cpdef bint add(self, i64 item) noexcept nogil
    cpdef bint has(self, i64 item) noexcept nogil
    cdef void discard(self, i64 item) noexcept nogil
    cpdef void clear(self) noexcept nogil
    cpdef list listed(self)
