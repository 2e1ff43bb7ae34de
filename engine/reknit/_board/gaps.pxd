cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NEVER, NONE, WITH_ITS_KIN, FOR_ITS_KIN, BY_ITS_TIES

@cython.final
cdef class Gaps:
    cdef Board board
    cdef Problem problem
    cdef i64 loyalty, latitude, scanned_to, option, cost, start, before, next_start, previous_end
    cdef i64[::1] chosen

    cdef i64 scan(self, i64 a, i64 k, i64 start, i64 end, i64 limit) noexcept nogil
    cdef bint _may_use(self, i64 a, i64 r) noexcept nogil
    cdef i64 _scan_with_crew(self, i64 a, i64 r, i64 work, i64 start, i64 end, i64 limit) noexcept nogil
    cdef inline i64 _scan_line(self, i64 a, i64 r, i64 work, i64 start, i64 end, i64 limit) noexcept nogil
    cdef void reset(self) noexcept nogil
    cdef void offer(self, i64 a, i64 k, i64 start, i64 cost) noexcept nogil
    cdef bint find(self, i64 a, i64 start) noexcept nogil
    cdef void take(self, i64 a) noexcept nogil
