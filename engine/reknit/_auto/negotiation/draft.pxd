cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.chains cimport Chains
from reknit._auto.negotiation.seating cimport Seating
from reknit._auto.negotiation.tolls cimport Tolls
from reknit._board.board cimport Board
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NEVER, NONE
cdef double _STEEPEST

@cython.final
cdef class Draft:
    cdef Board board
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef Tolls tolls
    cdef Seating seating
    cdef readonly Chains chains
    cdef i64[::1] time, cell, phase, resource, crossing
    cdef double[::1] fine
    cdef i64 crossings

    @cython.locals(stays=bint)
    cdef void begin(self, bint at_home) noexcept nogil
    cdef void put(self, i64 a, i64 r, i64 start) noexcept nogil
    cdef void lift(self, i64 a) noexcept nogil
    cdef void follow_the_board(self) noexcept nogil
    cdef i64 time_at(self, i64 point, i64 cell) noexcept nogil
    cdef i64 cell_from(self, i64 point, i64 time) noexcept nogil
    cdef bint crosses(self, i64 a, i64 other) noexcept nogil
    cdef i64 leeway(self, Arcs arcs, i64 a, i64 sign) noexcept nogil
    cdef i64 length(self, i64 a, i64 work) noexcept nogil
    cdef i64 least_wait(self, i64 before, i64 a) noexcept nogil
    cdef i64 most_wait(self, i64 before, i64 a) noexcept nogil
    cdef i64 dispute(self, i64 chain, Rng rng) noexcept nogil
    @cython.locals(broken=i64)
    cdef i64 revise_fines(self, i64[::1] strained) noexcept nogil
    cdef bint _can_stay(self, i64 a) noexcept nogil
    @cython.locals(is_new=bint)
    cdef void _prepare(self) noexcept
    cdef i64 _phase_of(self, i64 time) noexcept
