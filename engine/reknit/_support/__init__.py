"""The hot loops: plain Python that the build compiles with Cython.

Each module's C types stand in the .pxd file beside it; locals are inferred. Activities, resources and orders are
indexes, and data lives in flat arrays of 64-bit integers. A *point* is one end of an activity: `2 * a` is its start
and `2 * a + 1` its end. The code must behave alike compiled and interpreted, so it never indexes from the back,
divides a negative number, or lets a value pass 63 bits.
"""
