cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.crew cimport Crew
from reknit._board.pools cimport Pools
from reknit._board.profiles cimport Profiles
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 EVERYONE, NEVER, NONE

@cython.final
cdef class PoolPriorities:
    cdef Board board
    cdef Problem problem
    cdef Crew crew
    cdef Pools pools
    cdef Profiles profiles
    cdef Subset reordered, leading, found
    cdef i64 reach, lead

    cdef void staff(self, i64 a, i64 r, i64 work, i64 start) noexcept nogil
    cdef void claim(self, i64 a) noexcept nogil
    cdef i64 start_for(self, i64 a, i64 wanted) noexcept nogil
    cdef void shift(self, i64 a, i64 start) noexcept nogil
    cdef i64 last_free_start(self, i64 a, i64 start) noexcept nogil
    cdef void find_neighbours(self, i64 a) noexcept nogil
    cdef void find_displaced(self, i64 a) noexcept nogil
    cdef void clear(self) noexcept nogil
    @cython.locals(stays=bint)
    cdef bint _is_changed(self, i64 a, i64 start) noexcept nogil
    cdef bint _has_a_choice(self, i64 a) noexcept nogil
    @cython.locals(lasts=bint)
    cdef i64 _slack(self, i64 a, i64 most) noexcept nogil
    cdef inline void _displace(self, i64 h, i64 a) noexcept nogil
