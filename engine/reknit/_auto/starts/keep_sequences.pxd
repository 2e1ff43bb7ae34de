cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.settle cimport Settler
from reknit._board.gaps cimport Gaps
from reknit._board.score cimport Score
from reknit._support cimport i64

cdef i64 NONE

@cython.locals(a=i64, settler=Settler, gaps=Gaps)
cpdef bint keep_sequences(Score score, list displaced) except -1
