cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.pools cimport Pools
from reknit._board.profiles cimport Profiles
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.final
cdef class Precedences:
    cdef Board board
    cdef Subset members
    cdef Pools pools
    cdef Profiles profiles
    cdef i64[::1] later, hold, time
    cdef i64 size

    cdef void add(self, i64 later, i64 hold, i64 time) noexcept
    cdef i64 bound(self, i64 k) noexcept
    cdef i64 floor(self, i64 a) noexcept
    cdef bint is_broken(self, i64 k) noexcept
    @cython.locals(first=i64, pool=i64)
    cdef list ways_out(self, i64 placed)
    cdef list _too_near(self, i64 placed)
    @cython.locals(h=i64)
    cdef list _culprits(self, i64 r, i64 time)
    @cython.locals(h=i64, other=i64, held_still=bint, relief=i64)
    cdef list _ways(self, i64 r, i64 time, list holds)
