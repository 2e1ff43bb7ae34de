cimport cpython.time as time
cimport cython
from reknit._support cimport i64

cdef i64 NEVER, _STEPS_BETWEEN_LOOKS
cdef double inf

@cython.final
cdef class Budget:
    cdef readonly double deadline
    cdef readonly i64 limit, spent
    cdef readonly bint late
    cdef i64 next_look

    cpdef bint spend(self, i64 steps) noexcept nogil
