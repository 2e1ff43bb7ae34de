"""Joins the kernel's modules into one source for each layer. setup.py uses this; it is not installed.

Cython and the C compiler pay a fixed price for each extension, which for a small module is most of its build time.
Calls within one extension are also direct, and can be inlined. `reknit._support.build` serves each module from its
layer's extension.
"""

import ast
import builtins
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from pathlib import Path

BUNDLE = "_kernel"
_CIMPORT = re.compile(r"from (\S+) cimport (.*)|cimport (\S+)(?: as \w+)?")
_VARIABLES = re.compile(r"cdef (?!class )(\S+) (\w+(?:, \w+)*)")


class BundlingError(Exception):
    """The modules of a layer would not mean the same when joined."""


@dataclass
class Module:
    name: str
    path: Path

    @property
    def header(self) -> Path:
        return self.path.with_suffix(".pxd")

    @property
    def bundle(self) -> str:
        return ".".join([*self.name.split(".")[:2], BUNDLE])

    @cached_property
    def text(self) -> str:
        return self.path.read_text("utf-8")

    @cached_property
    def statements(self) -> list[ast.stmt]:
        return ast.parse(self.text, self.path).body

    @property
    def imports(self) -> list[ast.ImportFrom]:
        return [statement for statement in self.statements if isinstance(statement, ast.ImportFrom)]


class Kernel:
    """The modules under `root` that have a .pxd beside them."""

    def __init__(self, root: Path) -> None:
        paths = (path for path in sorted(root.glob("*/*/**/*.py")) if path.stem != "__init__")
        found = (Module(".".join(path.relative_to(root).with_suffix("").parts), path) for path in paths)
        self._modules = {module.name: module for module in found}
        self._compiled = {name: module for name, module in self._modules.items() if module.header.exists()}

    @property
    def bundles(self) -> list[str]:
        return sorted({module.bundle for module in self._compiled.values()})

    def members(self, bundle: str) -> list[Module]:
        return [module for module in self._compiled.values() if module.bundle == bundle]

    def joined(self, bundle: str) -> tuple[str, str]:
        """Return the bundle's source and its header."""
        needs = {module.name: self._needed_members(module) for module in self.members(bundle)}
        members = [self._compiled[name] for name in TopologicalSorter(needs).static_order()]
        _refuse_clashes(members)
        declared: dict[str, str] = {}
        source = "from __future__ import annotations\n"
        source += "".join(f"# --- {module.path}\n{self._source(module)}\n" for module in members)
        return source, "".join(f"# --- {module.header}\n{self._header(module, declared)}\n" for module in members)

    def _neighbours(self, module: Module) -> Iterator[Module]:
        """The modules of the same layer that it imports."""
        for statement in module.imports:
            for name in (statement.module, *(f"{statement.module}.{alias.name}" for alias in statement.names)):
                if name in self._modules and self._modules[name].bundle == module.bundle:
                    yield self._modules[name]

    def _needed_members(self, module: Module) -> list[str]:
        neighbours = list(self._neighbours(module))
        for plain in neighbours:
            if plain.name not in self._compiled and (needed := self._needed_members(plain)):
                raise BundlingError(f"{plain.path} needs a .pxd: it lies between {module.name} and {needed[0]}")
        cimported = (found[1] or found[3] for found in _CIMPORT.finditer(self._header_text(module)))
        names = (*(neighbour.name for neighbour in neighbours), *cimported)
        return [name for name in names if self._is_beside(module, name)]

    def _header_text(self, module: Module) -> str:
        return module.header.read_text("utf-8") if module.name in self._compiled else ""

    def _is_beside(self, module: Module, name: str | None) -> bool:
        return name in self._compiled and self._compiled[name].bundle == module.bundle

    def _home(self, name: str) -> str:
        return self._compiled[name].bundle if name in self._compiled else name

    def _source(self, module: Module) -> str:
        """Drop the imports of other members, whose names are at hand. So `tuning.REACH` becomes `REACH`."""
        lines, qualifiers = module.text.split("\n"), []
        for statement in module.imports:
            whole = [alias for alias in statement.names if self._is_beside(module, f"{statement.module}.{alias.name}")]
            qualifiers += [alias.asname or alias.name for alias in whole]
            kept = [alias for alias in statement.names if alias not in whole]
            if self._is_beside(module, statement.module) or statement.module == "__future__":
                remains = "; ".join(f"{alias.asname} = {alias.name}" for alias in kept if alias.asname)
            else:
                remains = ast.unparse(ast.ImportFrom(self._home(statement.module or ""), kept, 0)) if kept else ""
            span = slice(statement.lineno - 1, statement.end_lineno)
            lines[span] = [remains, *[""] * (len(lines[span]) - 1)]
        text = "\n".join(lines)
        return re.sub(rf"(?<![\w.])({'|'.join(qualifiers)})\.(?=\w)", "", text) if qualifiers else text

    def _header(self, module: Module, declared: dict[str, str]) -> str:
        """Point the cimports at the bundles, and declare each of the shared constants once."""
        lines = []
        for line in self._header_text(module).split("\n"):
            if cimport := _CIMPORT.fullmatch(line):
                name = cimport[1] or cimport[3]
                line = "" if self._is_beside(module, name) else line.replace(name, self._home(name), 1)
            elif variables := _VARIABLES.fullmatch(line):
                kind, names = variables[1], variables[2].split(", ")
                new = [name for name in names if declared.get(name) != kind]
                declared |= dict.fromkeys(new, kind)
                line = f"cdef {kind} {', '.join(new)}" if new else ""
            lines.append(line)
        return "\n".join(lines)


def _refuse_clashes(members: list[Module]) -> None:
    meanings = {name: f"builtins.{name}" for name in dir(builtins)}
    for module in members:
        for name, meaning in _bindings(module):
            if meanings.setdefault(name, meaning) != meaning:
                raise BundlingError(
                    f"{module.path}: rename {name}, which is {meanings[name]} elsewhere in the kernel of this layer"
                )


def _bindings(module: Module) -> Iterator[tuple[str, str]]:
    """Each name at the top of a module, with the full name of what it stands for."""
    for statement in module.statements:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            origin = f"{statement.module}." if isinstance(statement, ast.ImportFrom) else ""
            yield from ((alias.asname or alias.name, origin + alias.name) for alias in statement.names)
        elif isinstance(statement, ast.FunctionDef | ast.ClassDef):
            yield statement.name, f"{module.name}.{statement.name}"
        else:
            stored = (n for n in ast.walk(statement) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
            yield from ((node.id, f"{module.name}.{node.id}") for node in stored)
