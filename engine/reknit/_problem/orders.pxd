cimport cython
from reknit._support cimport i64

cdef i64 NEVER

@cython.final
cdef class Orders:
    cdef readonly list models, ids, soft
    cdef readonly dict index
    cdef readonly i64[::1] release, deadline, due, hot, cancelled, held
    cdef readonly i64 format

    @cython.locals(fields=dict, is_soft=bint, is_described=bint, own=i64)
    cdef void _read(self) except *
