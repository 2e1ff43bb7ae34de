cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._board.budget cimport Budget
from reknit._board.unlocked cimport Unlocked
from reknit._auto.tabu.sequences cimport Sequences
from reknit._problem.problem cimport Problem
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NEVER, NONE, _LEAST_BAN, _MOST_TENURE, _MOVES_PER_RETURN, _SCALE, _MOST_THRIFT, _NOISE

cdef class TabuSearch(Unlocked):
    cdef Sequences plan
    cdef Problem problem
    cdef Rng rng
    cdef i64[::1] first_ban, banned_until, path, line, ends, tails, best_order
    cdef readonly i64[::1] best_start, best_resource
    cdef readonly i64 best_end, moves
    cdef i64 bound, returned_at, tenure, thrift, least, chosen, chosen_option, chosen_before

    cdef void _run(self, Budget budget) noexcept nogil
    cdef void _move(self) noexcept nogil
    @cython.locals(ties=i64, length=i64)
    cdef i64 _find_path(self) noexcept nogil
    @cython.locals(is_tight=bint)
    cdef i64 _cause_of_start(self, i64 a) noexcept nogil
    @cython.locals(stays=bint, is_banned=bint)
    cdef void _weigh_places(self, i64 a, i64 k) noexcept nogil
    @cython.locals(size=i64, own=i64, tail=i64)
    cdef i64 _list_line(self, i64 a, i64 r) noexcept nogil
    cdef inline bint _ends_after(self, i64 a, i64 time) noexcept nogil
    cdef inline bint _is_within_its_block(self, i64 a, i64 before, i64 after) noexcept nogil
    cdef inline bint _is_critical_pair(self, i64 a, i64 b) noexcept nogil
    cdef inline i64 _ban(self, i64 a, i64 k) noexcept nogil
    cdef void _keep(self) noexcept nogil
    cdef void _return_to_the_best(self) noexcept nogil
