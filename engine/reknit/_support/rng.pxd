cimport cython
from reknit._support cimport i64

@cython.final
cdef class Rng:
    cdef i64 state

    cdef i64 below(self, i64 bound) noexcept nogil
    cdef i64 roll(self) noexcept nogil
    cdef bint chance(self, i64 percent) noexcept nogil
    cdef bint coin(self) noexcept nogil
    cdef i64 up_to(self, i64 most) noexcept nogil
    cdef double fraction(self) noexcept nogil
    cdef i64 scaled(self, i64 unit, i64 doublings) noexcept nogil
    cdef i64 part_of(self, i64 length, i64 halvings) noexcept nogil
    @cython.locals(x=i64, mask=i64)
    cdef inline i64 _next(self) noexcept nogil
