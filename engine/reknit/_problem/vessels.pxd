cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.lags cimport Lags
from reknit._problem.plant cimport Plant
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NONE

@cython.final
cdef class Vessels:
    cdef Plant plant
    cdef Lags lags
    cdef readonly bint exist, any_ties
    cdef readonly i64[::1] first, second
    cdef i64[::1] started, holder, is_concerned, kin_of
    cdef Groups awaited, waiting, ties, kin

    cdef i64 partner(self, i64 tie) noexcept nogil
    cpdef bint concern(self, i64 a) noexcept nogil
    cpdef bint is_waiting(self, i64 holder) noexcept nogil
    @cython.locals(c=i64)
    cpdef list awaited_now(self)
    @cython.locals(holder_of=cython.longlong[::1], successor_of=cython.longlong[::1], is_in_a_line=bint)
    cdef void find_holders(self, i64[::1] pooled) except *
    @cython.locals(tied=cython.longlong[::1])
    cdef void _read(self, i64[::1] ruled_out) except *
    @cython.locals(found=cython.longlong[::1], size=i64, is_same=bint)
    cdef void _find_kin(self) except *
