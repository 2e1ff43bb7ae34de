cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.groups cimport Groups
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE
cdef double _HOT_PRIORITY

@cython.final
cdef class Lateness:
    cdef Board board
    cdef Problem problem
    cdef Groups members
    cdef Subset touched, late
    cdef readonly double tardiness, pending_tardiness, promise
    cdef readonly i64 hot, pending_hot
    cdef i64[::1] watched, due, history, held, pending, overshoot, relief
    cdef double[::1] priority

    cdef void _prepare(self) except *
    cdef void note(self, i64 a, i64 old_end) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef i64 behind_by(self, i64 a) noexcept nogil
    cpdef i64 latest_end(self, i64 a) noexcept nogil
    cdef i64 of_order(self, i64 order, i64[::1] time, bint placed_only) noexcept nogil
    cdef inline double _price(self, i64 order) noexcept nogil
