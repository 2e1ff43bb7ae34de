cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._support cimport i64
from reknit._support.heap cimport Heap

cdef i64 NEVER

@cython.locals(order=Heap)
cpdef void left_shift(Board board)
