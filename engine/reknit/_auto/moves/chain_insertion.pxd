cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.score cimport Score
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE
cdef double inf

@cython.final
cdef class ChainInsertion:
    cdef Insertion insertion
    cdef Settler settler
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Rng rng
    cdef i64 mean_duration, option, before, slack_discount
    cdef i64[::1] shape
    cdef double price

    @cython.locals(old_shape=bint)
    cdef i64 remove(self, Subset chain) noexcept nogil
    @cython.locals(rigid=bint)
    cdef bint insert(self, Subset chain, i64 least, i64 most) noexcept nogil
    cdef i64 _best_offset(self, Subset chain, i64 least, i64 most) noexcept nogil
    cdef double _cost(self, Subset chain, i64 offset, double limit) noexcept nogil
    cdef i64 _misfit(self, i64 a, i64 start) noexcept nogil
