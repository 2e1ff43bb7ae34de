cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.chains cimport Chains
from reknit._auto.negotiation.crews cimport Crews
from reknit._auto.negotiation.draft cimport Draft
from reknit._auto.negotiation.prices cimport Prices
from reknit._auto.negotiation.toll_sums cimport TollSums
from reknit._auto.negotiation.tolls cimport Tolls
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 BARRED, LAST_TIME, NEVER, NONE, _MOST_MODES, _NO_WAY, _MODE_BITS

@cython.final
cdef class Router:
    cdef Prices prices
    cdef Crews crews
    cdef Draft draft
    cdef TollSums sums
    cdef Tolls tolls
    cdef Chains chains
    cdef Board board
    cdef Problem problem
    cdef Rng rng
    cdef i64[::1] first, count, first_end, end_count, rotation, ends, began, starts, spread
    cdef i64 mean_duration, row, work

    cdef i64 take_steps(self) noexcept nogil
    @cython.locals(least=i64, most=i64)
    cdef void route(self, i64 chain, i64 doublings) noexcept nogil
    @cython.locals(longest=i64)
    cdef bint _frame(self, i64 a, i64 i, i64 reach, i64 give) noexcept nogil
    cdef void _price_starts(self, i64 a, i64 i, i64 before) noexcept nogil
    @cython.locals(stretch=i64)
    cdef void _follow(self, i64 i, i64 least, i64 most) noexcept nogil
    @cython.locals(stays=bint)
    cdef void _try_modes(self, i64 a, i64 i) noexcept nogil
    cdef void _try_mode(self, i64 a, i64 i, i64 k, i64 mode) noexcept nogil
    cdef inline void _scan(self, i64 a, i64 i, i64 r, i64 first, i64 last, i64 length, i64 mode) noexcept nogil
    cdef void _scan_pausing(self, i64 a, i64 i, i64 r, i64 work, i64 first, i64 last, i64 mode) noexcept nogil
    cdef i64 _cells_from(self, i64 a, i64 r, i64 work, i64 cell) noexcept nogil
    cdef void _price_ends(self, i64 a, i64 i, bint is_last) noexcept nogil
    cdef i64 _cheapest_end(self, i64 i, i64 least, i64 most) noexcept nogil
    cdef i64 _take(self, i64 a, i64 i, i64 j) noexcept nogil
    cdef inline i64 _enter(self, i64 a, i64 i, i64 mode) noexcept nogil
    cdef i64 _home(self, i64 a, i64 i) noexcept nogil
