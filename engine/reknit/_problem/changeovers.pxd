cimport cython
from reknit._problem.setups cimport Setups
from reknit._support cimport i64
from reknit._time.calendars cimport Calendars

cdef i64 NONE

@cython.final
cdef class Changeovers:
    cdef Setups setups
    cdef Calendars calendars
    cdef readonly i64[::1] cap

    cpdef i64 over_at(self, i64 r, i64 before, i64 after, i64 begin) noexcept nogil
    cdef i64 latest_begin(self, i64 r, i64 before, i64 after, i64 end) noexcept nogil
    cdef i64 all_over_at(self, i64 r, i64 begin) noexcept nogil
    cdef i64 all_begin_from(self, i64 r, i64 end) noexcept nogil
    cdef bint may_have_waited(self, i64 r, i64 end) noexcept nogil
