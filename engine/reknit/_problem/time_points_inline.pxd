# time_points.py for compiled modules. Only a body in a header is inlined across modules, and a header with bodies
# cannot stand beside a source of the same name.

from reknit._support cimport i64

cdef inline i64 start(i64 a) noexcept nogil:
    return 2 * a

cdef inline i64 end(i64 a) noexcept nogil:
    return 2 * a + 1

cdef inline i64 activity(i64 point) noexcept nogil:
    return point >> 1

cdef inline bint is_end(i64 point) noexcept nogil:
    return point & 1

cdef inline i64 count(i64 activities) noexcept nogil:
    return 2 * activities
