cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._support cimport i64

cdef i64 NEVER, NONE, BLOCKING, SAME_RESOURCE, OTHER_RESOURCE
cdef dict _AT_ENDS

@cython.final
cdef class Lags:
    cdef readonly list models
    cdef readonly dict index
    cdef readonly i64 count, soft_count, vessel_count
    cdef i64 activity_count
    cdef readonly i64[::1] source, target, least, most, soft, vessel

    cpdef bint blocks(self, i64 c) noexcept nogil
    cpdef bint ties(self, i64 c) noexcept nogil
    cpdef bint allows(self, i64 c, i64 r, i64 other) noexcept nogil
    cpdef bint parks_backwards(self, i64 c) noexcept nogil
    @cython.locals(leaves=cython.longlong[::1])
    cpdef object leaving_times(self, i64[::1] time, i64[::1] resource)
    @cython.locals(new_index=cython.longlong[::1])
    cdef void _copy(self, Lags earlier, i64[::1] found, i64[::1] old_index) except *
    @cython.locals(fields=dict, from_end=bint, to_end=bint, predecessor=i64, successor=i64)
    cdef void _read(self) except *
