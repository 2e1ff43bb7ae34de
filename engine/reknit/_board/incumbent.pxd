cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.score cimport Score
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NONE, TERMS

@cython.final
cdef class Incumbent:
    cdef readonly Score score
    cdef Board board
    cdef i64[::1] time, resource, chosen
    cdef double[::1] terms
    cdef Subset stale, replaced

    cdef void accept(self) noexcept nogil
    cpdef void restore(self) noexcept nogil
    cpdef void restart_from(self, Score other) noexcept nogil
    cdef void _mark(self, Subset activities) noexcept nogil
    cdef void _replace(self, i64[::1] time, i64[::1] resource, i64[::1] chosen) noexcept nogil
    cdef void _consider(self) noexcept nogil
