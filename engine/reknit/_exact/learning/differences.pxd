cimport cython
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NONE

@cython.final
cdef class Differences:
    cdef Trail trail
    cdef Groups guarded
    cdef i64[::1] first, tail, head, gap, guard

    cdef bint propagate(self, i64 view) noexcept nogil
    cdef inline bint _follow(self, i64 k) noexcept nogil
    @cython.locals(by_tail=Groups, tails=cython.longlong[::1], earlier=i64, later=i64)
    cdef void _fill(self, list differences) except *

cdef i64 _most(i64 guard) noexcept nogil
