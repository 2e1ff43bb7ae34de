"""The kernel, compiled and not."""

import json
import os
import random
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import reknit
from benchmarks import cases, crew_cases, crew_plants, plants
from tests.support.servers import environment

PACKAGE = Path(reknit.__file__).parent
KERNEL = [
    ".".join(source.relative_to(PACKAGE.parent).with_suffix("").parts)
    for source in sorted(PACKAGE.rglob("[a-z]*.py"))
    if source.with_suffix(".pxd").exists()
]


def python(*arguments, given=None, cwd=None, **settings):
    command, env = [sys.executable, *arguments], environment(**settings)
    return subprocess.run(command, input=given, cwd=cwd, env=env, capture_output=True, text=True, check=True)


@pytest.mark.parametrize(("switch", "suffix"), [("0", ".so"), ("1", ".py")])
def test_a_module_with_a_pxd_is_compiled_unless_the_switch_is_on(switch, suffix):
    script = (
        f"import importlib, reknit; print(reknit.COMPILED, *(importlib.import_module(m).__file__ for m in {KERNEL}))"
    )
    compiled, *files = python("-c", script, uncompiled=switch).stdout.split()
    assert (compiled, {Path(file).suffix for file in files}) == (str(suffix == ".so"), {suffix})


def test_the_command_line_knows_the_switch_and_says_how_to_undo_it():
    assert "slow: unset REKNIT_UNCOMPILED" in python("-m", "reknit_worker", "--version", uncompiled=1).stdout


PLANTS = {
    "machines": (lambda: plants.planned(plants.shop_floor(8, 5, seed=1)), partial(cases.outage, announced=True)),
    "crews": (lambda: plants.planned(crew_plants.shift_floor(4, 4, 4, seed=1)), crew_cases.leave),
    "project": (lambda: crew_plants.project(20, seed=1, maximum_lags=True), partial(cases.outage, announced=True)),
}


@pytest.mark.parametrize("kind", ["machines", *(pytest.param(k, marks=pytest.mark.thorough) for k in list(PLANTS)[1:])])
def test_the_sources_give_the_same_answers_as_the_binaries_and_a_warning(kind):
    make, disrupt = PLANTS[kind]
    shop = cases.case("shop", document := make(), disrupt(document, random.Random(1)))
    runs = [{"iterations": 1500, "objective": name} for name in ("balanced", "max_shift", "tardiness")]
    runs += [{"algorithm": name, "cutoff": 0} for name in ("right-shift-affected", "stn-recovery", "reschedule")]
    script = """import json, sys, reknit
schedule, event, runs = json.load(sys.stdin)
schedule, event = reknit.Schedule.model_validate_json(schedule), reknit.Event.model_validate_json(event)
print(json.dumps([reknit.recover(schedule, event, **options).schedule.model_dump_json() for options in runs]))"""
    given = json.dumps([shop.schedule.model_dump_json(), shop.event.model_dump_json(), runs])
    done = python("-c", script, given=given, uncompiled=1)
    assert "not compiled, so repairs are slow. Unset REKNIT_UNCOMPILED" in done.stderr
    assert json.loads(done.stdout) == [
        reknit.recover(shop.schedule, shop.event, **o).schedule.model_dump_json() for o in runs
    ]


def test_a_checkout_warns_of_an_edit_that_a_binary_hides(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "engine/reknit")
    (tmp_path / "setup.py").touch()
    next(tmp_path.rglob("_kernel*.so")).touch()

    def complaint_after_editing(name):
        edited = tmp_path / "engine/reknit" / name
        os.utime(edited)
        return python("-c", "import reknit", cwd=tmp_path / "engine").stderr

    assert complaint_after_editing("_board/limits.py") == ""
    assert "engine/reknit/_board/board.py has changed since" in complaint_after_editing("_board/board.py")
