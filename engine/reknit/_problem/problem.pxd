cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.arcs cimport Arcs
from reknit._problem.costs cimport Costs
from reknit._problem.plant cimport Plant
from reknit._problem.routes cimport Routes
from reknit._problem.vessels cimport Vessels
from reknit._problem.setups cimport Setups
from reknit._support cimport i64
from reknit._support.groups cimport Groups
from reknit._time.calendars cimport Calendars

cdef i64 LAST_TIME, NEVER, NONE, PLACE_PIN, RESOURCE_PIN, TIME_PIN, UNLIMITED, UNPINNED

@cython.final
cdef class Problem:
    cdef readonly Plant plant
    cdef readonly i64 count, holds, resource_count, now, unit_weight
    cdef readonly object terms
    cdef i64 pin_weight
    cdef readonly Calendars calendars
    cdef readonly Setups setups
    cdef readonly Arcs outgoing, incoming, needing, needed
    cdef readonly Routes routes
    cdef readonly Costs costs
    cdef readonly Vessels vessels
    cdef readonly Groups components
    cdef readonly i64[::1] started, doomed, weight, pinned, pausing, family, order, duration, component
    cdef readonly i64[::1] first_option, last_option, option_resource, option_work, next_hold, crewed, pin_kind
    cdef readonly i64[::1] old_start, old_resource, low, high, ready, ready_family, last_begun, routed, hot, pooled
    cdef readonly bint has_pools
    cdef i64[::1] _known_starts

    cpdef i64 work(self, i64 a, i64 k) noexcept nogil
    cdef i64 option_on(self, i64 h, i64 r) noexcept nogil
    cpdef i64 least_work(self, i64 a) noexcept nogil
    @cython.locals(h=i64, most=i64)
    cpdef i64 most_span(self, i64 a) noexcept
    cpdef i64 wanted_start(self, i64 a) noexcept nogil
    cdef bint leads_on(self, i64 k) noexcept nogil
    cpdef bint is_live(self, i64 a) noexcept nogil
    @cython.locals(a=i64)
    cpdef list live(self)
    @cython.locals(a=i64)
    cpdef list on_every_route(self)
    @cython.locals(a=i64)
    cpdef list live_members(self, i64 component)
    cpdef void pin(self, i64 a) noexcept
    cpdef void forget_places(self) except *
    @cython.locals(a=i64, h=i64, is_pinned=bint)
    cpdef void pretend_places(self, dict places) except *
    cpdef void recall_places(self) except *
    cpdef bint has_pin(self, i64 a) noexcept nogil
    cpdef void keep_from(self, i64 a, i64 start) noexcept
    cpdef bint is_flexible(self) noexcept
    @cython.locals(largest=i64)
    cpdef i64 largest_pool(self) noexcept
    cpdef bint is_hot(self, i64 a) noexcept nogil
    cpdef list options(self, i64 a)
    cpdef list holds_of(self, i64 a)
    cpdef list candidates(self, i64 h)
    @cython.locals(a=i64)
    cdef void _release(self, released) except *
    @cython.locals(levels=list, a=i64)
    cdef void _weigh(self) except *
    cdef void _find_hot(self) except *
    cdef void _weigh_as_a_pin(self, i64 a) noexcept
    cdef void _pin_start(self, i64 a) noexcept
    cdef void _pin_resource(self, i64 h) noexcept
    @cython.locals(is_overdue=bint)
    cdef void _read_pin(self, i64 a) noexcept
    cdef void _find_pools(self) noexcept
    cdef void _pool_instant_work(self, i64 a) noexcept
    cdef bint _may_be_in_a_pool(self, i64 a) noexcept
    @cython.locals(settled=cython.longlong[::1])
    cdef void _read_arcs(self) except *
    @cython.locals(begun=cython.longlong[::1])
    cdef object _left_by_started_work(self)
    cdef void _follow_into(self, i64 a, i64 r) noexcept
    cdef i64 _spread_over_routes(self, i64 a, i64[::1] stack, i64 size) noexcept
    @cython.locals(latest=cython.longlong[::1], leaves=cython.longlong[::1])
    cdef void _read_history(self) except *
    cdef void _read_bounds(self, bint never_earlier) noexcept
    cdef void _read_lags_from_history(self) noexcept
    @cython.locals(stack=cython.longlong[::1])
    cdef void _find_components(self) except *
    cdef i64 _spread(self, Arcs arcs, i64 a, i64[::1] stack, i64 size) noexcept
