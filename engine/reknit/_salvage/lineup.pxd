cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.arcs cimport Arcs
from reknit._problem.lags cimport Lags
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.final
cdef class Lineup:
    cdef Problem problem
    cdef Arcs outgoing
    cdef Lags lags
    cdef Subset members
    cdef i64[::1] order, key, waits, anchored, least_work

    @cython.locals(a=i64, last=i64, least=i64, demerit=i64)
    cdef void arrange(self) noexcept nogil
    cdef i64 lead(self, i64 a, i64 k) noexcept nogil
    @cython.locals(kin=i64, demerit=i64)
    cdef inline i64 _demerit(self, i64 a, i64 last) noexcept nogil
    cdef bint _is_rigid(self, i64 a) noexcept nogil
    cdef inline bint _is_exact(self, i64 k) noexcept nogil
    cdef void _tell_the_others(self, i64 a, i64 sign) noexcept nogil
