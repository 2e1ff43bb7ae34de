cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 LAST_TIME, NEVER, NONE

@cython.final
cdef class ShiftEstimate:
    cdef Board board
    cdef Problem problem
    cdef readonly i64[::1] start, affected
    cdef i64[::1] resource, usage, received

    @cython.locals(a=i64)
    cpdef void swap_selections(self, list displaced) except *
    @cython.locals(lines=Groups, key=cython.longlong[::1])
    cpdef void shift_on_resources(self) except *
    cdef void _select(self, i64 a) noexcept
    @cython.locals(shifted=bint)
    cdef void _shift_line(self, i64 r, Groups lines) noexcept
