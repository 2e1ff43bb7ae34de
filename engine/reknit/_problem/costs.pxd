cimport cython
from reknit._problem.choices cimport Choices
from reknit._problem.routes cimport Routes
from reknit._problem.tables cimport Activities
from reknit._support cimport i64

cdef i64 NEVER, NONE, _WITH_COSTS

@cython.final
cdef class Costs:
    cdef Routes routes
    cdef Choices choices
    cdef Activities table
    cdef readonly bint exist
    cdef i64[::1] first, resource, amount

    cpdef i64 of(self, i64 a, i64 r) noexcept nogil
    @cython.locals(least=i64)
    cpdef i64 least(self, i64 a) noexcept nogil
    @cython.locals(total=i64, least=i64)
    cpdef i64 least_for_routes(self, i64 change_cost) except *
    @cython.locals(a=i64, own=i64)
    cpdef list avoidable(self, i64 change_cost)
    @cython.locals(dropped=i64, e=i64)
    cdef i64 _dropped_by(self, i64 o) except *
    cdef void _read(self, i64[::1] started) except *
