cimport cython
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.gaps cimport Gaps
from reknit._board.score cimport Score
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.subset cimport Subset

cdef i64 NEVER, NONE

@cython.locals(a=i64, settler=Settler, gaps=Gaps)
cpdef bint keep_order(Score score, list displaced) except -1
@cython.locals(order=Heap)
cpdef i64 close_up(Board board)
@cython.locals(waiting=Subset)
cpdef void send_home(Score score) except *
@cython.locals(fits=bint)
cdef bint _go_home(Score score, i64 a) noexcept
cdef void _wake_around(Score score, i64 a, Subset waiting) noexcept
