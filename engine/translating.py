"""Turns the kernel into C. setup.py runs this in processes of their own; it is not installed."""

import gc
import re
from pathlib import Path

# Cython's own support code goes into one extension, not into each.
SUPPORT = "reknit._support._cython_support"

_DIRECTIVES = {
    "language_level": 3,
    # C types come from the .pxd files and from inference, so the .py files stay plain Python.
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
    "show_performance_hints": False,
}

# Two thirds of the C sets modules and objects up, or takes calls from Python. These are Cython's names for such
# functions. Should they change, the build only gets slower.
_SELDOM_RUN = re.compile(
    r"^static (?:CYTHON_INLINE )?(?=[\w *]+[ *](?:__pyx_(?:pw|pf|tp|getprop|setprop|pymod)_"
    r"|__Pyx_(?:modinit_|Init|Create|Import|ParseKeywords|XCLEAR_MEMVIEW|PyObject_to_MemoryviewSlice))\w*\()",
    re.MULTILINE,
)


def translate(name: str, target: Path, headers: list[str], for_gcc: bool, annotate: bool) -> None:
    """The source lies beside the `target`, and the .pxd files are in the folders of `headers`."""
    from Cython.Compiler import Options

    gc.disable()  # Cython keeps nearly all that it makes
    # Every array is flat, and Cython wants one more. It reads this as its other modules are imported.
    Options.buffer_max_dims = 2
    from Cython.Build import cythonize
    from setuptools import Extension

    cythonize(
        Extension(name, [target.with_suffix(".c" if name == SUPPORT else ".py").as_posix()]),
        include_path=headers,
        compiler_directives=_DIRECTIVES,
        shared_utility_qualified_name=SUPPORT,
        annotate=annotate,
        force=True,
        quiet=True,
    )
    if for_gcc:
        lightly_optimised = 'static __attribute__((noinline, optimize("Og"))) '
        target.write_text(_SELDOM_RUN.sub(lightly_optimised, target.read_text("utf-8")), "utf-8")
