cimport cython
from reknit._exact.learning.branching cimport Branching
from reknit._exact.learning.nogoods cimport Nogoods
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64
from reknit._support.heap cimport Heap

cdef i64 NONE

@cython.final
cdef class Analysis:
    cdef Nogoods nogoods
    cdef Branching branching
    cdef Trail trail
    cdef Heap facts
    cdef i64[::1] needed, entry

    cdef bint learn(self) noexcept nogil
    cdef inline void _take(self, i64 view, i64 bound) noexcept nogil
    @cython.locals(depth=i64)
    cdef i64 _add_the_rest(self) noexcept nogil
    @cython.locals(in_hand=bint)
    cdef bint _follows_from_earlier(self, i64 view) noexcept nogil
