cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._exact.precedences cimport Precedences
from reknit._exact.symmetry cimport Symmetry
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 LAST_TIME, MOST_PRECEDENCES, NEVER, NONE

@cython.final
cdef class Exhaustive:
    cdef readonly Board board
    cdef readonly bint complete
    cdef Problem problem
    cdef Budget budget
    cdef Subset members
    cdef Heap waiting
    cdef Precedences precedences
    cdef Symmetry symmetry
    cdef i64 not_before
    cdef bint from_old_starts, is_doubtful

    @cython.locals(a=i64, found=bint)
    cpdef bint place(self, list members, Budget budget, bint from_old_starts=*, i64 not_before=*) except -1
    cpdef void relax_setups(self) except *
    cdef bint _insert(self, i64 depth) except -1
    cdef bint _choose_need(self, i64 depth, i64 h) except -1
    cdef bint _choose_resource(self, i64 depth) except -1
    cdef bint _try_option(self, i64 depth, i64 k) except -1
    cdef bint _try_place(self, i64 depth, i64 k, i64 start, i64 before) except -1
    @cython.locals(a=i64, hold=i64, time=i64)
    cdef bint _resolve(self, i64 depth) except -1
    cdef bint _push(self, i64 a, i64 depth) noexcept
    cdef bint _wake_the_kept_out(self, i64 a, i64 turn) noexcept
    cdef bint _may_pause_out_of_it(self, i64 depth) noexcept
    cdef bint _has_jumped(self, i64 a, i64 was) noexcept
    cdef bint _wake(self, i64 a, i64 turn) noexcept
    cdef bint _is_unused(self, i64 r) noexcept
