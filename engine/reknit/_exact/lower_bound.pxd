cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._board.score cimport Score
from reknit._exact.alone cimport Alone
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NEVER, NONE

@cython.locals(total_shift=i64, moved=i64, max_shift=i64, new_ends=i64, hot=i64, end=i64, balanced=double, tardiness=double, stays=bint, alone=Alone)
cpdef object ideal_rank(Score score, str objective)
cdef i64 _least_shift(Board board, Alone alone, i64 a, i64 k) noexcept
