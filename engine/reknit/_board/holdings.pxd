cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.crew cimport Crew
from reknit._board.pools cimport Pools
from reknit._board.profiles cimport Profiles
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE, _LINKS_PER_STEP

@cython.final
cdef class Holdings:
    cdef Problem problem
    cdef Profiles profiles
    cdef Pools pools
    cdef Crew crew
    cdef i64[::1] resource, next_hold, trail
    cdef i64 size, setup_time
    cdef bint sums_setups

    cdef void take(self, i64 a, i64 start, i64 end) noexcept nogil
    cdef void release(self, i64 a) noexcept nogil
    cdef void record(self, i64 a) noexcept nogil
    cdef void recall(self, i64 h) noexcept nogil
    cdef bint is_recrewed(self, i64 a) noexcept nogil
    cdef i64 rival(self, i64 a, Subset spared) noexcept nogil
    cdef bint is_followed(self, i64 a) noexcept nogil
    cdef i64 spend(self) noexcept nogil
    cdef void _lengthen_trail(self) noexcept with gil
    cdef inline void _note(self, i64 h) noexcept nogil
