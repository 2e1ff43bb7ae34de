cimport cython
from reknit._kernel cimport i64

cdef i64 NONE

@cython.final
cdef class Heap:
    cdef i64 size
    cdef i64[::1] items, keys, position

    cdef void push(self, i64 item, i64 key) noexcept
    cdef i64 pop(self) noexcept
    cdef void clear(self) noexcept
    cdef inline void _put(self, i64 slot, i64 item, i64 key) noexcept
    cdef inline bint _precedes(self, i64 item, i64 key, i64 slot) noexcept
