"""Compiles the kernel, which is each module with a .pxd beside it. The rest of the build is in pyproject.toml."""

import os
import shlex
import subprocess
import sys
import sysconfig
import time
from concurrent.futures import ProcessPoolExecutor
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
from translating import SUPPORT, translate  # noqa: E402

# With these few passes of -O2, the kernel runs nearly as fast as with -O3, and compiles in two thirds of the time.
# Warnings about generated code would only cost time.
GCC_FLAGS = shlex.split(
    "-O1 -fstrict-aliasing -ftree-pre -finline-small-functions -foptimize-sibling-calls -fipa-ra -fpeephole2"
    " -freorder-blocks-algorithm=stc -falign-functions -falign-loops -pipe -Wno-all -Wno-attributes"
)

IS_A_REBUILD = "--inplace" in sys.argv
IS_ANNOTATING = bool(os.environ.get("ANNOTATE"))
BEGAN = time.monotonic()


class BuildKernel(build_ext):
    def build_extensions(self) -> None:
        self._done, is_gcc = count(1), "Free Software Foundation" in (compiler_version() or "")
        self._flags = ["-g0", *(GCC_FLAGS if is_gcc else ["-O2"])]
        report(f"compiling {len(self.extensions)} parts")
        try:
            with ProcessPoolExecutor(min(len(self.extensions), os.cpu_count() or 1)) as pool:
                headers = [GENERATED.as_posix(), ENGINE.as_posix()]
                self._translations = {
                    e.name: pool.submit(translate, e.name, Path(e.sources[0]), headers, is_gcc, IS_ANNOTATING)
                    for e in self.extensions
                }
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
        self._translations[extension.name].result()
        extension.extra_compile_args = ["-g0", "-Og"] if extension.name == SUPPORT else self._flags
        super().build_extension(extension)
        report(f"compiled {next(self._done)} of {len(self.extensions)} parts")


def report(step: str) -> None:
    """pip hides what a build prints, so under pip the progress also goes straight to the terminal."""
    line = f"Reknit's kernel, {time.monotonic() - BEGAN:2.0f} s: {step}"
    print(line, file=sys.stderr, flush=True)
    if not IS_A_REBUILD and not sys.stderr.isatty():
        with suppress(OSError), os.fdopen(os.open("/dev/tty", os.O_WRONLY), "w") as terminal:
            print(f"\r\033[K{line}", file=terminal)


def extensions() -> list[Extension]:
    """Bring the joined sources up to date. The smallest come last, so that all cores finish together."""
    kernel, recipe = Kernel(ENGINE), [Path("setup.py"), *ENGINE.glob("*.py")]
    inputs = {}
    file_of(SUPPORT, GENERATED, ".c").parent.mkdir(parents=True, exist_ok=True)
    for bundle in kernel.bundles:
        joined = [file_of(bundle, GENERATED, suffix) for suffix in (".py", ".pxd")]
        for path, text in zip(joined, kernel.joined(bundle), strict=True):
            write_if_changed(path, text)
        inputs[bundle] = [*joined, *recipe, *ENGINE.rglob("*.pxd"), *(member.path for member in kernel.members(bundle))]
    by_size = sorted(inputs.items(), key=lambda item: -item[1][0].stat().st_size)
    return [
        Extension(name, [file_of(name, GENERATED, ".c").as_posix()], depends=[path.as_posix() for path in paths])
        for name, paths in [(SUPPORT, recipe), *by_size]
    ]


def write_if_changed(path: Path, text: str) -> None:
    if not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def file_of(module: str, root: Path, suffix: str) -> Path:
    return root / (module.replace(".", "/") + suffix)


def outdated_extensions() -> list[Extension]:
    """pip builds in a folder that it throws away, so setuptools alone would compile everything again."""
    wanted = {file_of(extension.name, ENGINE, EXTENSION_SUFFIXES[0]): extension for extension in extensions()}
    for orphan in set(ENGINE.rglob(f"*{EXTENSION_SUFFIXES[0]}")) - set(wanted):  # it could hide a source
        orphan.unlink()
    return [
        extension
        for binary, extension in wanted.items()
        if IS_ANNOTATING
        or not binary.exists()
        or binary.stat().st_mtime < max(map(os.path.getmtime, extension.depends))
    ]


def compiler_version() -> str | None:
    """Return what the C compiler says of itself, or None if there is surely none."""
    command = os.environ.get("CC") or sysconfig.get_config_var("CC")
    if not command:
        return ""
    try:
        return subprocess.check_output([*shlex.split(command), "--version"], text=True, stderr=subprocess.STDOUT)
    except (OSError, subprocess.CalledProcessError):
        return None


def main() -> None:
    needs_no_c = {"sdist", "egg_info", "dist_info"} & set(sys.argv) or compiler_version() is None
    try:
        wanted = outdated_extensions() if IS_A_REBUILD else [] if needs_no_c else extensions()
    except BundlingError as error:
        sys.exit(f"error: {error}")
    setup(ext_modules=wanted, cmdclass={"build_ext": BuildKernel}, options={"build_ext": {"parallel": True}})


if __name__ == "__main__":
    main()
