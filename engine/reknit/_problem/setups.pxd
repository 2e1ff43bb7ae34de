cimport cython
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class Setups:
    cdef readonly dict families
    cdef i64 family_count, mask
    cdef i64[::1] keys, durations, longest

    cpdef i64 between(self, i64 r, i64 before, i64 after) noexcept nogil
    cdef inline i64 _key(self, i64 r, i64 before, i64 after) noexcept nogil
    cdef inline i64 _slot(self, i64 key) noexcept nogil
