cimport cython
cimport reknit._problem.time_points_inline as points
from reknit._problem.setups cimport Setups
from reknit._support cimport i64

cdef i64 NEVER, NONE, UNPINNED
cdef dict PIN_KINDS

@cython.final
cdef class Activities:
    cdef readonly i64 count, holds, total_duration
    cdef readonly dict index
    cdef readonly i64[::1] first_option, last_option, option_resource, option_work
    cdef readonly i64[::1] duration, order, family, pausing, pinned, reported, time, resource
    cdef readonly i64[::1] running, format, source, release
    cdef readonly list models
    cdef readonly tuple numbers
    cdef readonly i64[::1] owner, next_hold, units, length
    cdef i64 option_count

    cpdef i64 mean_duration(self) noexcept nogil
    @cython.locals(last=i64)
    cpdef i64 last_end(self) noexcept
    cpdef i64 work_on(self, i64 a, i64 r) noexcept nogil
    cpdef i64 until(self, i64 h, i64 start, i64 end) noexcept nogil
    cdef bint allows(self, i64 h, i64 r) noexcept nogil
    cdef i64 find_option(self, i64 first, i64 last, i64 r) noexcept nogil
    @cython.locals(table=Activities, a=i64)
    cpdef Activities placed_as(self, list activities, i64[::1] time, i64[::1] resource, list reflagged)
    @cython.locals(least=i64)
    cpdef i64 least_format(self) noexcept
    @cython.locals(fields=dict, names=list, durations=dict, shared=list, needs=list, resources=dict, orders=dict, setups=Setups, speeds=dict)
    cdef void _read(self, Activities earlier, i64 indexed) except *
    @cython.locals(is_placed=bint, by_progress=i64)
    cdef inline void _read_flags(self, i64 a, dict fields) except *
    cdef inline void _copy(self, i64 a, Activities earlier, i64 b) except *
    @cython.locals(fields=dict, h=i64, before=i64)
    cdef void _read_needs(self, Activities earlier) except *
    cdef i64 _inherit_the_index(self, Activities earlier) except *
    cdef inline void _copy_options(self, i64 h, Activities earlier, i64 old) except *
    cdef inline void _make_room(self, i64 h, i64 options) except *
    cdef void _read_options(self, i64 h, list names, dict durations, dict resources) except *
