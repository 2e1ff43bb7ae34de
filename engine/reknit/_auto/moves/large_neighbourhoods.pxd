cimport cython
from reknit._kernel cimport i64
from reknit._kernel.arcs cimport Arcs
from reknit._kernel.board cimport Board
from reknit._kernel.budget cimport Budget
from reknit._kernel.dice cimport Dice
from reknit._kernel.heap cimport Heap
from reknit._kernel.moves cimport Moves
from reknit._kernel.problem cimport Problem
from reknit._kernel.right_shift cimport RightShift
from reknit._kernel.seating cimport Seating
from reknit._kernel.settle cimport Settler
from reknit._kernel.slotting cimport Slotting
from reknit._kernel.subset cimport Subset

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
