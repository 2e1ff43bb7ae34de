cimport cython
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NONE

@cython.final
cdef class Symmetry:
    cdef Board board
    cdef Problem problem
    cdef Subset members, known
    cdef i64[::1] kind

    cdef void reset(self) noexcept
    cdef i64 kind_of(self, i64 r) noexcept
    cdef bint are_twins(self, i64 r, i64 other) noexcept
    cdef bint _are_alike(self, i64 r, i64 other) noexcept
    cdef inline i64 _work_on(self, i64 a, i64 r) noexcept
