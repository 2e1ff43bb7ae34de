cimport cython
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class Trail:
    cdef i64[::1] bound, latest, view, was, value, earlier, level, slides, first_fact, fact_view, fact_bound
    cdef i64 size, depth, facts

    cdef bint holds(self, i64 view, i64 bound) noexcept nogil
    cdef bint fails(self, i64 view, i64 bound) noexcept nogil
    cdef void because(self, i64 view, i64 bound) noexcept nogil
    @cython.locals(excess=i64)
    cdef bint imply(self, i64 view, i64 bound, bint slides) noexcept nogil
    cdef i64 entry_of(self, i64 view, i64 bound) noexcept nogil
    cdef i64 fact_bound_for(self, i64 e, i64 k, i64 needed) noexcept nogil
    cdef void back_to(self, i64 depth) noexcept nogil
    cdef void _grow(self) noexcept with gil
    cdef void _grow_facts(self) noexcept with gil
