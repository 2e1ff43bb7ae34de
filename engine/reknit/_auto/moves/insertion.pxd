cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.gaps cimport Gaps
from reknit._board.score cimport Score
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 LAST_TIME, NEVER, NONE
cdef double inf

@cython.final
cdef class Insertion:
    cdef Settler settler
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Rng rng
    cdef Gaps gaps
    cdef double per_overlap, per_distance, noise, price, best_cost
    cdef i64 floor_start, floor_end, ceiling_start, ceiling_end, soonest, latest, best_option, best_before, best_start

    cdef i64 aim(self, i64 a) noexcept nogil
    cdef inline i64 _wish(self, i64 a) noexcept nogil
    cdef bint insert_after(self, i64 a, i64 k, i64 before, i64 aim) noexcept nogil
    cdef bint insert_near(self, i64 a, i64 k, i64 aim) noexcept nogil
    cdef bint insert_at(self, i64 a, i64 k, i64 start) noexcept nogil
    cdef i64 pool_delay(self, i64 a, i64 r, i64 work, i64 start) noexcept nogil
    cdef bint insert_cheapest(self, i64 a, i64 aim) noexcept nogil
    cdef void draw_prices(self) noexcept nogil
    @cython.locals(cost=double, distance=i64)
    cdef void _consider(self, i64 a, i64 k, i64 aim) noexcept nogil
    cdef void _consider_free_places(self, i64 a, i64 k, i64 aim) noexcept nogil
    @cython.locals(cost=double)
    cdef i64 _consider_free_place(self, i64 a, i64 k, i64 aim, i64 since) noexcept nogil
    cdef i64 _squeeze(self, i64 a, i64 before, i64 start) noexcept nogil
    cdef bint _is_held_up(self, i64 a, i64 before) noexcept nogil
    cdef void _read_lags(self, i64 a) noexcept nogil
    cdef void _measure(self, i64 a, i64 r, i64 work, i64 before) noexcept nogil
