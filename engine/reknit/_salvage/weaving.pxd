cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.pushing cimport Pusher
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._salvage.lineup cimport Lineup
from reknit._salvage.places cimport Places
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE, _RETURNS_OVER_DOWNTIME, _STEPS_PER_MEMBER
cdef i64 _FIRST_REACH, _PUSHES_OF_ALL
cdef double inf, _SHARE_OF_A_PLACE, _LEAST_GAIN

@cython.final
cdef class Weaver:
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Pusher pusher
    cdef Lineup lineup
    cdef Places places
    cdef Arcs outgoing
    cdef Subset members
    cdef i64[::1] soonest, least_work, order, path, best
    cdef bint is_found

    cdef bint weave(self, double bound, i64 steps, i64 reach) noexcept nogil
    @cython.locals(a=i64, is_hot=bint)
    cpdef bint weave_in(self, list group, i64 steps, double bound) except -1
    cdef void _search(self, i64 reach, i64 steps) noexcept nogil
    @cython.locals(share=i64)
    cdef void _descend(self, i64 depth) noexcept nogil
    cdef inline bint _catch_up(self, i64 depth) noexcept nogil
    cdef bint _take(self, i64 depth, i64 k, i64 before, i64 since) noexcept nogil
    cdef bint _gather_the_kin(self, i64 a, i64 r) noexcept nogil
    @cython.locals(cost=double)
    cdef double _cost_of_the_rest(self, i64 depth) noexcept nogil
    cdef void _measure_own_tails(self) noexcept nogil
