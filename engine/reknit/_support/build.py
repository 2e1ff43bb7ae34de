"""Which kernel runs: the binaries, or the sources beside them. The package imports this before anything else."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import EXTENSION_SUFFIXES, SOURCE_SUFFIXES, FileFinder, ModuleSpec, SourceFileLoader
from importlib.util import find_spec
from pathlib import Path

_UNCOMPILED_SWITCH = "REKNIT_UNCOMPILED"

_PACKAGE = Path(__file__).parents[1]
_CHECKOUT = _PACKAGE.parents[1]


class _SourceFinder:
    """Finds the engine's modules as if there were no binaries."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("reknit.") or not path:
            return None
        return FileFinder(path[0], (SourceFileLoader, SOURCE_SUFFIXES)).find_spec(name)


def _is_compiled() -> bool:
    spec = find_spec("reknit._support.heap")
    return spec is not None and str(spec.origin).endswith(tuple(EXTENSION_SUFFIXES))


def _warn_of_edits_since_the_build() -> None:
    binaries = list(_PACKAGE.rglob(f"*{EXTENSION_SUFFIXES[0]}"))
    built = max((binary.stat().st_mtime for binary in binaries), default=float("inf"))
    sources = [binary.with_name(binary.name.partition(".")[0] + ".py") for binary in binaries]
    edited = [s for s in (*sources, *_PACKAGE.rglob("*.pxd")) if s.exists() and s.stat().st_mtime > built]
    if edited:
        warnings.warn(
            f"{min(edited).relative_to(_CHECKOUT)} has changed since the kernel was compiled, and the old code is "
            f"running. Run `make install`, or set {_UNCOMPILED_SWITCH}=1.",
            stacklevel=1,
        )


_switched_off = os.environ.get(_UNCOMPILED_SWITCH, "").lower() not in ("", "0", "false", "no", "off")
if _switched_off:
    sys.meta_path.insert(0, _SourceFinder())
elif _PACKAGE.parent.name == "engine" and (_CHECKOUT / "setup.py").exists():  # installers write files in any order
    _warn_of_edits_since_the_build()

COMPILED = _is_compiled()
SLOWDOWN = 1 if COMPILED else 100
HOW_TO_COMPILE = f"unset {_UNCOMPILED_SWITCH}" if _switched_off else "reinstall with a C compiler"
