cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.chain_insertion cimport Slotting
from reknit._auto.moves.insertion cimport Seating
from reknit._auto.moves.small_neighbourhoods cimport Moves
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._paper.right_shift cimport RightShift
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.rng cimport Dice
from reknit._support.subset cimport Subset

cdef i64 NONE, _LONGEST_CHAIN, _STEPS_PER_HOP
cdef double _NO_LIMIT

@cython.final
cdef class Rebuilds:
    cdef Moves moves
    cdef Seating seating
    cdef Settler settler
    cdef RightShift shift
    cdef Board board
    cdef Problem problem
    cdef Dice dice
    cdef Slotting slotting
    cdef Budget budget
    cdef Subset taken, leaders
    cdef Heap order

    cdef bint refill(self, i64 a) noexcept
    cdef bint rethread(self, i64 a, double limit) noexcept
    cdef bint slot(self, i64 a) noexcept
    cdef bint hop(self, i64 a) noexcept
    cdef void _take_blockers(self, i64 offset) noexcept
    cdef void _take_chain(self, i64 a) noexcept
    cdef void _take_along(self, Arcs arcs, i64 first, i64 most, bint only_parked) noexcept
    cdef i64 _rival(self, i64 a, i64 time) noexcept
    cdef i64 _offset(self, i64 a) noexcept
    cdef void _queue(self, i64 first, i64 last) noexcept
