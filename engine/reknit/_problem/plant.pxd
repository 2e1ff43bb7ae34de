cimport cython
from reknit._kernel cimport i64
from reknit._kernel.calendars cimport Calendars
from reknit._kernel.setups cimport Setups
from reknit._kernel.tables cimport Activities, Lags

cdef i64 NEVER, NONE

@cython.final
cdef class Plant:
    cdef readonly object schedule
    cdef readonly dict resource_index, order_index
    cdef readonly i64 now, resource_count
    cdef readonly Activities activities
    cdef readonly Lags lags
    cdef readonly Calendars calendars
    cdef readonly Setups setups
    cdef readonly i64[::1] release, deadline, due, aborted_at, aborted_family

    @cython.locals(started=cython.longlong[::1])
    cpdef object started(self, i64 now)
    cdef void _read_orders(self) except *
    cdef void _read_aborted_runs(self) except *
