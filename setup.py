"""Compiles each module that has a .pxd beside it. Everything else about the build is in pyproject.toml."""

import os
import shlex
import subprocess
import sys
import sysconfig
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

ENGINE, GENERATED = Path("engine"), Path("build/cython")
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
SUPPORT, SUPPORT_SOURCE = "reknit._support._cython_support", Path("_cython_support.c")


def translated() -> list[Extension]:
    """Bring the C files up to date. Cython follows the cimports, but does not know that the directives are here."""
    modules = [header.with_suffix(".py") for header in sorted(ENGINE.rglob("*.pxd")) if header.stem != "__init__"]
    sources = {SUPPORT: SUPPORT_SOURCE} | {dotted(module): module for module in modules if module.exists()}
    return cythonize(
        [Extension(name, [source.as_posix()], extra_compile_args=["-O3", "-g0"]) for name, source in sources.items()],
        build_dir=GENERATED.as_posix(),
        include_path=[ENGINE.as_posix()],
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SUPPORT,
        force=is_older(GENERATED / SUPPORT_SOURCE, than=Path("setup.py")),
        nthreads=os.cpu_count() if sys.platform == "linux" else 0,
    )


def remove_orphans(extensions: list[Extension]) -> None:
    """A binary whose .pxd has gone would hide its source for ever."""
    for binary in set(ENGINE.rglob(f"*{EXTENSION_SUFFIXES[0]}")) - set(map(binary_of, extensions)):
        binary.unlink()


def dotted(module: Path) -> str:
    return ".".join(module.relative_to(ENGINE).with_suffix("").parts)


def binary_of(extension: Extension) -> Path:
    return ENGINE / (extension.name.replace(".", "/") + EXTENSION_SUFFIXES[0])


def is_older(path: Path, than: Path) -> bool:
    return not path.exists() or path.stat().st_mtime < than.stat().st_mtime


def may_have_a_compiler() -> bool:
    command = os.environ.get("CC") or sysconfig.get_config_var("CC")
    try:
        return not command or subprocess.run([*shlex.split(command), "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def main() -> None:
    # Translating is slow, and of no use for an sdist, for the metadata, or without a compiler.
    needs_no_c = {"sdist", "egg_info"} & set(sys.argv) or ("--inplace" not in sys.argv and not may_have_a_compiler())
    extensions = [] if needs_no_c else translated()
    if "--inplace" in sys.argv:
        remove_orphans(extensions)
        # pip builds in a folder that it throws away, so setuptools alone would compile everything again.
        extensions = [e for e in extensions if is_older(binary_of(e), than=Path(e.sources[0]))]
    else:
        for extension in extensions:  # without a compiler the same files run as Python; only a rebuild must fail
            extension.optional = True
    setup(ext_modules=extensions, options={"build_ext": {"parallel": True}})


if __name__ == "__main__":
    main()
