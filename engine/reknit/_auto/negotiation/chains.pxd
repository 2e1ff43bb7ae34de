cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._auto.window as window
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 LAST_TIME, NEVER, NONE

@cython.final
cdef class Chains:
    cdef Board board
    cdef Problem problem
    cdef readonly i64[::1] routes
    cdef i64 count, longest
    cdef readonly bint is_tight
    cdef i64[::1] chain, links, first, least, most

    cpdef double mean_length(self) noexcept
    @cython.locals(found=Subset)
    cpdef Subset within(self, Board board, i64 since, i64 until)
    cpdef tuple span(self, Subset chains, Board board)
    cdef void _follow(self, i64 a) noexcept
    @cython.locals(follows=bint)
    cdef i64 _next_link(self, i64 a) noexcept
