"""Compiles the kernel, which is each module with a .pxd beside it. The rest of the build is in pyproject.toml."""

import gc
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import time
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from itertools import count
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError

ENGINE, GENERATED = Path("engine"), Path("build/kernel")
sys.path.insert(0, str(ENGINE))
from bundling import BundlingError, Kernel  # noqa: E402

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
    "binding": False,
    "show_performance_hints": False,
}
# Cython's own support code goes into one extension, not into each.
SUPPORT = "reknit._support._cython_support"

# Two thirds of the C sets modules and objects up, or takes calls from Python. Optimising that fully would double the
# build's time. These are Cython's names for it; should they change, the build only gets slower.
SELDOM_RUN = re.compile(
    r"^static (?:CYTHON_INLINE )?(?=[\w *]+[ *](?:__pyx_(?:pw|pf|tp|getprop|setprop|pymod)_"
    r"|__Pyx_(?:modinit_|Init|Create|Import|ParseKeywords|XCLEAR_MEMVIEW|PyObject_to_MemoryviewSlice))\w*\()",
    re.MULTILINE,
)
LIGHTLY_OPTIMISED = """\
#if defined(__GNUC__) && !defined(__clang__)
#define SELDOM_RUN __attribute__((noinline, optimize("Og")))
#else
#define SELDOM_RUN
#endif
"""

IS_A_REBUILD = "--inplace" in sys.argv
IS_ANNOTATING = bool(os.environ.get("ANNOTATE"))
BEGAN = time.monotonic()


class BuildKernel(build_ext):
    def build_extensions(self) -> None:
        self._done = count(1)
        try:
            super().build_extensions()
        except CCompilerError as error:
            if IS_A_REBUILD:
                raise
            # The sources run without any binaries, but not with only some.
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
                extension.optional = True
            report(f"it could not be compiled, and will run far more slowly ({error})")

    def build_extension(self, extension: Extension) -> None:
        source = Path(extension.sources[0])
        marked = source.with_suffix(".marked.c")
        text = SELDOM_RUN.sub("static SELDOM_RUN ", source.read_text("utf-8"))
        marked.write_text(LIGHTLY_OPTIMISED + text, "utf-8")
        extension.sources = [marked.as_posix()]
        extension.extra_compile_args = ["-O1" if extension.name == SUPPORT else "-O3", "-g0", "-Wno-attributes"]
        super().build_extension(extension)
        report(f"compiled {next(self._done)} of {len(self.extensions)} parts")


def report(step: str) -> None:
    """pip hides what a build prints, so under pip the progress also goes straight to the terminal."""
    line = f"Reknit's kernel, {time.monotonic() - BEGAN:2.0f} s: {step}"
    print(line, file=sys.stderr, flush=True)
    if not IS_A_REBUILD and not sys.stderr.isatty():
        with suppress(OSError), os.fdopen(os.open("/dev/tty", os.O_WRONLY), "w") as terminal:
            print(f"\r\033[K{line}", file=terminal)


def translated() -> list[Extension]:
    """Bring the C files up to date. The largest comes first, since the build can end no sooner than it does."""
    from Cython.Build import cythonize

    kernel, sources = Kernel(ENGINE), {}
    for bundle in kernel.bundles:
        sources[bundle] = file_of(bundle, GENERATED, ".py")
        for suffix, text in zip((".py", ".pxd"), kernel.joined(bundle), strict=True):
            write_if_changed(sources[bundle].with_suffix(suffix), text)
    support = file_of(SUPPORT, GENERATED, ".c")
    support.parent.mkdir(parents=True, exist_ok=True)
    is_afresh = is_older(support, than=Path("setup.py"))  # Cython does not know that the directives are here
    if is_afresh:
        report("translating to C")
    gc.disable()  # Cython keeps nearly all that it makes
    extensions = cythonize(
        [Extension(name, [source.as_posix()]) for name, source in (sources | {SUPPORT: support}).items()],
        include_path=[GENERATED.as_posix(), ENGINE.as_posix()],
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SUPPORT,
        force=is_afresh or IS_ANNOTATING,
        annotate=IS_ANNOTATING,
        quiet=True,
        nthreads=os.cpu_count() if sys.platform == "linux" else 0,
    )
    return sorted(extensions, key=lambda extension: -Path(extension.sources[0]).stat().st_size)


def write_if_changed(path: Path, text: str) -> None:
    if not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def file_of(module: str, root: Path, suffix: str) -> Path:
    return root / (module.replace(".", "/") + suffix)


def is_older(path: Path, than: Path) -> bool:
    return not path.exists() or path.stat().st_mtime < than.stat().st_mtime


def rebuild() -> None:
    extensions = {file_of(extension.name, ENGINE, EXTENSION_SUFFIXES[0]): extension for extension in translated()}
    for orphan in set(ENGINE.rglob(f"*{EXTENSION_SUFFIXES[0]}")) - set(extensions):  # it could hide a source
        orphan.unlink()
    # pip builds in a folder that it throws away, so setuptools alone would compile everything again.
    build([e for binary, e in extensions.items() if is_older(binary, than=Path(e.sources[0]))])
    file_of(SUPPORT, ENGINE, EXTENSION_SUFFIXES[0]).touch()  # a source that is newer than all binaries gets a warning


def build(extensions: list[Extension]) -> None:
    setup(ext_modules=extensions, cmdclass={"build_ext": BuildKernel}, options={"build_ext": {"parallel": True}})


def may_have_a_compiler() -> bool:
    command = os.environ.get("CC") or sysconfig.get_config_var("CC")
    try:
        return not command or subprocess.run([*shlex.split(command), "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def main() -> None:
    if IS_A_REBUILD:
        rebuild()
    elif {"sdist", "egg_info", "dist_info"} & set(sys.argv) or not may_have_a_compiler():
        build([])
    else:
        build(translated())


if __name__ == "__main__":
    try:
        main()
    except BundlingError as error:
        sys.exit(f"error: {error}")
