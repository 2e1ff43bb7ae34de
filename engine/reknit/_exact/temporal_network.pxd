cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.budget cimport Budget
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 LAST_TIME, NEVER

@cython.final
cdef class TemporalNetwork:
    cdef Problem problem
    cdef readonly dict node
    cdef readonly i64 size
    cdef i64[::1] weights, sources, targets

    cpdef i64 distance(self, i64 i, i64 j) noexcept
    @cython.locals(a=i64, i=i64, j=i64)
    cpdef bint build(self, Budget budget) except -1
    cpdef bint add(self, i64 i, i64 j, i64 weight) noexcept
