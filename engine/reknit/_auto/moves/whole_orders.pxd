cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.moves.large_neighbourhoods cimport LargeNeighbourhoods
from reknit._auto.moves.small_neighbourhoods cimport SmallNeighbourhoods
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.pushing cimport Pusher
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.choices cimport Choices
from reknit._problem.problem cimport Problem
from reknit._problem.routes cimport Routes
from reknit._salvage.weaving cimport Weaver
from reknit._support cimport i64
from reknit._support.rng cimport Rng
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE
cdef double inf

@cython.final
cdef class WholeOrders:
    cdef LargeNeighbourhoods large
    cdef SmallNeighbourhoods small
    cdef Insertion insertion
    cdef Settler settler
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Routes routes
    cdef Choices choices
    cdef Weaver weaver
    cdef Pusher pusher
    cdef Rng rng
    cdef Subset taken
    cdef i64[::1] first
    cdef i64 orders, most
    cdef bint by_weaving

    cdef bint reweave(self, i64 a, double limit, bint reroutes) noexcept nogil
    @cython.locals(feasible=bint)
    cdef bint reroute(self, i64 a, double limit, bint reroutes) noexcept nogil
    cdef bint has_a_choice(self, i64 a) noexcept nogil
    cdef bint strands_work(self) noexcept nogil
    cdef bint _take_the_order(self, i64 a, bint reroutes, bint is_whole) noexcept nogil
    @cython.locals(b=i64)
    cdef void _take_a_neighbour(self) noexcept nogil
    @cython.locals(before=i64)
    cdef i64 _ahead_of(self, i64 a) noexcept nogil
    cdef i64 _at_its_home(self, i64 a) noexcept nogil
    @cython.locals(b=i64, time=i64)
    cdef i64 _near(self, i64 a) noexcept nogil
    cdef void _close_the_order(self, i64 most) noexcept nogil
    cdef void _follow(self, Arcs arcs, i64 a, i64 first, i64 most) noexcept nogil
    cdef bint _change_a_route(self, i64 a) noexcept nogil
    @cython.locals(i=i64)
    cdef i64 _other_route(self, i64 a) noexcept nogil
    cdef i64 _some_route(self, i64 c) noexcept nogil
    cdef void _choose(self, i64 o) noexcept nogil
    cdef void _remove(self, i64 a) noexcept nogil
    @cython.locals(is_shuffled=bint, offset=i64)
    cdef void _line_up(self, i64 order) noexcept nogil
    cdef double _bound(self, double limit) noexcept nogil
