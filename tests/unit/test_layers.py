"""import-linter holds the layers for Python's imports. These hold them where it does not look."""

import re
import tomllib

from tests.support.servers import ROOT


def layers_of(package):
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    return next(contract["layers"] for contract in contracts if contract.get("containers") == [package])


def test_the_manuals_picture_shows_the_layers_that_are_held():
    rows = re.findall(r"^│ (_.*?) {2}", (ROOT / "docs/internals/architecture.md").read_text("utf-8"), re.MULTILINE)
    assert rows == layers_of("reknit_worker") + layers_of("reknit")


def test_cimports_only_go_down():
    layers = layers_of("reknit")
    cimports = [
        (header.relative_to(ROOT / "engine/reknit"), folder)
        for header in (ROOT / "engine/reknit").rglob("*.pxd")
        for folder in re.findall(r"^(?:from|cimport) reknit\.(\w+)", header.read_text(), re.MULTILINE)
    ]
    assert cimports
    assert [(h, folder) for h, folder in cimports if layers.index(folder) < layers.index(h.parts[0])] == []
