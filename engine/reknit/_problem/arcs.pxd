cimport cython
from reknit._kernel cimport i64
from reknit._kernel.groups cimport Groups
from reknit._kernel.tables cimport Lags

cdef i64 NEVER, NONE

@cython.final
cdef class Arcs:
    cdef readonly i64[::1] first, own, other, gap, constraint

    @cython.locals(owner=cython.longlong[::1], by_owner=Groups, at_source=bint)
    cdef void _fill(self, i64 count, Lags lags, i64[::1] started, bint outgoing) except *
    cpdef list of(self, i64 a)
