cimport cython
cimport reknit._support.objects_inline as objects
from reknit._explain.obstacles cimport Obstacles
from reknit._explain.report cimport Report
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NONE
cdef object Cause

@cython.final
cdef class Causes:
    cdef Report report
    cdef Problem problem
    cdef Obstacles obstacles
    cdef i64[::1] concerned, waiting, first, next, own_clash, queue
    cdef i64 done, queued
    cdef list ids
    cdef dict downtimes

    @cython.locals(listed=cython.longlong[::1], k=i64, a=i64)
    cpdef void fill_in(self) except *
    @cython.locals(asked=cython.longlong[::1], k=i64, a=i64)
    cdef i64[::1] _open_ones(self)
    cdef inline i64 _downtime_of(self, i64 a) noexcept
    cdef object _without_a_clash(self, i64 a)
    @cython.locals(k=i64)
    cdef void _spread(self) except *
    cdef inline void _settle(self, i64 a, cause) except *
    cdef inline void _enqueue(self, i64 a) noexcept
    cdef object _downtime(self, i64 r)
    cdef object _clash(self, i64 k)
