cimport cython
from reknit._kernel cimport i64
from reknit._kernel.heap cimport Heap
from reknit._kernel.problem cimport Problem
from reknit._kernel.subset cimport Subset

cdef i64 LAST_TIME, NEVER, NONE

@cython.final
cdef class Bounds:
    cdef Problem problem
    cdef Heap waiting
    cdef Subset reached
    cdef readonly i64[::1] because

    cpdef i64 propagate(self, i64 component) noexcept
    cpdef list doom(self, i64 a)
    cpdef bint has_ceiling(self, i64 component) noexcept
    cdef bint _tighten(self, i64 a) noexcept
