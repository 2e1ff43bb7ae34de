cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.critical_paths cimport CriticalPaths
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.moves.large_neighbourhoods cimport LargeNeighbourhoods
from reknit._auto.moves.small_neighbourhoods cimport SmallNeighbourhoods
from reknit._auto.moves.whole_orders cimport WholeOrders
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._board.incumbent cimport Incumbent
from reknit._board.score cimport Score
from reknit._board.unlocked cimport Unlocked
from reknit._problem.arcs cimport Arcs
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NEVER, NONE, _QUANTILES, _RELATIONS, _NEXT_IN_LINE, _PREVIOUS_IN_LINE, _PREDECESSOR, _RIVAL
cdef double inf
cdef double[::1] _ALLOWANCES

cdef class Annealer(Unlocked):
    cdef Score score
    cdef Settler settler
    cdef Incumbent best
    cdef Board board
    cdef Rng rng
    cdef SmallNeighbourhoods small
    cdef LargeNeighbourhoods large
    cdef WholeOrders orders
    cdef i64[::1] dear
    cdef CriticalPaths paths
    cdef public double temperature
    cdef public i64 moves, most_moves
    cdef bint builds, takes_orders

    cdef void _run(self, Budget budget) noexcept nogil
    @cython.locals(is_late=bint, is_quiet=bint)
    cdef i64 _focus(self) noexcept nogil
    @cython.locals(rival=i64)
    cdef i64 _neighbour(self, i64 a) noexcept nogil
    cdef i64 _across(self, Arcs arcs, i64 a) noexcept nogil
    @cython.locals(chance=i64)
    cdef bint _calls_for_its_order(self, i64 a) noexcept nogil
    @cython.locals(reroutes=bint)
    cdef bint _move_the_order(self, i64 a, double limit) noexcept nogil
    cdef bint _move(self, i64 a, double limit) noexcept nogil
