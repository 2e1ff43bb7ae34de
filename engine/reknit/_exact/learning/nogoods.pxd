cimport cython
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64

cdef i64 NONE, _MOST_NOGOODS, _SHORT

@cython.final
cdef class Nogoods:
    cdef Trail trail
    cdef i64 count, size, kept
    cdef i64[::1] first, next, wakes_at, view, bound, watchers

    cdef void add_fact(self, i64 view, i64 bound) noexcept nogil
    cdef bint close(self) noexcept nogil
    cdef bint propagate(self, i64 view) noexcept nogil
    @cython.locals(start=i64)
    cdef void thin_out(self) noexcept nogil
    cdef void _grow_facts(self) noexcept with gil
    cdef void _grow(self) noexcept with gil
    cdef inline bint _replace(self, i64 watch) noexcept nogil
    cdef inline void _watch(self, i64 watch) noexcept nogil
    cdef bint _deny(self, i64 c, i64 denied) noexcept nogil
