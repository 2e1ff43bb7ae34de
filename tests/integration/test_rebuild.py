"""What `make install` runs, on a kernel of a few small modules."""

import shutil
import subprocess
import sys

import pytest

from tests.support.servers import ROOT

FILES = {
    "__init__.py": "from reknit._support import build\n",
    "_support/__init__.py": "",
    "_low/__init__.py": "",
    "_low/header.pxd": "cdef inline int number() noexcept:\n    return 1\n",
    "_low/amounts.py": "STEP = 10\n",
    "_low/amounts.pxd": "cdef int STEP\n",
    "_low/adding.py": "from reknit._low import amounts\n\ndef answer():\n    return header.number() + amounts.STEP\n",
    "_low/adding.pxd": "cimport reknit._low.header as header\ncimport reknit._low.amounts as amounts\n",
    "_high/__init__.py": "",
    "_high/dropped.py": "ANSWER = 1\n",
    "_high/dropped.pxd": "",
}
UNCOMPILABLE = 'cdef extern from "missing.h":\n    pass\n'


@pytest.fixture
def package(tmp_path):
    package = tmp_path / "engine/reknit"
    for name, text in FILES.items():
        (package / name).parent.mkdir(parents=True, exist_ok=True)
        (package / name).write_text(text)
    for name in ("setup.py", "engine/bundling.py", "engine/translating.py", "engine/reknit/_support/build.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "setup.cfg").write_text("[options]\npackage_dir = =engine\n")
    return package


def build(package, place="--inplace"):
    command = [sys.executable, "setup.py", "--quiet", "build_ext", place]
    return subprocess.run(command, cwd=package.parents[1], capture_output=True, text=True)


def test_a_rebuild_compiles_what_changed_or_depends_on_it_removes_orphans_and_fails_on_an_error(package):
    def answers():
        script = (
            "from reknit._low import adding; from reknit._high import dropped; print(adding.answer(), dropped.ANSWER)"
        )
        return subprocess.check_output([sys.executable, "-Werror", "-c", script], cwd=package.parent, text=True).split()

    assert "compiled 3 of 3 parts" in build(package).stderr
    assert answers() == ["11", "1"]
    for name in ("_low/header.pxd", "_high/dropped.py"):
        (package / name).write_text(FILES[name].replace("1", "2"))
    (package / "_high/dropped.pxd").unlink()
    assert "compiled 1 of 1 parts" in build(package).stderr
    assert (answers(), list(package.glob("_high/*.so"))) == (["12", "2"], [])
    assert build(package).stderr == ""
    (package / "_high/dropped.pxd").write_text(UNCOMPILABLE)
    assert build(package).returncode == 1


def test_if_one_part_does_not_compile_an_install_gets_no_binary(package):
    (package / "_high/dropped.pxd").write_text(UNCOMPILABLE)
    shutil.rmtree(package / "_low")
    installed = build(package, "--build-lib=installed")
    assert (installed.returncode, "will run far more slowly" in installed.stderr) == (0, True)
    assert list(package.parents[1].glob("installed/**/*.so")) == []


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"other.py": "STEP = 5\n", "other.pxd": ""}, "other.py: rename STEP, which is reknit._low.amounts.STEP"),
        ({"other.py": "from math import pow\n", "other.pxd": ""}, "rename pow, which is builtins.pow"),
        (
            {
                "plain.py": "from reknit._low.adding import answer\n",
                "top.py": "from reknit._low import plain\n",
                "top.pxd": "",
            },
            "plain.py needs a .pxd: it lies between reknit._low.top and reknit._low.adding",
        ),
    ],
)
def test_modules_that_would_change_their_meaning_when_joined_are_refused(package, files, complaint):
    for name, text in files.items():
        (package / "_low" / name).write_text(text)
    done = build(package)
    assert (done.returncode, complaint in done.stderr) == (1, True), done.stderr
