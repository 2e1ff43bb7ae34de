cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.crew cimport Crew
from reknit._board.hints cimport Hints
from reknit._board.holdings cimport Holdings
from reknit._board.routing cimport Routing
from reknit._board.stays cimport Stays
from reknit._problem.arcs cimport Arcs
from reknit._problem.changeovers cimport Changeovers
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.groups cimport Groups
from reknit._time.calendars cimport Calendars

cdef i64 NEVER, NONE, _RECORD

@cython.final
cdef class Board:
    cdef readonly Problem problem
    cdef Calendars calendars
    cdef Changeovers changeovers
    cdef Arcs incoming, outgoing
    cdef readonly i64 count, mark, steps, placed_weight
    cdef readonly i64[::1] time, resource, setup_cap
    cdef i64[::1] work, family, pausing, previous, next, trail, crewed, pooled, recrewed
    cdef Hints hints
    cdef Holdings holdings
    cdef Crew crew
    cdef i64 setups_in_lines
    cdef bint has_pools, sums_setups
    cdef readonly bint has_routes, has_vessels
    cdef readonly Routing routing
    cdef readonly i64[::1] spare
    cdef Stays stays
    cdef Groups waiting

    cdef i64 head(self, i64 r) noexcept nogil
    cdef inline i64 tail(self, i64 r) noexcept nogil
    cpdef bint is_placed(self, i64 a) noexcept nogil
    cpdef bint wants(self, i64 a) noexcept nogil
    @cython.locals(a=i64)
    cpdef list wanted(self, i64 component=*)
    cdef bint is_lined(self, i64 a) noexcept nogil
    cdef i64 free_from(self, i64 r, i64 before, i64 a) noexcept nogil
    cdef i64 free_until(self, i64 r, i64 a, i64 after) noexcept nogil
    cdef i64 end_at(self, i64 a, i64 r, i64 work, i64 start) noexcept nogil
    cdef i64 earliest(self, i64 a, i64 r, i64 work, i64 start, i64 end) noexcept nogil
    cdef i64 earliest_allowed(self, i64 a, i64 r, i64 work, i64 start) noexcept nogil
    cdef i64 latest(self, i64 a, i64 r, i64 work, i64 start, i64 end) noexcept nogil
    cdef i64 floor(self, i64 point) noexcept nogil
    cdef i64 ceiling(self, i64 point) noexcept nogil
    cdef i64 earliest_in_line(self, i64 a, i64 start) noexcept nogil
    cdef i64 floor_in_line(self, i64 a) noexcept nogil
    cdef i64 latest_in_line(self, i64 a, i64 start) noexcept nogil
    @cython.locals(latest=i64)
    cdef i64 awaited_until(self, i64 a) noexcept nogil
    cdef i64 kept_out_by(self, i64 holder) noexcept nogil
    cdef bint is_stuck(self, i64 a) noexcept nogil
    cpdef bint is_stranded(self, i64 a) noexcept nogil
    cdef bint is_at_odds(self, i64 a) noexcept nogil
    cdef bint is_in_bounds(self, i64 a) noexcept nogil
    cdef bint is_cramped(self, i64 a) noexcept nogil
    cdef bint is_crowded(self, i64 a) noexcept nogil
    cdef i64 next_exposed(self) noexcept nogil
    cdef bint has_left_crowded(self) noexcept nogil
    cdef bint is_too_early(self, i64 a) noexcept nogil
    cdef bint breaks(self, i64 k) noexcept nogil
    cdef i64 slack(self, i64 k) noexcept nogil
    cpdef bint is_home(self, i64 a) noexcept nogil
    cpdef i64 end_of_work(self) noexcept
    cdef i64 setup_time(self) noexcept nogil
    cdef i64 locate(self, i64 r, i64 time) noexcept nogil
    cdef void place(self, i64 a, i64 r, i64 work, i64 start, i64 before) noexcept nogil
    cpdef void lift(self, i64 a) noexcept nogil
    cdef void choose(self, i64 o) noexcept nogil
    cpdef void take_routes(self, i64[::1] chosen) noexcept nogil
    cdef void retime(self, i64 a, i64 start) noexcept nogil
    cdef void recrew(self, i64 a, i64 start) noexcept nogil
    cpdef void undo(self, i64 mark) noexcept nogil
    cpdef void forget(self) noexcept nogil
    cdef i64 touched(self, i64 mark) noexcept nogil
    cpdef list lifted_since(self, i64 mark)
    cdef i64 _free_after_a_stay(self, i64 r, i64 before, i64 a) noexcept nogil
    cdef void _touch_route(self, i64 o) noexcept nogil
    cdef inline void _record(self, i64 a) noexcept nogil
    cdef void _lengthen_trail(self) noexcept with gil
    cdef inline void _set_time(self, i64 a, i64 start) noexcept nogil
    cdef void _take_crew(self, i64 a) noexcept nogil
    cdef void _hold(self, i64 a) noexcept nogil
    cdef inline void _link(self, i64 a, i64 before) noexcept nogil
    cdef inline void _unlink(self, i64 a) noexcept nogil
    cdef i64 _setup_added_by(self, i64 a) noexcept nogil
    cdef void _prepare(self) noexcept
