cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.negotiation.draft cimport Draft
from reknit._board.lateness cimport Lateness
from reknit._board.score cimport Score
from reknit._problem.arcs cimport Arcs
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 BARRED, NONE, _FARTHEST, _PLACES
cdef double _DEAREST, _HOT_PRICE

@cython.final
cdef class Prices:
    cdef Draft draft
    cdef Score score
    cdef Lateness lateness
    cdef Problem problem
    cdef Arcs incoming, outgoing
    cdef i64[::1] cost
    cdef i64 width, margin
    cdef double rate

    cdef void set_pressure(self, double pressure) noexcept nogil
    cdef void clear(self, i64 count) noexcept nogil
    cdef i64 of_a_change(self) noexcept nogil
    cdef void add_for_starts(self, i64 a, i64 first, i64 count, i64 home) noexcept nogil
    @cython.locals(is_bound=bint, overruns=bint)
    cdef bint set_for_ends(self, i64 a, i64 first, i64 count, bint is_last) noexcept nogil
    cdef inline double _of_tardiness(self, i64 order) noexcept nogil
    cdef inline i64 _in_tolls(self, double energy) noexcept nogil
    cdef void _add_distances(self, i64 count, i64 shift, i64 free, i64 fixed, double price) noexcept nogil
    cdef i64 _due_for(self, i64 a, i64 order) noexcept nogil
    cdef void _fine_lags(self, i64 point, i64 first, i64 count) noexcept nogil
    cdef void _add_excess(self, i64 point, i64 first, i64 count, i64 latest, double price) noexcept nogil
    cdef void _add_slope(self, i64 first, i64 last, double cost, double step) noexcept nogil
