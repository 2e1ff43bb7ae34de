cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.profiles cimport Profiles
from reknit._board.refusals cimport Refusals
from reknit._problem.changeovers cimport Changeovers
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 EVERYONE, NEVER, NO_ONE, NONE, UNLIMITED

@cython.final
cdef class Pools:
    cdef Profiles profiles
    cdef Refusals refusals
    cdef Problem problem
    cdef Changeovers changeovers
    cdef Subset ignored, exposed
    cdef i64 yields_to
    cdef i64[::1] setup_cap, priority

    cdef bint counts(self, i64 h, i64 a) noexcept nogil
    cdef i64 load_at(self, i64 r, i64 time, i64 a) noexcept nogil
    cdef i64 first_room(self, i64 a, i64 r, i64 units, i64 start, i64 end, i64 least, i64 limit) noexcept nogil
    cdef bint _holds_none(self, i64 h) noexcept nogil
    cdef inline i64 _scan(self, i64 a, i64 r, i64 room, i64 start, i64 end, i64 least, i64 limit) noexcept nogil
    cdef void remove(self, i64 h) noexcept nogil
    @cython.locals(other=i64, first=i64, second=i64)
    cdef i64 too_near(self, i64 h, bint later) noexcept nogil
    cdef i64 setup_added_by(self, i64 h) noexcept nogil
    cdef i64 free_from(self, i64 r, i64 before, i64 a) noexcept nogil
    cdef i64 next_relief(self, i64 r, i64 time) noexcept nogil
    cdef inline bint _counts_all(self) noexcept nogil
    @cython.locals(is_in=bint)
    cdef bint _is_uniform(self, i64 b, i64 a, i64 r, i64 most) noexcept nogil
    @cython.locals(unseen=i64)
    cdef inline i64 _load_after(self, i64 e, i64 r, i64 a) noexcept nogil
    cdef i64 _first_gap(self, i64 a, i64 r, i64 start, i64 end, i64 least, i64 limit) noexcept nogil
    cdef i64 _neighbour(self, i64 e, bint later, i64 a) noexcept nogil
