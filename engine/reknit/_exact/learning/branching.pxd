cimport cython
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64
from reknit._support.heap cimport Heap

cdef i64 NEVER, NONE, _SCORE_PER_CONFLICT

@cython.final
cdef class Branching:
    cdef Trail trail
    cdef Heap waiting
    cdef i64 starts, conflicts
    cdef i64[::1] guide, aim, rank, score, split

    cdef void blame(self, i64 view, i64 bound) noexcept nogil
    cdef void back_to(self, i64 depth) noexcept nogil
    cdef bint decide(self) noexcept nogil
    cdef inline bint _is_before(self, i64 v, i64 other) noexcept nogil
    cdef inline bint _assume(self, i64 view, i64 bound) noexcept nogil
