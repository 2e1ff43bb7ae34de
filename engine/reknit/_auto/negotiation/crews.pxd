cimport cython
cimport reknit._auto.tuning as tuning
from reknit._auto.negotiation.draft cimport Draft
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NONE

@cython.final
cdef class Crews:
    cdef Draft draft
    cdef Problem problem
    cdef Rng rng
    cdef i64[::1] begin

    @cython.locals(most=i64)
    cdef i64 draw(self, i64 a) noexcept nogil
    cdef void choose(self, i64 a, i64 crew) noexcept nogil
    @cython.locals(units=i64)
    cdef bint clashes(self, i64 a, i64 r) noexcept nogil
