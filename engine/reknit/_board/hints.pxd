cimport cython
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class Hints:
    cdef i64 per_resource, origin, shift
    cdef i64[::1] nodes, last_found

    cdef i64 slot(self, i64 r, i64 time) noexcept nogil
    @cython.locals(span=i64)
    cdef void _measure(self, Problem problem) noexcept
