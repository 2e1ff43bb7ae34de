cimport cython
from reknit._board.matching cimport Matching
from reknit._board.pools cimport Pools
from reknit._board.stays cimport Stays
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._time.calendars cimport Calendars
from reknit._time.joint_calendar cimport JointCalendar

cdef i64 LAST_TIME, NEVER, NO_ONE, NONE, _MOST_COMBINATIONS

@cython.final
cdef class Crew:
    cdef Pools pools
    cdef Matching matching
    cdef Problem problem
    cdef Calendars calendars
    cdef JointCalendar joint
    cdef i64[::1] next_hold, units, length, pooled, choice, preferred, shares, tangled
    cdef i64 activity, work, least_end, closes, limit, combinations
    cdef bint gave_up, has_stays
    cdef Stays stays

    cdef void adopt(self, i64 a, i64[::1] resources) noexcept nogil
    cdef void save(self, i64 a, i64[::1] resources) noexcept nogil
    cdef void prefer(self, i64 a, i64[::1] resources) noexcept nogil
    cdef bint differs_from(self, i64 a, i64[::1] resources) noexcept nogil
    cdef bint is_allowed(self, i64 a) noexcept nogil
    cdef i64 end_of(self, i64 a, i64 r, i64 work, i64 start) noexcept nogil
    cdef bint meets_downtime(self, i64 a, i64 start, i64 end) noexcept nogil
    cdef i64 earliest(self, i64 a, i64 r, i64 work, i64 start, i64 end, i64 limit) noexcept nogil
    cdef i64 choose(self, i64 a, i64 r, i64 work, i64 start, i64 end, i64 closes, i64 limit) noexcept nogil
    cdef i64 attempt(self, i64 a, i64 r, i64 work, i64 start, i64 end, i64 closes, i64 limit) noexcept nogil
    cdef i64 latest(self, i64 a, i64 r, i64 work, i64 start, i64 end) noexcept nogil
    cdef void prefer_old(self, i64 a) noexcept nogil
    cdef i64 favourite(self, i64 h) noexcept nogil
    cdef inline void _pose(self, i64 a, i64 r, i64 work, i64 end, i64 closes, i64 limit) noexcept nogil
    @cython.locals(soonest=i64)
    cdef i64 _match(self, i64 start) noexcept nogil
    cdef i64 _try(self, i64 h, i64 start) noexcept nogil
    cdef i64 _check(self, i64 start) noexcept nogil
    @cython.locals(pauses=bint)
    cdef i64 _first_free(self, i64 h, i64 start, i64 end, i64 units) noexcept nogil
    cdef i64 _first_stay(self, i64 start) noexcept nogil
    @cython.locals(units=i64)
    cdef inline i64 _demand(self, i64 h, i64 unchosen) noexcept nogil
    cdef void _join(self, i64 a, i64 r) noexcept nogil
    @cython.locals(last_user=cython.longlong[::1], h=i64)
    cdef void _prepare(self) except *
