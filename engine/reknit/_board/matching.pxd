cimport cython
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NONE

@cython.final
cdef class Matching:
    cdef Problem problem
    cdef Subset matched, visited
    cdef i64[::1] choice, usable
    cdef i64 activity

    cdef void begin(self, i64 a) noexcept nogil
    @cython.locals(holds=i64)
    cdef bint take(self, i64 h, i64 k) noexcept nogil
    cdef bint add(self, i64 h) noexcept nogil
    cdef bint _augment(self, i64 h) noexcept nogil
    cdef inline void _give(self, i64 h, i64 r) noexcept nogil
