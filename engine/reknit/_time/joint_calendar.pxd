cimport cython
from reknit._support cimport i64
from reknit._support.subset cimport Subset
from reknit._time.calendars cimport Calendars

cdef i64 NEVER, NONE

@cython.final
cdef class JointCalendar:
    cdef Calendars calendars
    cdef Subset resources

    cpdef void clear(self) noexcept nogil
    cpdef void add(self, i64 r) noexcept nogil
    cdef void join(self, i64[::1] resource, i64[::1] length, i64[::1] next_hold, i64 h) noexcept
    cpdef i64 up_from(self, i64 time) noexcept nogil
    cpdef i64 down_from(self, i64 time) noexcept nogil
    cpdef i64 end_of(self, i64 start, i64 work) noexcept nogil
    cdef i64 earliest_start(self, i64 start, i64 end, i64 work) noexcept nogil
    cdef i64 latest_start(self, i64 since, i64 start, i64 end, i64 work) noexcept nogil
    cdef i64 _first_reaching(self, i64 too_soon, i64 end, i64 work) noexcept nogil
