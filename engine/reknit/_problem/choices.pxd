cimport cython
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NONE

@cython.final
cdef class Choices:
    cdef readonly list models
    cdef readonly dict index
    cdef readonly i64 size, count
    cdef readonly bint is_decided
    cdef readonly i64[::1] spare, chosen, first, choice, cost
    cdef i64[::1] since, part, route, namings
    cdef Groups entries

    cpdef bint has(self, i64 o, i64 part) noexcept nogil
    @cython.locals(most=i64)
    cdef i64 parts_in(self, i64 c) noexcept
    @cython.locals(e=i64)
    cpdef list routes_with(self, i64 part)
    cpdef list activities_of(self, i64 o)
    @cython.locals(vetoes=cython.longlong[::1])
    cpdef object vetoes_under(self, i64[::1] chosen)
    @cython.locals(vetoes=cython.longlong[::1], spare=cython.longlong[::1])
    cpdef object spare_under(self, i64[::1] chosen)
    cpdef list with_routes(self, i64[::1] chosen)
    @cython.locals(count=i64, last=i64)
    cdef i64 _undecided(self, i64 a, i64[::1] chosen) noexcept
    @cython.locals(c=i64, own=i64)
    cdef void _read(self) except *
    @cython.locals(c=i64, parts=list)
    cdef void _add_inner_choices(self, list named) except *
