import shutil
import subprocess
import sys
import tarfile
import zipfile

from tests.support.servers import ROOT, environment


def test_a_wheel_built_without_a_compiler_from_the_sdist_runs_the_demo_and_says_that_it_is_slow(tmp_path):
    source, env = tmp_path / "source", environment() | {"CC": "false"}
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.so", "*.egg-info", "__pycache__"))
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation"], cwd=source, env=env, check=True, capture_output=True
    )
    with tarfile.open(next(source.glob("dist/*.tar.gz"))) as sdist:
        packed = {name.partition("/")[2] for name in sdist.getnames() if name.endswith(".pxd")}
    assert packed == {header.relative_to(ROOT).as_posix() for header in (ROOT / "engine").rglob("*.pxd")} != set()
    zipfile.ZipFile(next(source.glob("dist/*.whl"))).extractall(tmp_path / "site")

    def run(*arguments):
        command = [sys.executable, "-m", "reknit_worker", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=env | {"PYTHONPATH": "site"}, check=True, capture_output=True, text=True
        )

    assert "pure Python kernel, which is slow" in run("--version").stdout
    assert "Version 3. Recovered" in run("demo").stdout
    run("example")
    assert (
        "not compiled" in run("recover", "schedule.json", "breakdown.json", "--cutoff", "0", "--html", "x.html").stderr
    )
