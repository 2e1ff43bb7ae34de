# objects.py for compiled modules, which can skip Python's calling convention.

from cpython.object cimport PyObject_GenericSetAttr, PyTypeObject

cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject *kind, Py_ssize_t items)
    void PyObject_GC_UnTrack(void *made)

cdef inline object blank_record(kind):
    made = PyType_GenericAlloc(<PyTypeObject *>kind, 0)
    PyObject_GC_UnTrack(<void *>made)
    return made

cdef inline void untrack(made) noexcept:
    PyObject_GC_UnTrack(<void *>made)

cdef inline void fill(made, name, value) except *:
    PyObject_GenericSetAttr(made, name, value)
