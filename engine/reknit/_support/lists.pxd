cimport cython
from reknit._support cimport i64

cdef i64 NONE, _MOST_SEARCHES_IN_VAIN

cpdef bint are_the_same(list old, list new) except -1
@cython.locals(found=cython.longlong[::1], spare=i64, in_vain=i64, i=i64, j=i64, k=i64, last=i64)
cpdef object sources(list old, list new)
