cimport cython
from reknit._board.budget cimport Budget
from reknit._board.unlocked cimport Unlocked
from reknit._exact.learning.analysis cimport Analysis
from reknit._exact.learning.branching cimport Branching
from reknit._exact.learning.closeness cimport Closeness
from reknit._exact.learning.differences cimport Differences
from reknit._exact.learning.nogoods cimport Nogoods
from reknit._exact.learning.timetable cimport Timetable
from reknit._exact.learning.trail cimport Trail
from reknit._support cimport i64

cdef i64 NONE, _CONFLICTS_PER_RESTART, _LONGEST_TRAIL

cdef class Solver(Unlocked):
    cdef readonly Trail trail
    cdef Differences differences
    cdef Timetable timetables
    cdef public Closeness closeness
    cdef Nogoods nogoods
    cdef Branching branching
    cdef Analysis analysis
    cdef i64[::1] built_at
    cdef i64 changes, propagated
    cdef readonly bint exhausted
    cdef bint found

    cpdef bint find(self, Budget budget) except -1
    cdef void _run(self, Budget budget) noexcept nogil
    @cython.locals(consistent=bint, conflicts=i64)
    cdef bint _search(self, Budget budget) noexcept nogil
    cpdef void aim(self, i64 v, i64 start, i64 rank) noexcept
    cpdef void follow(self, i64 v, i64 value) noexcept
    cpdef i64 value(self, i64 v) noexcept
    cpdef void confine(self, i64 v, i64 least, i64 most) noexcept
    cdef void _demand(self, i64 view, i64 bound) noexcept
    cdef void _restart(self) noexcept nogil
    @cython.locals(t=i64, idle=i64)
    cdef bint _propagate(self, Budget budget) noexcept nogil
    @cython.locals(least=i64, most=i64)
    cdef void _prepare(self, list ranges) except *
