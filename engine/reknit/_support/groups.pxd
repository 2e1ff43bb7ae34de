cimport cython
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class Groups:
    cdef readonly i64 count
    cdef i64[::1] first, items

    cpdef list members(self, i64 group)
    cdef void _fill(self, i64[::1] group_of)
    @cython.locals(spare=cython.longlong[::1])
    cpdef void sort_by(self, i64[::1] key)
    cdef void _merge(self, i64[::1] key, i64[::1] spare, i64 begin, i64 end) noexcept
