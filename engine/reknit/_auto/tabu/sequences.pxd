cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._problem.setups cimport Setups
from reknit._support cimport i64

cdef i64 NEVER, NONE

@cython.final
cdef class Sequences:
    cdef Board board
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef Setups setups
    cdef i64[::1] resource, work, previous, next, setup, first, last, start, tail, lag_start, lag_after, order, waits
    cdef i64[::1] lags_in
    cdef readonly i64 count, end

    cdef i64 setup_between(self, i64 r, i64 a, i64 b) noexcept nogil
    cdef void unlink(self, i64 a) noexcept nogil
    cdef void link(self, i64 a, i64 r, i64 work, i64 before) noexcept nogil
    cdef i64 free_from(self, i64 a) noexcept nogil
    @cython.locals(tail=i64)
    cdef void retime(self) noexcept nogil
    cdef inline void _join(self, i64 r, i64 a, i64 b) noexcept nogil
    @cython.locals(size=i64)
    cdef void _sort(self) noexcept nogil
    cdef inline i64 _release(self, i64 a, i64 size) noexcept nogil
