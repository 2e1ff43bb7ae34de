cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.draft cimport Draft
from reknit._auto.negotiation.identical_machines cimport IdenticalMachines
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.budget cimport Budget
from reknit._paper.right_shift cimport RightShift
from reknit._support cimport i64
from reknit._support.heap cimport Heap

cdef i64 NEVER

@cython.final
cdef class Landing:
    cdef Draft draft
    cdef IdenticalMachines machines
    cdef Settler settler
    cdef Board board
    cdef RightShift shift
    cdef Heap moved

    cdef bint in_sequence(self, double limit) noexcept nogil
    cdef void in_gaps(self, double deadline) noexcept
    cdef void _place(self) noexcept nogil
    cdef inline i64 _resource_of(self, i64 a) noexcept nogil
