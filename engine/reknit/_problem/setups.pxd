cimport cython
from reknit._support cimport i64

cdef i64 NONE, _ANY

@cython.final
cdef class Setups:
    cdef readonly bint exist
    cdef readonly i64 format
    cdef readonly i64[::1] counts_work
    cdef dict numbers
    cdef object unlisted
    cdef bint any_open_ended
    cdef i64 listed, mask
    cdef i64[::1] keys, duration, working, longest, open_ended

    @cython.locals(number=i64)
    cpdef i64 number(self, family) except *
    cpdef i64 between(self, i64 r, i64 before, i64 after) noexcept nogil
    cpdef bint is_working(self, i64 r, i64 before, i64 after) noexcept nogil
    cdef i64 row(self, i64 r, i64 before, i64 after) noexcept nogil
    cdef inline i64 _weight(self, i64 row) noexcept nogil
    cdef inline i64 _find(self, i64 r, i64 before, i64 after) noexcept nogil
    cdef inline i64 _key(self, i64 r, i64 before, i64 after) noexcept nogil
    cdef inline i64 _slot(self, i64 key) noexcept nogil
    cdef i64 added_by(self, i64 r, i64 before, i64 family, i64 after) noexcept nogil
