"""A command imports only what it needs. `benchmarks.start` has the times."""

import subprocess
import sys

import pytest

SCRIPT = """import sys
from reknit_worker._cli.main import main
try:
    main(sys.argv[1:])
finally:
    print(*sys.modules, file=sys.stderr)"""
FOR_TABLES = {"reknit._files.tables", "reknit._files.instances", "dateutil", "openpyxl"}
FOR_THE_SERVICE = {"pydantic_settings", "redis", "celery", "fastapi", "ortools", "reknit_worker._gantt"}


@pytest.mark.usefixtures("run")
@pytest.mark.parametrize(
    ("arguments", "needless"),
    [(["--help"], {"reknit", "pydantic"}), (["check", "schedule.json"], FOR_TABLES | FOR_THE_SERVICE)],
)
def test_a_command_leaves_alone_what_it_has_no_use_for(arguments, needless):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *arguments], capture_output=True, text=True, check=True)
    assert set(done.stderr.split()) & {"click", *needless} == {"click"}
