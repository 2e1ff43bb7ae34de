"""import-linter holds the layers for Python's imports. It does not read .pxd files, so this does."""

import re
import tomllib

from tests.support.servers import ROOT


def test_cimports_only_go_down():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    layers = next(contract["layers"] for contract in contracts if contract.get("containers") == ["reknit"])
    cimports = [
        (header.relative_to(ROOT / "engine/reknit"), folder)
        for header in (ROOT / "engine/reknit").rglob("*.pxd")
        for folder in re.findall(r"^(?:from|cimport) reknit\.(\w+)", header.read_text(), re.MULTILINE)
    ]
    assert cimports
    assert [(h, folder) for h, folder in cimports if layers.index(folder) < layers.index(h.parts[0])] == []
