"""What `make install` runs, on a kernel of three small modules."""

import shutil
import subprocess
import sys

from tests.support.servers import ROOT

FILES = {
    "__init__.py": "",
    "_support/__init__.py": "",
    "_support/header.pxd": "cdef inline int number() noexcept:\n    return 1\n",
    "user.py": "def answer():\n    return header.number()\n",
    "user.pxd": "cimport reknit._support.header as header\n",
    "edited.py": "ANSWER = 1\n",
    "edited.pxd": "",
    "dropped.py": "",
    "dropped.pxd": "",
}


def test_a_rebuild_compiles_what_changed_or_depends_on_it_and_removes_orphans(tmp_path):
    package = tmp_path / "engine/reknit"
    (package / "_support").mkdir(parents=True)
    for name, text in FILES.items():
        (package / name).write_text(text)
    shutil.copy(ROOT / "setup.py", tmp_path)
    (tmp_path / "setup.cfg").write_text("[options]\npackage_dir = =engine\n")

    def build():
        subprocess.run([sys.executable, "setup.py", "build_ext", "--inplace"], cwd=tmp_path, check=True)
        return {binary.name.partition(".")[0]: binary.stat().st_mtime for binary in package.rglob("*.so")}

    first = build()
    assert set(first) == {"_cython_support", "user", "edited", "dropped"}
    for name in ("_support/header.pxd", "edited.py"):
        (package / name).write_text(FILES[name].replace("1", "2"))
    (package / "dropped.pxd").unlink()
    assert {name: built > first[name] for name, built in build().items()} == {
        "_cython_support": False,
        "user": True,
        "edited": True,
    }
    script = "from reknit import edited, user; print(edited.ANSWER, user.answer())"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=package.parent, text=True) == "2 2\n"
