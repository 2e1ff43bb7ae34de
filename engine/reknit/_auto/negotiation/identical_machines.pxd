cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._exact.symmetry cimport Symmetry
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.final
cdef class IdenticalMachines:
    cdef Problem problem
    cdef Heap by_start
    cdef readonly i64[::1] row
    cdef i64[::1] twin, resource, order, next_claim, free, claimed
    cdef readonly bint has_twins

    cdef void assign(self, i64[::1] rows, i64[::1] time) noexcept nogil
    cdef void _assign_one(self, i64 a, i64 start, i64 end) noexcept nogil
    cdef i64 _best_fit(self, i64 r, i64 start, i64 end) noexcept nogil
    cdef bint _claims(self, i64 a, i64 start) noexcept nogil
    cdef void _find_twins(self, Board board) except *
