cimport cython
from reknit._kernel cimport i64
from reknit._kernel.board cimport Board
from reknit._kernel.groups cimport Groups
from reknit._kernel.problem cimport Problem

cdef i64 NEVER, NONE

@cython.locals(resources=cython.longlong[::1])
cpdef Board old_board(Problem problem, bint pins_only=*)
@cython.locals(board=Board, lines=Groups)
cpdef Board board_of(Problem problem, i64[::1] starts, i64[::1] resources)
@cython.locals(starts=cython.longlong[::1], resources=cython.longlong[::1])
cpdef Board copy_of(Board board)
cpdef list missing(Board board)
@cython.locals(flags=cython.longlong[::1])
cpdef list disturbed_components(Board board)
cdef void _append(Board board, i64 a, i64 r, i64 start) noexcept
