cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.crew cimport Crew
from reknit._board.pools cimport Pools
from reknit._board.profiles cimport Profiles
from reknit._board.stays cimport Stays
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE, UNLIMITED, _LINKS_PER_STEP

@cython.final
cdef class Holdings:
    cdef Problem problem
    cdef Profiles profiles
    cdef Pools pools
    cdef Crew crew
    cdef Stays stays
    cdef i64[::1] resource, next_hold, trail
    cdef i64 size, setup_time
    cdef bint sums_setups

    cdef void follow(self, Stays stays) noexcept
    cdef void keep_waiting_for(self, i64 a) noexcept nogil
    cdef i64 held_until(self, i64 a) noexcept nogil
    @cython.locals(last_resort=i64)
    cdef i64 crowded_by(self, i64 a) noexcept nogil
    cdef void take(self, i64 a, i64 start, i64 end) noexcept nogil
    cdef void release(self, i64 a) noexcept nogil
    cdef void record(self, i64 a) noexcept nogil
    cdef void recall(self, i64 h) noexcept nogil
    cdef bint is_recrewed(self, i64 a) noexcept nogil
    cdef i64 rival(self, i64 a, Subset spared) noexcept nogil
    cdef bint is_followed(self, i64 a) noexcept nogil
    cdef i64 spend(self) noexcept nogil
    cdef void _stretch(self, i64 a) noexcept nogil
    cdef inline i64 _time_of(self, i64 a, i64 point) noexcept nogil
    cdef void _lengthen_trail(self) noexcept with gil
    cdef inline void _note(self, i64 h) noexcept nogil
