cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._board.gaps cimport Gaps
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 NONE, BY_ITS_TIES, FOR_ITS_KIN, WITH_ITS_KIN, _CREEPING_MOVES_PER_ACTIVITY

@cython.final
cdef class RightShift:
    cdef readonly Board board
    cdef Problem problem
    cdef Gaps gaps
    cdef bint patient
    cdef Heap affected
    cdef Subset dropped, forced, dragged, creeping
    cdef i64[::1] moves_at_the_end

    cpdef void review(self) noexcept nogil
    cpdef void lift(self, i64 a) noexcept nogil
    cpdef void allocate(self, i64 a) noexcept nogil
    cpdef void allocate_from(self, i64 a, i64 start) noexcept nogil
    @cython.locals(rival=i64)
    cpdef void force(self, i64 a, i64 start, i64[::1] resources) noexcept nogil
    cpdef void repair(self, Budget budget) noexcept nogil
    cpdef void mend(self, Budget budget) noexcept nogil
    cpdef void notice(self, i64 a) noexcept nogil
    cdef bint _take_a_gap(self, i64 a, i64 start, i64 latitude) noexcept nogil
    @cython.locals(b=i64)
    cdef void _bring_the_tied(self, i64 a) noexcept nogil
    cdef inline bint _is_stuck(self, i64 a) noexcept nogil
    cdef void _let_in(self, i64 a) noexcept nogil
    cdef void _heal(self, i64 a, Budget budget) noexcept nogil
    cdef inline bint _is_misplaced(self, i64 a) noexcept nogil
    cdef i64 _culprit(self, i64 a) noexcept nogil
    @cython.locals(a=i64)
    cdef inline void _affect_exposed(self) noexcept nogil
    cdef void _reallocate(self, i64 a) noexcept nogil
    cdef bint _creeps(self, i64 a) noexcept nogil
    cdef void _drop(self, i64 a) noexcept nogil
    cdef inline void _affect(self, i64 a) noexcept nogil
