cimport cython
from reknit._kernel cimport i64
from reknit._kernel.board cimport Board
from reknit._kernel.gaps cimport Gaps
from reknit._kernel.heap cimport Heap
from reknit._kernel.problem cimport Problem
from reknit._kernel.score cimport Score
from reknit._kernel.settle cimport Settler
from reknit._kernel.subset cimport Subset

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
