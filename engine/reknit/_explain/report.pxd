cimport cython
cimport reknit._problem.time_points_inline as points
cimport reknit._support.objects_inline as objects
from reknit._board.board cimport Board
from reknit._problem.problem cimport Problem
from reknit._support cimport i64

cdef i64 NEVER, NONE, PLACE_PIN, UNPINNED
cdef object _ACTIVITY_FIELDS, _NEED_FIELDS, Activity, Change, Placement

@cython.final
cdef class Report:
    cdef Problem problem
    cdef list names
    cdef frozenset reworked
    cdef bint remembers
    cdef readonly dict left
    cdef i64[::1] listed
    cdef readonly i64[::1] time, resource
    cdef readonly list activities, changes, parked, reflagged
    cdef readonly i64 total_shift, moved, max_shift, reassigned, changed

    @cython.locals(reassigned=bint, retimed=bint, h=i64)
    cdef void _read(self, Board board) except *
    @cython.locals(fields=dict)
    cdef void _rewrite(self, i64 a, bint reassigned) except *
    cdef list _needs(self, i64 a, list old)
    cdef void _measure(self, i64 a, bint reassigned) noexcept

@cython.locals(needs=list)
cdef object _placement(dict fields)
cdef object _change(activity, before, after)
cdef object _model(kind, dict fields, names)
