cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.chains cimport Chains
from reknit._auto.negotiation.draft cimport Draft
from reknit._auto.negotiation.landing cimport Landing
from reknit._auto.negotiation.router cimport Router
from reknit._auto.negotiation.tolls cimport Tolls
from reknit._board.budget cimport Budget
from reknit._board.incumbent cimport Incumbent
from reknit._board.score cimport Score
from reknit._board.unlocked cimport Unlocked
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NEVER, NONE
cdef double inf, _LEAST_PRESSURE, _MOST_PRESSURE

cdef class Negotiator(Unlocked):
    cdef Incumbent best
    cdef Score score
    cdef Tolls tolls
    cdef Draft draft
    cdef Chains chains
    cdef Router router
    cdef Landing landing
    cdef Rng rng
    cdef i64[::1] queue, strained
    cdef i64 next, peaceful, replies, least_landed
    cdef i64 overlap, first_overlap
    cdef double pressure, swept_at, most_pressure
    cdef readonly bint has_landed, is_agreed, is_stuck
    cdef public double allowed, progress

    cpdef void finish(self, double deadline) noexcept
    @cython.locals(steps=i64)
    cdef void _run(self, Budget budget) noexcept nogil
    cdef void _route_the_next(self) noexcept nogil
    @cython.locals(looks=bint)
    cdef bint _has_cause(self, i64 chain) noexcept nogil
    cdef double _cost_of(self, i64 a) noexcept nogil
    @cython.locals(is_near=bint)
    cdef void _end_sweep(self) noexcept nogil
    cdef void _land(self) noexcept nogil
