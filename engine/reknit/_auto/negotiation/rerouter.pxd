cimport cython
cimport reknit._auto.tuning as tuning
from reknit._auto.negotiation.draft cimport Draft
from reknit._auto.negotiation.landing cimport Landing
from reknit._auto.negotiation.router cimport Router
from reknit._board.budget cimport Budget
from reknit._board.incumbent cimport Incumbent
from reknit._board.score cimport Score
from reknit._board.unlocked cimport Unlocked
from reknit._support cimport i64
from reknit._support.rng cimport Rng

cdef i64 NONE
cdef double inf

cdef class Rerouter(Unlocked):
    cdef Incumbent best
    cdef Score score
    cdef Draft draft
    cdef Router router
    cdef Landing landing
    cdef Rng rng
    cdef i64 tries
    cdef double pressure
    cdef public double temperature

    @cython.locals(steps=i64)
    cdef void _run(self, Budget budget) noexcept nogil
    cdef i64 _costly_chain(self) noexcept nogil
    cdef void _try_landing(self) noexcept nogil
