cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.choices cimport Choices
from reknit._problem.lags cimport Lags
from reknit._problem.plant cimport Plant
from reknit._problem.tables cimport Activities
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class Routes:
    cdef Plant plant
    cdef readonly Choices choices
    cdef readonly i64[::1] start, is_open, optional, ruled_out, vetoes, allowed, was_spare
    cdef i64[::1] _truly_spare
    cdef readonly bint any_open

    cpdef bint implies(self, i64 a, i64 b) noexcept nogil
    cpdef void keep(self, i64 a) except *
    @cython.locals(c=i64)
    cpdef void choose_around(self, i64[::1] doomed) except *
    cpdef list allowed_in(self, i64 c)
    @cython.locals(is_named=bint)
    cdef bint _goes_with(self, i64 c, i64 a, i64 b) noexcept nogil
    cdef bint _is_barred(self, i64 o, i64[::1] doomed) noexcept
    @cython.locals(a=i64, c=i64, r=i64)
    cdef tuple _demerits(self, i64 o, i64[::1] doomed)
    @cython.locals(is_cheaper=bint)
    cdef void _take_the_cheaper_twins(self) except *
    cdef void _restrict(self, i64[::1] started, i64[::1] pin_kind, bint keeps) except *
    cdef void _keep_within(self, i64 c, i64 a) noexcept
    cdef void _close(self, i64 c) noexcept
    @cython.locals(o=i64, innermost=i64, leaves_it_out=bint)
    cdef void _keep_out(self, i64 a) except *
    @cython.locals(ways=cython.longlong[::1], having=cython.longlong[::1])
    cdef void _classify(self) except *
    @cython.locals(was=i64)
    cdef void _recall(self, Choices earlier) except *
