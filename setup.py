"""Compiles the kernel. Everything else about the build is in pyproject.toml."""

import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

DIRECTIVES = {
    "language_level": 3,
    # C types come from the .pxd files and from inference, so the .py files stay plain Python.
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}

# Cython's own support code goes into one module, not into each: the build takes half as long.
SUPPORT = "reknit._support._cython_support"

sources = {SUPPORT: "build/cython/_cython_support.c"} | {
    ".".join(header.with_suffix("").parts[1:]): str(header.with_suffix(".py"))
    for header in sorted(Path("engine").rglob("*.pxd"))
    if header.stem != "__init__"
}
Path("build/cython").mkdir(parents=True, exist_ok=True)
extensions = cythonize(
    [Extension(name, [source], extra_compile_args=["-O2", "-g0"]) for name, source in sources.items()],
    build_dir="build/cython",
    include_path=["engine"],
    compiler_directives=DIRECTIVES,
    shared_utility_qualified_name=SUPPORT,
)
for extension in extensions:
    # Without a compiler the same files run as Python. A rebuild after an edit must fail instead.
    extension.optional = "--inplace" not in sys.argv

setup(ext_modules=extensions, options={"build_ext": {"parallel": True}})
