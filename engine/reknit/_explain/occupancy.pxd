cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.plant cimport Plant
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NONE, UNLIMITED

@cython.final
cdef class Occupancy:
    cdef i64[::1] owner, units, since, until, outlasted_by, found
    cdef Groups lines

    @cython.locals(count=i64, slot=i64)
    cdef i64 gather(self, i64 r, i64 start, i64 until, i64 without) noexcept
    @cython.locals(slot=i64)
    cdef i64 neighbour(self, i64 r, i64 time, i64 direction, i64 without) noexcept
    cdef i64 free_from(self, i64 r, i64 entry) noexcept
    @cython.locals(low=i64, high=i64, middle=i64)
    cdef inline i64 _last_before(self, i64 r, i64 time) noexcept
    @cython.locals(held=cython.longlong[::1], leaves=cython.longlong[::1], h=i64)
    cdef i64[::1] _read(self, Plant plant, i64[::1] time, i64[::1] resource)
    @cython.locals(r=i64, slot=i64, other=i64)
    cdef void _link(self) noexcept
