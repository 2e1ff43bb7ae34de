cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.chains cimport Chains
from reknit._auto.negotiation.identical_machines cimport IdenticalMachines
from reknit._auto.negotiation.tolls cimport Tolls
from reknit._board.board cimport Board
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng
from reknit._support.subset cimport Subset
from reknit._time.calendars cimport Calendars

cdef i64 LAST_TIME, NEVER, NONE
cdef double _STEEPEST_LAG_FINE

@cython.final
cdef class Draft:
    cdef Board board
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef Tolls tolls
    cdef IdenticalMachines machines
    cdef Chains chains
    cdef readonly Subset free, links, crossing
    cdef i64[::1] time, cell, phase, resource, first_cell, last_cell, next_hold, units, hold_length, last_window
    cdef double[::1] fine
    cdef Calendars calendars
    cdef i64 closes

    @cython.locals(since=i64)
    cpdef void go_home(self) noexcept nogil
    @cython.locals(is_whole=bint)
    cdef void put(self, i64 a, i64 r, i64 start, i64[::1] crew) noexcept nogil
    cdef void lift(self, i64 a) noexcept nogil
    @cython.locals(is_retimed=bint)
    cdef bint differs_from_the_board(self, i64 a, i64 r) noexcept nogil
    cdef void follow_the_board(self) noexcept nogil
    cdef i64 time_at(self, i64 point, i64 cell) noexcept nogil
    cdef i64 cell_from(self, i64 point, i64 time) noexcept nogil
    cdef bint crosses(self, i64 a, i64 other) noexcept nogil
    cdef i64 leeway(self, Arcs arcs, i64 a, i64 sign) noexcept nogil
    cdef i64 length(self, i64 a, i64 work) noexcept nogil
    cdef i64 least_wait(self, i64 before, i64 a) noexcept nogil
    cdef i64 most_wait(self, i64 before, i64 a) noexcept nogil
    cdef i64 opens(self, i64 a, i64 r, i64 work, i64 start) noexcept nogil
    cdef inline i64 _window_after(self, i64 r, i64 time) noexcept nogil
    cdef i64 dispute(self, i64 chain, Rng rng) noexcept nogil
    @cython.locals(broken=i64)
    cdef i64 revise_fines(self, i64[::1] strained) noexcept nogil
    cdef i64 ready_at(self, i64 r, i64 before, i64 a) noexcept nogil
    cdef i64 leaves_at(self, i64 r, i64 a, i64 after) noexcept nogil
    cdef void _reach_into_neighbours(self, i64 a, i64 h) noexcept nogil
    cdef void _put_soon(self, i64 a, i64 start) noexcept nogil
    cdef bint _can_stay(self, i64 a) noexcept nogil
    @cython.locals(is_new=bint, takes_part=bint)
    cdef void _prepare(self) noexcept
    cdef i64 _phase_of(self, i64 time) noexcept
    cdef void _widen_to_its_capacity(self, i64 r) noexcept
