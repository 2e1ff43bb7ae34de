import ast
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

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


def test_every_imported_package_is_declared_with_a_lower_bound_and_no_other():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [Requirement(text) for text in project["dependencies"]]
    assert [w.name for w in wanted if ">=" not in {bound.operator for bound in w.specifier}] == []
    imported = {
        (node.module if isinstance(node, ast.ImportFrom) else node.names[0].name).partition(".")[0]
        for folder in ("engine/reknit", "worker")
        for source in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(source.read_text("utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    # Only the compiler sees `cython`, and only `zoneinfo` imports `tzdata`.
    imported = imported - {*sys.stdlib_module_names, "reknit", "reknit_worker", "cython"} | {"tzdata"}
    distributions = packages_distributions()
    assert {canonicalize_name(distributions[name][0]) for name in imported} == {w.name for w in wanted}


def test_the_workflow_that_builds_the_wheels_is_valid():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "github-workflows"]
    subprocess.run([*check, ROOT / ".github/workflows/wheels.yml"], check=True)
