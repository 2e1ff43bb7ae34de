cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._problem.soft_limits cimport SoftLimits
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.final
cdef class Breaches:
    cdef Board board
    cdef Problem problem
    cdef SoftLimits limits
    cdef Subset touched, passed
    cdef i64[::1] held, pending, is_open
    cdef readonly double price
    cdef double change, promise

    cdef void note(self, i64 a) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    @cython.locals(live=cython.longlong[::1])
    cpdef dict unavoidable(self)
    @cython.locals(a=i64, k=i64)
    cdef i64 party(self, i64 draw) noexcept nogil
    @cython.locals(latest=i64, since=i64, offset=i64, span=i64)
    cdef i64 within_limits(self, i64 a, i64 start) noexcept nogil
    cdef inline i64 _time(self, i64 point) noexcept nogil
    @cython.locals(settled=cython.longlong[::1])
    cdef void _prepare(self) except *
