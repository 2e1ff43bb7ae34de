cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.lateness cimport Lateness
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NEVER, NONE

@cython.final
cdef class CriticalPaths:
    cdef Board board
    cdef Lateness lateness
    cdef Rng rng

    cdef i64 some_late_work(self) noexcept nogil
    @cython.locals(seen=i64)
    cdef i64 some_holdup(self) noexcept nogil
    cdef i64 _tightest_predecessor(self, i64 a) noexcept nogil
    cdef inline i64 _end(self, i64 a) noexcept nogil
