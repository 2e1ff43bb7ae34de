cimport cython
from reknit._kernel cimport i64
from reknit._kernel.board cimport Board
from reknit._kernel.budget cimport Budget
from reknit._kernel.dice cimport Dice
from reknit._kernel.incumbent cimport Incumbent
from reknit._kernel.moves cimport Moves
from reknit._kernel.rebuild cimport Rebuilds
from reknit._kernel.score cimport Score
from reknit._kernel.seating cimport Seating
from reknit._kernel.settle cimport Settler

cdef i64 NONE, _RELOCATE, _SWAP, _RETIME, _EXCHANGE_RUNS, _REFILL, _SLOT, _RETHREAD, _HOP, _STEPS_PER_MOVE
cdef double[::1] _ALLOWANCES

@cython.final
cdef class Annealer:
    cdef Score score
    cdef Settler settler
    cdef readonly i64[::1] tries, steps
    cdef readonly double[::1] odds, gains
    cdef Incumbent best
    cdef Board board
    cdef Dice dice
    cdef Moves moves
    cdef Rebuilds rebuilds

    cpdef i64 run(self, double temperature, Budget budget, i64 most_moves) noexcept
    cdef i64 _kind(self) noexcept
    cdef i64 _focus(self) noexcept
    cdef i64 _neighbour(self, i64 a) noexcept
    cdef bint _move(self, i64 kind, i64 a, double limit) noexcept
