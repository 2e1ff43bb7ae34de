cimport cython
from reknit._support cimport i64

cdef i64 NONE, _LARGEST_KEY

@cython.final
cdef class Heap:
    cdef i64 size
    cdef i64[::1] entries, position

    cdef void push(self, i64 item, i64 key) noexcept nogil
    cdef i64 pop(self) noexcept nogil
    cdef i64 least_key(self) noexcept nogil
    cdef i64 item(self, i64 slot) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef inline void _put(self, i64 slot, i64 entry) noexcept nogil

cdef i64 _entry(i64 key, i64 item) noexcept nogil
cdef i64 _key_in(i64 entry) noexcept nogil
cdef i64 _item_in(i64 entry) noexcept nogil
cdef i64 _parent(i64 slot) noexcept nogil
cdef i64 _first_child(i64 slot) noexcept nogil
