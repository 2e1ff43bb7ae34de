cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._board.gaps cimport Gaps
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap

cdef i64 NEVER, NONE

@cython.final
cdef class ListScheduler:
    cdef Board board
    cdef Problem problem
    cdef Gaps gaps
    cdef Heap waiting
    cdef i64 loyalty, most_returns
    cdef i64[::1] bound, delay, placed_at, returns

    cpdef void run(self, Budget budget, bint in_passes=*) noexcept
    cdef i64 _lower_bound(self, i64 a) noexcept
    cdef bint _place(self, i64 a, i64 start) noexcept
    cdef void _offer(self, i64 a, i64 k, i64 start, i64 end) noexcept
    cdef i64 _first_to_redo(self, i64 a) noexcept
    cdef void _go_back(self, i64 mark) noexcept
