cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.breaches cimport Breaches
from reknit._board.lateness cimport Lateness
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE, PARKING, HOT_LATENESS, SETUP_TIME, END, BALANCED, NEW_ENDS, TERMS
cdef i64 _BY_BALANCED, _BY_TOTAL_SHIFT, _BY_MOVED, _BY_MAX_SHIFT, _BY_TARDINESS, _BY_DELIVERY, _BY_MAKESPAN, _RECREWED
cdef double _DECISIVE

@cython.final
cdef class Score:
    cdef readonly Board board
    cdef readonly Lateness lateness
    cdef readonly Breaches breaches
    cdef readonly Subset disturbed
    cdef Problem problem
    cdef Subset touched
    cdef readonly i64 objective, change_cost, total_shift, moved, changed, max_shift, least_max_shift, new_ends
    cdef readonly double lateness_cost
    cdef public double per_shift, per_move, per_change, per_excess, per_new_end, per_tardiness, per_setup, per_overrun
    cdef public double per_breach, per_price
    cdef readonly i64 price
    cdef double held_surcharge, seen_surcharge
    cdef public i64 cap, target_end
    cdef i64 seen, held_weight, live_weight, at_max_shift
    cdef i64 seen_setups, held_setups, last, last_end
    cdef bint is_plan, counts_setups, has_soft_limits, has_costs
    cdef double drift
    cdef i64[::1] held_time, held_resource, held_price
    cdef double[::1] trial

    @cython.locals(energy=double)
    cdef double energy(self, i64 a, i64 r, i64 start, i64 end) noexcept nogil
    cdef double energy_now(self, i64 a) noexcept nogil
    cpdef double total_energy(self) noexcept nogil
    cdef double estimate(self) noexcept nogil
    cdef double delta(self) noexcept nogil
    cdef void accept(self) noexcept nogil
    cdef void reject(self) noexcept nogil
    cdef double term(self, i64 k) noexcept nogil
    @cython.locals(balanced=double)
    cdef inline double _measure(self, i64 k) noexcept nogil
    cdef double surcharge(self) noexcept nogil
    cdef bint is_the_furthest(self, i64 a) noexcept nogil
    cdef bint is_by_makespan(self) noexcept nogil
    cdef inline i64 _resource(self, i64 a) noexcept nogil
    cdef void _prepare(self) noexcept
    cdef void _catch_up(self) noexcept nogil
    cdef void _hold(self, i64 a) noexcept nogil
    cdef void _count(self, i64 a, i64 sign) noexcept nogil
    @cython.locals(looks_at_all=bint, a=i64)
    cdef void _find_last(self) noexcept nogil
    cdef void _find_max_shift(self) noexcept nogil
