cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.problem cimport Problem
from reknit._problem.vessels cimport Vessels
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NEVER, NONE

@cython.final
cdef class Stays:
    cdef Problem problem
    cdef Vessels vessels
    cdef Groups awaited
    cdef i64[::1] time, resource, spare, second

    @cython.locals(until=i64)
    cdef i64 until(self, i64 holder, i64 without) noexcept nogil
    cdef bint waits_for(self, i64 holder, i64 a) noexcept nogil
    @cython.locals(is_there=bint)
    cdef i64 holder(self, i64 k) noexcept nogil
    cdef bint bars_the_setup(self, i64 a, i64 r) noexcept nogil
    cdef i64 resource_of(self, i64 a) noexcept nogil
    cdef i64 opposed(self, i64 a, i64 r) noexcept nogil
    cdef bint suits_its_kin(self, i64 a, i64 r, bint as_placed) noexcept nogil
    cdef bint _could_use(self, i64 a, i64 r) noexcept nogil
