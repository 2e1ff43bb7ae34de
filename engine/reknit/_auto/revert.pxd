cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.score cimport Score
from reknit._support cimport i64
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.locals(waiting=Subset)
cpdef void revert_needless_changes(Score score) except *
@cython.locals(fits=bint, is_the_furthest=bint, allowed=double)
cdef bint _revert(Score score, i64 a) noexcept
cdef void _wake_around(Score score, i64 a, Subset waiting) noexcept
