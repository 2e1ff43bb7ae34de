cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.pushing cimport Pusher
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._salvage.lineup cimport Lineup
from reknit._support cimport i64

cdef i64 EVERYONE, NEVER, NONE, _PLACES_BEFORE, _PLACES_AFTER
cdef double inf

@cython.final
cdef class Places:
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Pusher pusher
    cdef Lineup lineup
    cdef Arcs outgoing
    cdef i64[::1] time, aim, rest, option, before, since
    cdef double[::1] guess
    cdef i64 most, count, draw
    cdef bint is_eager

    @cython.locals(has_an_instant=bint, is_instant=bint)
    cdef void find(self, i64 depth) noexcept nogil
    cdef i64 start(self, i64 a, i64 r, i64 work, i64 before, i64 since) noexcept nogil
    cdef bint is_loose(self, i64 a) noexcept nogil
    cdef inline bint _may_use(self, i64 a, i64 r) noexcept nogil
    cdef void _find_on(self, i64 depth, i64 k) noexcept nogil
    cdef bint _is_ahead(self, i64 b, i64 a) noexcept nogil
    @cython.locals(pays=bint)
    cdef bint _consider_both_ways(self, i64 depth, i64 k, i64 before) noexcept nogil
    @cython.locals(own=double, alone=double, guess=double)
    cdef bint _consider(self, i64 depth, i64 k, i64 before, i64 start) noexcept nogil
    cdef inline double _with_push(self, double cost, i64 b, i64 start) noexcept nogil
    cdef inline void _keep(self, i64 depth, i64 k, i64 before, i64 start, double guess) noexcept nogil
