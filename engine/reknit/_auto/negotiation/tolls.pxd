cimport cython
cimport reknit._auto.tuning as tuning
from reknit._support cimport i64

cdef i64 NONE
cdef double _HIGHEST, _STEEPEST

@cython.final
cdef class Tolls:
    cdef i64 resources, origin, width, cells, work
    cdef i64[::1] toll, load, tenants, merged, first, last
    cdef double[::1] rent, fine
    cdef public double rise, spread

    cdef i64 cell(self, i64 time) noexcept nogil
    cdef void widen(self, i64 r, i64 first) noexcept nogil
    cdef void book(self, i64 a, i64 r, i64 first, i64 last, i64 count) noexcept nogil
    cdef double paid(self, i64 r, i64 first, i64 last) noexcept nogil
    cdef bint is_shared(self, i64 r, i64 first, i64 last) noexcept nogil
    cdef i64 dispute(self, i64 a, i64 r, i64 first, i64 last) noexcept nogil
    @cython.locals(overlap=i64)
    cdef i64 revise(self, double kept) noexcept nogil
    cdef void reset(self) noexcept nogil
    cdef void _even_out(self, i64 first, i64 last) noexcept nogil
