cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.pools cimport Pools
from reknit._board.profiles cimport Profiles
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 EVERYONE, NEVER, NONE, _MOST_CLOSED_UP
cdef double inf, _PER_HOT_TICK

@cython.final
cdef class Pusher:
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef Heap waiting
    cdef Subset late, around, reordered
    cdef Pools pools
    cdef Profiles profiles
    cdef i64[::1] time, tail, stack, was
    cdef i64 last_step, leniency, stacked, freed, returns, reach, spread
    cdef double cost, bound
    cdef bint by_end, is_lazy, is_closing_up

    @cython.locals(price=double)
    cdef double price(self, i64 a) noexcept nogil
    cdef double price_of_lateness(self, i64 a, i64 end) noexcept nogil
    cdef void begin(self, i64 steps) noexcept nogil
    cdef void note_leaving(self, i64 a) noexcept nogil
    @cython.locals(is_feasible=bint, done=i64, home=i64, bound=double)
    cdef bint close_up(self) noexcept nogil
    cdef bint wake_after(self, i64 a) noexcept nogil
    @cython.locals(is_feasible=bint)
    cdef bint make_way_for(self, i64 a) noexcept nogil
    @cython.locals(price=double)
    cdef void move_instant_work(self, i64 a, i64 r) noexcept nogil
    cdef i64 stash(self) noexcept nogil
    cdef void recall(self, i64 since) noexcept nogil
    cdef void measure_tails(self) noexcept nogil
    cdef inline void _pass_tail_back(self, i64 a) noexcept nogil
    cdef inline void _lengthen(self, i64 point, i64 rest) noexcept nogil
    cdef inline void _wake_behind(self, i64 node) noexcept nogil
    cdef inline void _wake_the_kept_out(self, i64 holder) noexcept nogil
    @cython.locals(is_feasible=bint)
    cdef bint advance(self, i64 horizon, i64 newcomer) noexcept nogil
    cdef inline bint _push(self, i64 a, i64 newcomer) noexcept nogil
    cdef inline void _wake(self, i64 a, i64 start) noexcept nogil
    cdef void _wake_the_displaced(self, i64 a) noexcept nogil
    @cython.locals(b=i64)
    cdef void _displace(self, i64 h, i64 a, i64 until) noexcept nogil
    cdef bint _has_lags_backwards(self) noexcept
    @cython.locals(price=double, priority=i64)
    cdef inline void _retime(self, i64 a, i64 start) noexcept nogil
    @cython.locals(is_new=bint, home=i64)
    cdef inline bint _is_late(self, i64 a) noexcept nogil
    cdef void _gather_after(self, i64 a, Subset found) noexcept nogil
    cdef void _lengthen_stack(self) noexcept with gil
