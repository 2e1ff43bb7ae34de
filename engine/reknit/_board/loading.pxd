cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.groups cimport Groups

cdef i64 NEVER, NONE

@cython.locals(resources=cython.longlong[::1])
cpdef Board old_board(Problem problem, bint pins_only=*)
@cython.locals(board=Board, lines=Groups, line_of=cython.longlong[::1])
cpdef Board board_of(Problem problem, i64[::1] starts, i64[::1] resources, i64[::1] chosen)
@cython.locals(starts=cython.longlong[::1], resources=cython.longlong[::1])
cpdef Board copy_of(Board board, Problem problem=*)
@cython.locals(starts=cython.longlong[::1], resources=cython.longlong[::1], a=i64, h=i64)
cpdef Board board_with_starts(Problem problem, dict found, i64[::1] chosen)
cpdef list missing(Board board)
@cython.locals(flags=cython.longlong[::1])
cpdef list disturbed_components(Board board)
cdef void _append(Board board, i64 a, i64 r, i64 start) noexcept
