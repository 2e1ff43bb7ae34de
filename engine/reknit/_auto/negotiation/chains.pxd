cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NEVER, NONE

@cython.final
cdef class Chains:
    cdef Problem problem
    cdef i64 count, longest
    cdef readonly bint is_tight
    cdef i64[::1] chain, links, first, least, most

    cpdef double mean_length(self) noexcept
    cdef void _follow(self, i64 a) noexcept
    @cython.locals(follows=bint)
    cdef i64 _next_link(self, i64 a) noexcept
