cimport cython
cimport reknit._auto.tuning as tuning
from reknit._support cimport i64

cdef i64 NONE, UNLIMITED
cdef double _HIGHEST, _STEEPEST

@cython.final
cdef class Tolls:
    cdef i64 resources, origin, width, cells, work
    cdef i64[::1] toll, load, tenants, is_wide, first, last
    cdef double[::1] rent, fine
    cdef public double rise, spread, dispute_rise

    cdef i64 cell(self, i64 time) noexcept nogil
    cdef void widen(self, i64 r, i64 first, i64 last, i64 units) noexcept nogil
    cdef void close(self, i64 r, i64 first, i64 last) noexcept nogil
    cdef i64 of_units(self, i64 at, i64 units) noexcept nogil
    cdef void book(self, i64 a, i64 r, i64 first, i64 last, i64 units) noexcept nogil
    cdef i64 nearest_tenant(self, i64 r, i64 cell, i64 step, i64 reach) noexcept nogil
    cdef double paid(self, i64 r, i64 first, i64 last) noexcept nogil
    cdef bint is_overbooked(self, i64 r, i64 first, i64 last) noexcept nogil
    cdef i64 dispute(self, i64 a, i64 r, i64 first, i64 last) noexcept nogil
    @cython.locals(overlap=i64)
    cdef i64 revise(self, double kept) noexcept nogil
    cdef void _even_out(self, i64 first, i64 last) noexcept nogil
