from reknit._board.budget cimport Budget

cdef class Unlocked:
    cpdef void run(self, Budget budget) noexcept
    cdef void _run(self, Budget budget) noexcept nogil
