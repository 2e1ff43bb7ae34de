"""Dispatch lists, and their tables."""

import csv
import random
from collections import Counter
from datetime import datetime

import openpyxl
import pytest

import reknit
from reknit import Change, Placement
from reknit._internal import stints
from tests.support import oracle
from tests.support.builders import breakdown, down, event, need, plant, task
from tests.support.random_events import random_case


def marks(schedule, since, resource):
    [own] = reknit.dispatch_lists(schedule, since, resource)
    return [(line.activity, line.change) for line in own.next], [change.activity for change in own.gone]


def test_each_list_has_exactly_the_unfinished_work_that_holds_its_resource_in_order():
    marked = 0
    for seed in range(150):
        rng = random.Random(seed)
        before, happening = random_case(rng, 10)
        outcome = reknit.recover(before, happening, cutoff=0)
        after = outcome.schedule.model_dump()
        old_ends = {a.id: a.end for a in before.activities}
        members = {name for team in before.resources for name in team.members}  # their stints have tests of their own
        for own in (own for own in reknit.dispatch_lists(outcome.schedule, before) if own.resource not in members):
            assert {line.activity for line in own.next} == {
                a["id"] for a in after["activities"] if is_to_do(after, a, own.resource)
            }
            waiting = [line.start for line in own.next if line.state != "running"]
            assert waiting == sorted(waiting) == [line.start for line in own.next][len(own.next) - len(waiting) :]
            changed = {change.activity for change in outcome.changes}
            longer = {a["id"] for a in after["activities"] if a["end"] != old_ends.get(a["id"])}
            assert {line.activity for line in own.next if line.change} <= changed | longer
            assert not any(
                line.activity in changed
                for line in own.next
                if line.state != "running" and not line.change and not line.others
            )
            assert all(change in outcome.changes for change in own.gone)
            marked += len(own.gone) + sum(bool(line.change) for line in own.next)
    assert marked > 150


def is_to_do(schedule, activity, resource):
    if activity["start"] is None or activity.get("state") == "done":
        return False
    holds = [
        h
        for h in oracle.holds(activity, oracle.crew_of(activity), activity["start"], activity["end"] + 1)
        if h.resource == resource
    ]
    if not oracle.has_started(schedule, activity):
        return bool(holds)
    is_over = not activity.get("state") and activity["end"] <= schedule["now"]
    return not is_over and any(hold.end > schedule["now"] or hold.end >= activity["end"] for hold in holds)


def test_what_is_new_later_changed_and_gone_is_marked():
    steps = [
        task("A", 10, "M1 M2", 0),
        task("B", 10, "M2", 0, pinned=True),
        task("C", 10, "M2", 15),
        task("D", 10, "M1", 40),
    ]
    before = plant([*steps, task("E", 5, "M3", 0, needs=[need("Ann Ben")])])
    after = reknit.recover(before, event("activity.moved", at=0, activity="A", start=10, resource="M2")).schedule
    for stop in (breakdown("M1", 0), breakdown("Ann", 0)):
        after = reknit.recover(after, stop).schedule
    assert marks(after, before, "M2") == ([("B", None), ("A", "new"), ("C", "later")], [])
    assert marks(before, after, "M2") == ([("B", None), ("C", "earlier")], ["A"])
    assert [marks(after, before, name) for name in ("M3", "Ann", "Ben")] == [
        ([("E", "changed")], []),
        ([], ["E"]),
        ([("E", "new")], []),
    ]
    assert reknit.dispatch_lists(after, before, "M1")[0].gone == [
        Change("A", Placement(0, "M1"), Placement(10, "M2")),
        Change("D", Placement(40, "M1"), None),
    ]
    assert marks(after, None, "M2") == ([("B", None), ("A", None), ("C", None)], [])


def test_a_setter_is_listed_for_the_setting_only_and_finished_work_is_not_gone():
    steps = [task("A", 60, "M1", 0, needs=[need("Setters", duration=15, units=2)]), task("B", 5, "M2", 0)]
    before = plant(steps, machines={"Setters": {"capacity": 2}})
    [line] = reknit.dispatch_lists(before, resource="Setters")[0].next
    assert (line.start, line.end, line.units, line.others) == (0, 15, 2, ["M1"])
    later = reknit.archive(reknit.recover(before, event("clock.advanced", at=20)).schedule, 20)
    assert [
        (own.resource, [line.state for line in own.next], own.gone) for own in reknit.dispatch_lists(later, before)
    ] == [
        ("M1", ["running"], []),
        ("M2", [], []),
        ("Setters", [], []),
    ]


def lines(schedule, resource, since=None):
    [own] = reknit.dispatch_lists(schedule, since, resource)
    return [(n.activity, n.start, n.end, n.state, n.change) for n in own.next], [gone.activity for gone in own.gone]


def told(schedule, kind, **data):
    return reknit.recover(schedule, event(kind, **data), cutoff=0).schedule


def random_team_plan(rng):
    away = {name: [down(t, t + rng.randint(1, 9)) for t in rng.sample(range(50), 3)] for name in ("Ann", "Ben", "Cy")}
    machines = {name: {"unavailable": own} for name, own in away.items()} | {"Team": {"members": list(away)}}
    needs = [[need("Team")], [need("Team", units=2)], [need("Team", duration=3)], [need("Ann"), need("Team")]]
    needs += [[need("Ben", duration=2), need("Team")], []]
    steps = [
        task(f"J{k}", rng.randint(1, 15), f"M{k % 3}" if own else "Team", needs=own, interruptible=rng.random() < 0.5)
        for k, own in enumerate(rng.choices(needs, k=6))
    ]
    return reknit.plan(plant(steps, machines=machines), cutoff=0).schedule, away


def test_at_each_tick_the_members_at_work_cover_the_teams_work_and_stay_on_it():
    handovers = 0
    for seed in range(60):
        schedule, away = random_team_plan(rng := random.Random(seed))
        listed, earlier = {own.resource: own.next for own in reknit.dispatch_lists(schedule)}, {}
        for tick in range(max(a.end for a in schedule.activities)):
            doing = {name: [n.activity for n in listed[name] if n.start <= tick < n.end] for name in away}
            present = [name for name in away if not any(d["start"] <= tick < d["end"] for d in away[name])]
            claims = [
                (a.id, held.resource, held.units)
                for a in schedule.activities
                for held in (a, *a.needs)
                if a.start <= tick < min(a.end, a.start + ((held is not a and held.duration) or a.end))
            ]
            by_name = {name: job for job, name, _ in claims if name in away}
            wanted = Counter(job for job, name, units in claims if name == "Team" for _ in range(units))
            assert all(len(jobs) <= (name in present or name in by_name) for name, jobs in doing.items())
            doing = {name: jobs[0] for name, jobs in doing.items() if jobs}
            assert by_name.items() <= doing.items()
            assert Counter(doing.values()) == (wanted if present else Counter(by_name.values()))
            for name, job in earlier.items():
                if name in present and name not in by_name and doing.get(name) != job:
                    assert all(earlier.get(other) == job for other in doing if doing[other] == job)
            handovers += sum(job in earlier.values() and earlier.get(name) != job for name, job in doing.items())
            earlier = doing
        later = told(schedule, "clock.advanced", at=rng.randrange(30))
        assert stints(later) == [
            s._replace(start=max(s.start, later.now)) for s in stints(schedule) if s.end > later.now
        ]
        assert not any(own.gone or any(n.change for n in own.next) for own in reknit.dispatch_lists(later, schedule))
    assert handovers > 30


def test_a_member_has_a_line_for_each_stint_which_is_marked_like_any_other():
    people = {"Ann": {"unavailable": [down(40, 80)]}, "Ben": {"unavailable": [down(0, 40), down(80)]}}
    steps = [task("A", 100, "M1", 0, needs=[need("Team")], quantity=50)]
    before = plant(steps, machines=people | {"Team": {"members": ["Ann", "Ben"]}})
    assert lines(before, "Ann") == ([("A", 0, 40, "planned", None), ("A", 80, 100, "planned", None)], [])
    late = told(before, "activity.changed", at=0, activity="A", release=45)
    assert lines(late, "Ann", before) == ([("A", 80, 145, "planned", "changed")], [])
    assert lines(late, "Ben", before) == ([("A", 45, 80, "planned", "later")], [])
    assert lines(told(before, "activity.changed", at=0, activity="A", release=80), "Ben", before) == ([], ["A"])
    counted = told(before, "activity.progressed", at=20, activity="A", good=10)
    assert lines(counted, "Ann", before) == ([("A", 0, 40, "running", None), ("A", 80, 100, "planned", None)], [])
    [line] = reknit.dispatch_lists(counted, resource="Ben")[0].next
    assert (line.state, line.others, line.quantity, line.good) == ("planned", ["M1"], 50, 10)
    early = told(counted, "activity.progressed", at=35, activity="A", needs=["Ben"])
    assert lines(early, "Ben", counted) == ([("A", 35, 80, "running", None)], [])
    assert lines(early, "Ann", counted) == ([("A", 80, 100, "planned", None)], [])


@pytest.mark.parametrize(("wanted", "team"), [("Ann Ben", {}), ("Team", {"Team": {"members": ["Ann", "Ben"]}})])
def test_after_a_handover_the_run_is_on_the_new_operators_list_only(wanted, team):
    planned = plant([task("A", 100, "M1", 0, needs=[need(wanted)])], machines={"Ann": {}, "Ben": {}} | team)
    before = told(planned, "activity.started", at=0, activity="A", needs=["Ann"])
    handed = told(before, "activity.progressed", at=30, activity="A", needs=["Ben"])
    repeated = told(handed, "activity.progressed", at=50, activity="A", needs=["Ben"])
    for schedule in (handed, repeated):
        assert lines(schedule, "Ben", before) == ([("A", 30, 100, "running", "new")], [])
        assert lines(schedule, "Ann", before) == ([], ["A"])
        assert all(lines(schedule, name) == ([("A", 0, 100, "running", None)], []) for name in ("M1", *team))


def test_an_unknown_resource_and_another_origin_are_refused():
    schedule = plant([task("A", 10, "M1", 0)])
    with pytest.raises(reknit.InputError, match="resource: unknown 'M9'; there are M1"):
        reknit.dispatch_lists(schedule, resource="M9")
    with pytest.raises(reknit.InputError, match="since: the two schedules differ in `origin`"):
        reknit.dispatch_lists(schedule, plant([task("A", 10, "M1", 0)], origin="2026-03-02T06:00:00Z"))


def test_the_tables_have_local_times_and_no_formulas(tmp_path):
    about = {"origin": "2026-03-02T05:00:00Z", "time_zone": "Europe/Prague"}
    before = plant([task("=1+1", 10, "M1 M2", 0)], **about)
    after = reknit.recover(before, breakdown("M1", 0)).schedule
    for name in ("lists.csv", "lists.xlsx"):
        reknit.export(after, tmp_path / name, dispatch=reknit.dispatch_lists(after, before))
    gone, new = csv.DictReader((tmp_path / "lists.csv").read_text("utf-8-sig").splitlines())
    assert [gone[key] for key in ("resource", "position", "activity", "change", "now on")] == [
        "M1",
        "",
        "'=1+1",
        "moved away",
        "M2",
    ]
    assert [new[key] for key in ("resource", "position", "start", "change", "was on")] == [
        "M2",
        "1",
        "2026-03-02 06:00:00+01:00",
        "new",
        "M1",
    ]
    row = openpyxl.load_workbook(tmp_path / "lists.xlsx").active[3]
    assert (row[2].value, row[2].data_type, row[4].value) == ("=1+1", "s", datetime(2026, 3, 2, 6))


@pytest.mark.parametrize("name", [None, "Housing"])
def test_the_tables_end_with_names_only_in_a_plant_that_has_some(tmp_path, name):
    before = plant([task("A", 10, "M1 M2", 0) | {"name": name}])
    outcome, path = reknit.recover(before, breakdown("M1", 0)), tmp_path / "table.csv"
    for lists, usual in ((None, "cause"), (reknit.dispatch_lists(outcome.schedule, before), "now at")):
        reknit.export(outcome, path, dispatch=lists)
        header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
        assert (header[-1], {row[-1] == "Housing" for row in rows}) == ("name" if name else usual, {bool(name)})


def test_the_tables_have_the_pieces_of_a_plant_that_counts_them(tmp_path):
    schedule = told(plant([task("A", 10, "M1", 0, quantity=5)]), "activity.progressed", at=4, activity="A", good=2)
    reknit.export(schedule, path := tmp_path / "lists.csv", dispatch=reknit.dispatch_lists(schedule))
    [row] = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert (row["quantity"], row["good"]) == ("5", "2")
