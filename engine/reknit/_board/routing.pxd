cimport cython
from reknit._problem.choices cimport Choices
from reknit._problem.problem cimport Problem
from reknit._problem.routes cimport Routes
from reknit._support cimport i64

@cython.final
cdef class Routing:
    cdef Problem problem
    cdef Routes routes
    cdef Choices choices
    cdef readonly i64[::1] chosen, vetoes
    cdef i64[::1] trail
    cdef readonly i64 size, weight, price, rerouted

    cdef void choose(self, i64 o, i64 mark) noexcept nogil
    cdef void undo(self, i64 mark) noexcept nogil
    cdef void _switch(self, i64 o) noexcept nogil
    cdef void _flip(self, i64 part, i64 sign) noexcept nogil
    cdef void _lengthen_trail(self) noexcept with gil
    cdef void _prepare(self) noexcept
