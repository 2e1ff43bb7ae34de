cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.score cimport Score
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NEVER, NONE

cpdef tuple damaged_span(Board old)
@cython.locals(times=cython.longlong[::1], line_of=cython.longlong[::1], by_time=Groups, first=i64, last=i64)
cpdef tuple around_the_trouble(Score score, object random, i64 most)
@cython.locals(is_new=bint)
cdef i64 anchor(Board board, i64 a) noexcept
cpdef i64 later_by(Problem problem, i64 time, double durations) except *
@cython.locals(is_cleared=cython.longlong[::1])
cpdef void clear_window(Board old, i64 since, i64 until) except *
cdef bint _is_damaged(Board old, i64 a) noexcept
