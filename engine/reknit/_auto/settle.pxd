cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.pool_priorities cimport PoolPriorities
from reknit._board.board cimport Board
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.groups cimport Groups
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.final
cdef class Settler:
    cdef Score score
    cdef Board board
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef PoolPriorities priorities
    cdef Heap forwards, backwards, early
    cdef Groups waiting
    cdef Subset inserted, pushed
    cdef i64[::1] time, crewed, pushes
    cdef double[::1] potential_of
    cdef double potential, trust, limit
    cdef i64 most_pushes, most_steps
    cdef i64 last_step, spread
    cdef bint keeps_limits

    cdef void remove(self, i64 a) noexcept nogil
    cdef void insert(self, i64 a, i64 r, i64 work, i64 start, i64 before) noexcept nogil
    cdef void retime(self, i64 a, i64 start) noexcept nogil
    cdef void loosen(self, i64 a) noexcept nogil
    @cython.locals(feasible=bint)
    cdef bint settle(self, double limit) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef bint _pull(self) noexcept nogil
    cdef bint _push(self) noexcept nogil
    @cython.locals(recrews=bint)
    cdef i64 _move_in_pools(self, i64 a, i64 wanted) noexcept nogil
    cdef void _slide_later(self) noexcept nogil
    cdef void _slide_crewed(self, i64 a, i64 start) noexcept nogil
    cdef void _anchor(self, i64 a) noexcept nogil
    cdef void _pull_before(self, i64 a) noexcept nogil
    cdef void _push_after(self, i64 a) noexcept nogil
    cdef bint _push_the_kept_out(self, i64 a) noexcept nogil
    cdef inline void _push_the_displaced(self, i64 a) noexcept nogil
    @cython.locals(holder=i64)
    cdef void _wake_after(self, i64 a) noexcept nogil
    cdef void _wake_before(self, i64 a) noexcept nogil
    cdef void _wake_in_pools(self, i64 a, bint late, bint early) noexcept nogil
    cdef bint _wake_exposed(self) noexcept nogil
    cdef inline void _wake_if_late(self, i64 a) noexcept nogil
    cdef inline void _wake_if_early(self, i64 a) noexcept nogil
    cdef inline bint _is_placed(self, i64 node) noexcept nogil
    cdef inline void _add_potential(self, i64 a) noexcept nogil
    cdef inline void _drop_potential(self, i64 a) noexcept nogil
    @cython.locals(home=i64)
    cdef inline i64 _home(self, i64 a) noexcept nogil
    cdef inline bint _should_abort(self) noexcept nogil
