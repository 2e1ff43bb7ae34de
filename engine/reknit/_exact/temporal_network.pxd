cimport cython
from reknit._kernel cimport i64
from reknit._kernel.budget cimport Budget
from reknit._kernel.problem cimport Problem

cdef i64 LAST_TIME, NEVER

@cython.final
cdef class Network:
    cdef Problem problem
    cdef readonly dict node
    cdef readonly i64 size
    cdef i64[::1] weights, sources, targets

    cpdef i64 distance(self, i64 i, i64 j) noexcept
    @cython.locals(a=i64, i=i64, j=i64)
    cpdef bint build(self, Budget budget) except -1
    cpdef bint add(self, i64 i, i64 j, i64 weight) noexcept
