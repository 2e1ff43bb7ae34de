cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE, _MOST_CLOSED_UP
cdef double _PER_HOT_TICK

@cython.final
cdef class Pusher:
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef Heap waiting
    cdef Subset late, around
    cdef i64[::1] time, tail, stack
    cdef i64 last_step, leniency, stacked, freed
    cdef double cost, bound
    cdef bint by_end

    @cython.locals(price=double)
    cdef double price(self, i64 a) noexcept nogil
    cdef double price_of_lateness(self, i64 a, i64 end) noexcept nogil
    cdef bint leads_on(self, i64 k) noexcept nogil
    cdef void begin(self, i64 steps) noexcept nogil
    cdef void note_leaving(self, i64 a) noexcept nogil
    @cython.locals(is_feasible=bint, done=i64, home=i64, bound=double)
    cdef bint close_up(self) noexcept nogil
    @cython.locals(returns=i64)
    cdef bint advance(self, i64 horizon, i64 newcomer) noexcept nogil
    cdef bint wake_after(self, i64 a) noexcept nogil
    cdef i64 stash(self) noexcept nogil
    cdef void recall(self, i64 since) noexcept nogil
    cdef void measure_tails(self) noexcept nogil
    cdef inline void _pass_tail_back(self, i64 a) noexcept nogil
    cdef inline void _lengthen(self, i64 point, i64 rest) noexcept nogil
    cdef inline void _wake_behind(self, i64 node) noexcept nogil
    @cython.locals(b=i64)
    cdef inline void _wake_the_kept_out(self, i64 holder, i64 a) noexcept nogil
    cdef inline void _wake(self, i64 a, i64 start) noexcept nogil
    cdef inline void _retime(self, i64 a, i64 start) noexcept nogil
    @cython.locals(is_new=bint, home=i64)
    cdef inline bint _is_late(self, i64 a) noexcept nogil
    cdef void _gather_after(self, i64 a, Subset found) noexcept nogil
    cdef void _lengthen_stack(self) noexcept with gil
