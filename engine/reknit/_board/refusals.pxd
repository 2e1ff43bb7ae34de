cimport cython
from reknit._support cimport i64

cdef i64 NONE, _CLASSES

@cython.final
cdef class Refusals:
    cdef i64 era
    cdef i64[::1] noted_in, pool, room, length, since, until

    cdef void note(self, i64 r, i64 room, i64 length, i64 since, i64 until) noexcept nogil
    @cython.locals(applies=bint)
    cdef i64 passing(self, i64 r, i64 room, i64 length, i64 start) noexcept nogil
    @cython.locals(halvings=i64)
    cdef i64 _class_of(self, i64 length) noexcept nogil
