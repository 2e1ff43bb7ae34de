cimport cython
cimport reknit._auto.tuning as tuning
cimport reknit._problem.time_points_inline as points
from reknit._auto.moves.insertion cimport Insertion
from reknit._auto.settle cimport Settler
from reknit._board.board cimport Board
from reknit._board.lateness cimport Lateness
from reknit._support cimport i64
from reknit._support.heap cimport Heap
from reknit._support.rng cimport Rng

cdef i64 NONE
cdef double inf

@cython.final
cdef class LateOrders:
    cdef Insertion insertion
    cdef Settler settler
    cdef Board board
    cdef Lateness lateness
    cdef Rng rng
    cdef Heap waiting

    cdef i64 some_activity(self) noexcept nogil
    cdef i64 some_holdup(self) noexcept nogil
    @cython.locals(pusher=i64)
    cdef i64 source_of_delay(self, i64 a) noexcept nogil
    @cython.locals(feasible=bint, behind=i64, sooner=i64, aim=i64, price=double)
    cdef bint expedite(self, i64 a, double limit) noexcept nogil
    cdef void _take_out_from(self, i64 a) noexcept nogil
    @cython.locals(pusher=i64)
    cdef i64 _where_it_queues(self, i64 a) noexcept nogil
    cdef i64 _tight_by_lag(self, i64 a) noexcept nogil
    cdef i64 _tight_in_line(self, i64 a) noexcept nogil
