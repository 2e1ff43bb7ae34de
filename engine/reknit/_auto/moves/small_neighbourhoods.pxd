cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.profiles cimport Profiles
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng
from reknit._support.subset cimport Subset

cdef i64 NONE

@cython.final
cdef class SmallNeighbourhoods:
    cdef Insertion insertion
    cdef Settler settler
    cdef Board board
    cdef Problem problem
    cdef Profiles profiles
    cdef Rng rng
    cdef Subset ours, theirs
    cdef i64 mean_duration

    @cython.locals(earlier=bint)
    cdef bint relocate(self, i64 a) noexcept nogil
    cdef bint swap(self, i64 a) noexcept nogil
    cdef bint retime(self, i64 a) noexcept nogil
    cdef bint exchange_runs(self, i64 a) noexcept nogil
    @cython.locals(holds=i64)
    cdef i64 some_hold(self, i64 a) noexcept nogil
    @cython.locals(b=i64)
    cdef i64 pool_rival(self, i64 a, i64 time) noexcept nogil
    cdef i64 some_option(self, i64 a) noexcept nogil
    cdef i64 some_time(self, i64 a) noexcept nogil
    cdef bint _collect_runs(self, i64 a, i64 b, i64 tolerance) noexcept nogil
    cdef bint _transfer(self, Subset run, i64 r, i64 before) noexcept nogil
