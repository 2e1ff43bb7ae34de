cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NEVER, NONE
cdef object _ALL_FIELDS, _new, _set_slot

@cython.final
cdef class Report:
    cdef Problem problem
    cdef list names
    cdef readonly i64[::1] time, resource
    cdef readonly list activities, changes, parked
    cdef readonly i64 total_shift, moved, max_shift, reassigned, changed

    cdef void _read(self, Board board) except *
    @cython.locals(fields=dict)
    cdef void _rewrite(self, i64 a) except *
    @cython.locals(reassigned=bint)
    cdef void _measure(self, i64 a) noexcept

cdef object _placement(dict fields)
cdef object _change(activity, before, after)
cdef object _activity(dict fields)
