"""The flags for reports and everyday events, and the policy on the command line."""

import json
import shlex
from pathlib import Path
from typing import get_args

import pytest

from reknit._internal import EventType
from reknit_worker._cli.event_flags import _KINDS
from tests.support.builders import down
from tests.support.servers import ROOT
from tests.support.shift_day import reporting_plant


@pytest.fixture
def tell(run):
    """Apply an event by flags to the one file, and return everything in the new schedule by its id."""
    Path("floor.json").write_text(json.dumps(reporting_plant()))

    def tell(flags):
        done = run("recover", "floor.json", "--cutoff", 0, "-o", "floor.json", *shlex.split(flags))
        assert done.exit_code == 0, done.output
        schedule = json.loads(Path("floor.json").read_text())
        parts = (part for kind in ("resources", "orders", "activities") for part in schedule[kind])
        return {"plant": schedule} | {part["id"]: part for part in parts}

    return tell


def test_every_type_of_event_has_a_flag():
    assert {f"reknit.{kind.type}" for kind in _KINDS.values()} == set(get_args(EventType))


@pytest.mark.parametrize(
    ("flags", "name", "expected"),
    [
        (["--started A --at 3 --resource m2"], "A", {"state": "running", "start": 3, "resource": "M2"}),
        (["--started A", "--finished A --at 55"], "A", {"state": "done", "end": 55}),
        (["--advance-clock --at 7"], "A", {"start": 7}),
        (["--replan --plan-for makespan --after 130"], "B2", {"start": 130}),
        (["--delayed B --length 1h"], "B", {"duration": 120}),
        (["--add-order b --name c --due 900 --priority 3"], "c", {"due": 900, "priority": 3}),
        (["--hot-order b"], "b-hot1", {"hot": True}),
        (["--change-order b --due none --release 70 --hot yes"], "b", {"due": None, "release": 70, "hot": True}),
        (["--change-order b --priority 0.5"], "b", {"due": 400, "priority": 0.5}),
        (["--cancel-order b"], "b", {"cancelled": True}),
        (["--change-activity B2 --duration 35 --duration M2=1h"], "B2", {"duration": 35, "durations": {"M2": 60}}),
        (["--change-activity B2 --resource M2"], "B2", {"resources": ["M2"], "resource": "M2"}),
        (["--change-activity B2 --pin time"], "B2", {"pinned": "time"}),
        (["--move B2 --start 300 --resource M2"], "B2", {"start": 300, "resource": "M2", "pinned": True}),
        (["--overtime M2 --start 480 --length 1h", "--move B2 --start 490 --resource M2"], "B2", {"end": 520}),
        (["--breakdown M1 --start 300 --length 10", "--restored M1 --start 300"], "M1", {"unavailable": []}),
        (["--breakdown M1 --length 100", "--restored M1 --at 9"], "M1", {"unavailable": [down(0, 9, "breakdown")]}),
    ],
)
def test_flags_stand_for_the_event(tell, flags, name, expected):
    part = [tell(one) for one in flags][-1][name]
    assert {key: part[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--move P101-saw", "--move needs --start"),
        ("--change-order P101", "--change-order needs --release, --due, --deadline, --priority or --hot"),
        ("--finished P101-saw --resource Saw", "--resource goes with --started, --change-activity or --move"),
        ("--started P101-saw --finished P101-saw", "give one of"),
        ("--started P101-saw --resource Saw --resource Ann", "give operators and tools with --need"),
        ("--started P1", "unknown activity 'P1'"),
        ("--change-order P101 --priority nan", "priority"),
        ("--change-activity P101-saw --duration Drill=5", "--duration: unknown resource 'Drill'"),
        ("--move P110-assemble --start 1000", "which is unavailable then"),
    ],
)
def test_wrong_flags_are_refused_with_the_cause(run, flags, message):
    done = run("recover", "schedule.json", *flags.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_a_flag_beats_the_policy_and_the_policy_beats_the_settings(run, monkeypatch):
    def algorithm(policy, *flags):
        Path("floor.json").write_text(json.dumps(reporting_plant(policy=policy)))
        return json.loads(run("recover", "floor.json", "--advance-clock", "--json", *flags).stdout)["algorithm"]

    monkeypatch.setenv("REKNIT_ALGORITHM", "reschedule")
    own = {"algorithm": "stn-recovery"}
    assert [algorithm({}), algorithm(own), algorithm(own, "--algorithm", "auto")] == [
        "reschedule",
        "stn-recovery",
        "auto",
    ]


def test_import_writes_a_delivery_policy_for_due_dates_and_says_so(run):
    def imported(file, *flags):
        said = run("import", ROOT / "examples" / file, "-o", "new.json", *flags).stderr
        return json.loads(Path("new.json").read_text()).get("policy"), "`delivery`" in said

    assert imported("plan.csv") == ({"objective": "delivery"}, True)
    assert imported("plan.csv", "--no-policy") == imported("job-shop.txt") == (None, False)


def test_the_example_has_a_delivery_policy_and_says_so(run):
    assert "`delivery`" in run("example", "again").output
    assert json.loads(Path("schedule.json").read_text())["policy"] == {"objective": "delivery"}
