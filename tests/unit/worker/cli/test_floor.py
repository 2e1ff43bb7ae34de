"""The flags for reports and everyday events, and the policy on the command line."""

import json
import re
import shlex
from pathlib import Path
from typing import get_args

import click
import pytest

import reknit
from reknit._internal import EventType
from reknit_worker._cli.event_flags import _KINDS, EventArguments
from tests.support.builders import document, down, task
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


def test_every_type_of_event_has_a_flag_but_the_sync_which_has_commands():
    assert {"reknit.plant.synced", *(f"reknit.{kind.type}" for kind in _KINDS.values())} == set(get_args(EventType))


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
        (["--started mould --at 72", "--progressed mould --at 92 --good 20"], "mould", {"end": 172}),
        (["--progressed mould --at 80 --remaining 1h --need una"], "mould", {"state": "running", "end": 140}),
        (["--stopped mould --at 122 --good 40 --scrap 0"], "mould/2", {"quantity": 60, "duration": 70}),
        (["--finished mould --at 182 --good 80"], "trim", {"quantity": 80}),
        (["--finished mould --at 182 --good 80 --on-shortfall remake"], "mould/2", {"quantity": 20}),
        (["--started mould --at 72", "--breakdown Press --at 122 --running split"], "mould", {"state": "done"}),
        (["--change-order p --deadline 100 --breach-cost 0.5"], "p", {"deadline": 100, "breach_cost": 0.5}),
        (["--change-activity trim --release 230 --quantity 50"], "trim", {"start": 230, "duration": 25}),
        (["--change-activity B2 --release 230", "--change-activity B2 --release none"], "B2", {"release": None}),
        (["--change-order b --breach-cost 1", "--change-order b --breach-cost none"], "b", {"breach_cost": None}),
        (["--breakdown M1 --start 300 --length 10", "--restored M1 --start 300"], "M1", {"unavailable": []}),
        (["--breakdown M1 --length 100", "--restored M1 --at 9"], "M1", {"unavailable": [down(0, 9, "breakdown")]}),
    ],
)
def test_flags_stand_for_the_event(tell, flags, name, expected):
    part = [tell(one) for one in flags][-1][name]
    assert {key: part.get(key) for key in expected} == expected


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--move P101-saw", "--move needs --start"),
        (
            "--change-order P101",
            "--change-order needs --release, --due, --deadline, --breach-cost, --priority, --hot or",
        ),
        ("--finished P101-saw --resource Saw", "--resource goes with --started, --change-activity or --move"),
        ("--started P101-saw --finished P101-saw", "give one of"),
        ("--started P101-saw --resource Saw --resource Ann", "give operators and tools with --need"),
        ("--stopped P101-saw --on-shortfall remake", "--on-shortfall goes with --finished"),
        ("--change-order P101 --breach-cost much", "--breach-cost: 'much' should be a number"),
        ("--hot-order P101 --quantity 5", "no step of order 'P101' has a `quantity`"),
        ("--hot-order P101 --quantity 0", "at least one piece"),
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


@pytest.mark.parametrize(
    ("kind", "given", "keys"),
    [
        ("breakdown", {"breakdown": "M1"}, {"resource", "until"}),
        ("finished", {"finished": "A"}, {"activity"}),
        ("change-order", {"change-order": "a", "hot": "yes"}, {"order", "hot"}),
        ("change-activity", {"change-activity": "A", "pin": "yes"}, {"activity", "resources", "pinned"}),
        ("add-order", {"add-order": "a"}, {"order", "activities", "constraints"}),
    ],
)
def test_an_event_that_uses_nothing_new_has_no_key_that_an_older_worker_rejects(kind, given, keys):
    schedule = reknit.Schedule.model_validate(reporting_plant())
    with click.Context(click.Command(kind)):
        data = EventArguments(None, given).event(lambda: schedule, reknit.ImportOptions()).data
    assert data.keys() == {"at", *keys}
    assert not re.search("quantity|fixed|breach_cost", json.dumps(data))


@pytest.mark.usefixtures("tell")
def test_the_text_tells_of_forecasts_corrections_rests_holds_and_breaches(run):
    day = {
        "--breakdown Press": [
            "Press is down from 0. Its end is a forecast, since a repair usually takes 30 minutes.",
            "Press: down from 0, and forecast to be back at 30.",
        ],
        "--advance-clock --at 30": ["forecast to be back at 60."],
        "--restored Press --at 40": ["The downtime of Press from 0 ended at 40. It was to last until 60 (a forecast)."],
        "--breakdown M1 --start 900": ["M1 is down from 900 until further notice."],
        "--breakdown M1 --start 900 --length 5": [
            "is replaced: it lasts until 905, and no longer until further notice."
        ],
        "--restored M1 --start 900": ["The downtime of M1 from 900 until 905 is called off."],
        "--progressed mould --at 92 --good 20": ["mould is forecast to end at 172."],
        "--stopped mould --at 100 --good 30": ["Added mould/2, the rest of mould: 70 pieces."],
        "--finished mould/2 --at 180 --good 60": ["trim now makes 90 pieces, not 100."],
        "--change-order p --held yes": ["Held, 1 activity: the order p is held.", "no end: it is held"],
        "--change-order p --held no --release 250": [
            "Breach: the wait from mould/2 to trim is 10 minutes over its soft limit, at a cost of 20."
        ],
    }
    for flags, sentences in day.items():
        said = run("recover", "floor.json", "--cutoff", 0, "-o", "floor.json", *flags.split()).output
        assert [sentence for sentence in sentences if sentence not in said] == [], said
    assert "Breach: the wait from mould/2 to trim" in run("check", "floor.json").stdout


def test_check_sums_up_much_work_that_is_planned_although_it_is_held(run):
    steps = [task(f"A{k}", 1, "M1", k, order="O") for k in range(13)]
    Path("held.json").write_text(json.dumps(document(steps, orders=[{"id": "O", "held": True}])))
    assert "13 planned although held, in 1 order: O (13)" in run("check", "held.json").stdout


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
