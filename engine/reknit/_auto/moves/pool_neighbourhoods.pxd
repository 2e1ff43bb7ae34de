cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.moves.small_neighbourhoods cimport SmallNeighbourhoods
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NONE

@cython.final
cdef class PoolNeighbourhoods:
    cdef SmallNeighbourhoods small
    cdef Insertion insertion
    cdef Settler settler
    cdef Board board
    cdef Problem problem
    cdef Rng rng

    cdef void draw_lead(self) noexcept nogil
    cdef bint recrew(self, i64 a) noexcept nogil
    cdef bint jump(self, i64 a) noexcept nogil
    @cython.locals(b=i64, first=i64, second=i64)
    cdef bint trade(self, i64 a) noexcept nogil
    cdef i64 _option_like(self, i64 a, i64 other) noexcept nogil
