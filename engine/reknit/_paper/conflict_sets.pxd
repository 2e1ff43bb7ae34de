cimport cython
from reknit._support cimport i64

cdef i64 NONE

@cython.final
cdef class ConflictSets:
    cdef i64[::1] margin, on_resource

    cdef void clear(self, i64 level) noexcept
    cdef void blame(self, i64 level, i64 culprit, i64 margin, i64 on_resource) noexcept
    cdef i64 pass_back(self, i64 level) noexcept
    cdef i64 cell(self, i64 level, i64 culprit) noexcept
