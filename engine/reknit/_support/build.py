"""Which kernel runs: the binaries, or the sources. The package imports this before anything else."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from pathlib import Path
from types import ModuleType

_UNCOMPILED_SWITCH = "REKNIT_UNCOMPILED"

_PACKAGE = Path(__file__).parents[1]
_CHECKOUT = _PACKAGE.parents[1]


class _Kernel:
    """Serves each module that has a .pxd from the one extension of its layer, which engine/bundling.py describes."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name.startswith("reknit.") and path and Path(path[0], f"{name.rpartition('.')[2]}.pxd").exists():
            return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to import
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        layer = module.__name__.split(".")[1]
        sys.modules[module.__name__] = import_module(f"reknit.{layer}._kernel")


def _binaries() -> list[Path]:
    return list(_PACKAGE.glob(f"*/_kernel{EXTENSION_SUFFIXES[0]}"))


def _warn_of_edits_since_the_build() -> None:
    built = max(binary.stat().st_mtime for binary in _binaries())
    sources = (source for header in _PACKAGE.rglob("[a-z]*.pxd") for source in (header, header.with_suffix(".py")))
    if edited := [source for source in sources if source.exists() and source.stat().st_mtime > built]:
        warnings.warn(
            f"{min(edited).relative_to(_CHECKOUT)} has changed since the kernel was compiled, and the old code is "
            f"running. Run `make install`, or set {_UNCOMPILED_SWITCH}=1.",
            stacklevel=1,
        )


_switched_off = os.environ.get(_UNCOMPILED_SWITCH, "").lower() not in ("", "0", "false", "no", "off")
COMPILED = not _switched_off and bool(_binaries())
if COMPILED:
    sys.meta_path.insert(0, _Kernel())
    if _PACKAGE.parent.name == "engine" and (_CHECKOUT / "setup.py").exists():  # installers write files in any order
        _warn_of_edits_since_the_build()

SLOWDOWN = 1 if COMPILED else 100
HOW_TO_COMPILE = f"unset {_UNCOMPILED_SWITCH}" if _switched_off else "reinstall with a C compiler"
