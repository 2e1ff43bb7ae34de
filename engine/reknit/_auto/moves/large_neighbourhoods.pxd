cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.moves.small_neighbourhoods cimport SmallNeighbourhoods
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._paper.right_shift cimport RightShift
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.rng cimport Rng
from reknit._support.subset cimport Subset

cdef i64 NONE
cdef double inf

@cython.final
cdef class LargeNeighbourhoods:
    cdef SmallNeighbourhoods small
    cdef Insertion insertion
    cdef Settler settler
    cdef RightShift shift
    cdef Board board
    cdef Problem problem
    cdef Rng rng
    cdef Budget budget
    cdef Subset taken
    cdef Heap order

    cdef bint reinsert_rivals(self, i64 a) noexcept nogil
    cdef bint reinsert_chain(self, i64 a, double limit) noexcept nogil
    cdef bint reinsert_in_gaps(self, i64 a) noexcept nogil
    cdef void _take_chain(self, i64 a) noexcept nogil
    @cython.locals(placed=bint)
    cdef void _take_along(self, Arcs arcs, i64 first, i64 most, bint only_parked) noexcept nogil
    @cython.locals(rival=i64)
    cdef i64 _rival(self, i64 a, i64 time) noexcept nogil
    cdef i64 some_offset(self, i64 a) noexcept nogil
    cdef void _take_out(self) noexcept nogil
