cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NEVER, NONE

@cython.locals(alternatives=bint, pools=bint, setups=bint, downtime=bint, pauses=bint, latest_times=bint, maximum_lags=bint, overlaps=bint, milestones=bint, meets=bint, vessels=bint)
cpdef object features_of(Board board, i64 horizon)
cdef bint _meets_downtime(Problem problem, i64 r, i64 horizon) noexcept
