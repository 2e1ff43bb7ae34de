"""An ERP and a floor go their own ways. Each sync is held against a merge that keeps the whole export before."""

import random
from collections import Counter

import pytest

import reknit
from tests.support import oracle
from tests.support.builders import ALGORITHMS, OBJECTIVES, cloud_event
from tests.support.random_events import is_fair_refusal, random_event, random_tracking
from tests.support.random_exports import edited, export_of, only_of
from tests.support.random_plants import random_plant
from tests.unit.engine.test_chains import pieces_by_step

SIZE = {"quantity", "duration", "durations", "fixed"}
DEFAULTS = {"hot": False, "held": False, "needs": [], "units": 1, "fixed": 0, "release": None}
DEFAULTS |= {"cancelled": False, "priority": 1}


def by_id(parts):
    return {part["id"]: part for part in parts}


def plain(schedule):
    return schedule.model_dump(mode="json", exclude={"baseline", "format"})


class Plant:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.schedule = reknit.Schedule.model_validate(random_plant(rng, rng.randint(1, 12)) | random_tracking(rng))
        self.export, self.seen, self.has_run = export_of(self.schedule), Counter(), set()
        self.options = {"algorithm": rng.choice(ALGORITHMS), "objective": rng.choice(OBJECTIVES), "iterations": 50}

    def after(self, event):
        outcome = reknit.recover(self.schedule, event, **self.options)
        assert oracle.faults(outcome.schedule.model_dump()) == []
        assert reknit.Schedule.model_validate_json(outcome.schedule.model_dump_json()) == outcome.schedule
        assert {c.activity: c for c in outcome.changes} == {
            c.activity: c for c in reknit.changes(self.schedule, outcome.schedule)
        }
        return outcome

    def synced(self, export, at, **more):
        return self.after(cloud_event("plant.synced", at=at, export=export, **more))

    def something_happens(self):
        try:
            self.schedule = self.after(random_event(self.rng, self.schedule, syncs=False)).schedule
        except reknit.InputError as error:
            if not is_fair_refusal(error):
                raise
        if self.rng.random() < 0.05:
            self.schedule = reknit.archive(self.schedule, self.schedule.now)

    def check_it_changes_nothing(self, export, is_later=False, **more):
        """Time passes, and parked work is tried again, as after any event."""
        at = self.schedule.now + self.rng.choice([0, 2])
        outcome = self.synced(export, at, **more)
        if outcome.edits and all({"needs", "units", "family"} >= set(edit.fields) > set() for edit in outcome.edits):
            assert is_later  # work that ran when those changed has had to begin again
            return
        assert outcome.edits == []
        assert plain(outcome.schedule) == plain(self.after(cloud_event("clock.advanced", at=at)).schedule)

    def night_falls(self):
        at, before, last = self.schedule.now + self.rng.randint(0, 3), self.schedule, self.export
        self.check_it_changes_nothing(last, is_later=True)
        self.check_it_changes_nothing(before.model_dump(mode="json"))
        self.export = edited(self.rng, last, at)
        outcome = self.synced(self.export, at, force=True)
        self.schedule = outcome.schedule
        was, now = plain(before) | {"now": at}, plain(outcome.schedule)
        self.has_run |= {a["id"] for a in was["activities"] if oracle.has_started(was, a)}
        self.check_facts(was, now)
        self.check_data(last, was, now, "orders")
        self.check_data(last, was, now, "activities")
        self.check_presence(last, was, now)
        self.check_pieces(last, before)
        self.check_it_changes_nothing(self.export)
        some = {order["id"] for order in self.export["orders"] if self.rng.random() < 0.5}
        self.check_it_changes_nothing(only_of(self.export, some), partial=True)
        self.seen.update((edit.kind, edit.action) for edit in outcome.edits)
        self.seen.update(disagreement.kept for disagreement in outcome.disagreements)

    def check_facts(self, was, now):
        stops = [
            [(r["id"], w["start"]) for r in s["resources"] for w in r["unavailable"] if w["reason"] == "breakdown"]
            for s in (was, now)
        ]
        assert stops[0] == stops[1]
        for old in was["activities"]:
            is_over = (
                oracle.has_started(was, old)
                and old["end"] <= min(was["now"], now["now"])
                and old.get("state") != "running"
            )
            if old.get("state") or (
                is_over and not any(w.get("forecast") for r in was["resources"] for w in r["unavailable"])
            ):
                new = by_id(now["activities"])[old["id"]]
                assert (new["start"], oracle.crew_of(new)) == (old["start"], oracle.crew_of(old))
                assert new["end"] == old["end"] or not is_over
        for old, new in zip(was["resources"], now["resources"], strict=False):
            if not any(w.get("forecast") for w in old["unavailable"]) and old.get("capacity") == new.get("capacity"):
                assert all(oracle.is_down(old, tick) == oracle.is_down(new, tick) for tick in range(was["now"]))

    def check_data(self, last, was, now, kind):
        """The export's value counts where it has changed, and else the floor's, a pin too while it keeps its place."""
        base, ours, result = (by_id(own[kind]) for own in (last, was, now))
        for row in (row for row in self.export[kind] if all(row["id"] in own for own in (base, ours, result))):
            said, old, new = (DEFAULTS | own[row["id"]] for own in (base, ours, result))
            if kind == "activities" and (oracle.has_started(was, old) or oracle.has_started(now, new)):
                continue
            is_resized = old.get("quantity") != said.get("quantity") or row.get("quantity") != said.get("quantity")
            for field in row.keys() - {
                "needs",
                *(["units", "family"] if row["id"] in self.has_run else []),
                *(SIZE if is_resized else ["fixed"]),
            }:
                expected = old.get(field) if row[field] == said.get(field) else row[field]
                if field == "pinned" and (
                    old["start"] is None or oracle.crew_of(new) != oracle.crew_of(old) or new["start"] != old["start"]
                ):
                    continue
                assert new.get(field) == expected or (field == "pinned" and was.get("stopgaps")), (row["id"], field)

    def check_presence(self, last, was, now):
        base, listed, result = (by_id(own["activities"]) for own in (last, self.export, now))
        cancelled = {order["id"] for order in now["orders"] if order["cancelled"]}
        routed = {row["order"] for row in listed.values()}
        for activity in was["activities"]:
            step = activity.get("progress", {}).get("rest_of", activity["id"])
            if not oracle.has_started(was, activity):
                is_a_remake = activity.get("progress", {}).get("remade") and activity["order"] in routed
                is_gone = (step in base and step not in listed and not is_a_remake) or activity["order"] in cancelled
                assert (activity["id"] not in result) == is_gone
        assert all(
            name in result or row["order"] in cancelled or row["order"] not in by_id(now["orders"])
            for name, row in listed.items()
            if name not in base
        )

    def check_pieces(self, last, before):
        """An open step has as many pieces as the export now asks for, or else as many as it had."""
        was, now, base = pieces_by_step(before), pieces_by_step(self.schedule), by_id(last["activities"])
        closed = {o.id for own in (before, self.schedule) for o in own.orders if o.cancelled}
        for row in self.export["activities"]:
            step = row["id"]
            if (
                step in base
                and step in was
                and row["order"] not in closed
                and row.get("quantity") == base[step].get("quantity")
            ):
                assert now[step] == was[step]


@pytest.mark.parametrize("seeds", [range(0, 40), range(40, 80)])
def test_only_the_changes_of_an_export_count_and_nothing_of_the_floor_is_lost(seeds):
    seen = Counter()
    for seed in seeds:
        plant = Plant(seed)
        for _ in range(4):
            for _ in range(plant.rng.randint(0, 5)):
                plant.something_happens()
            plant.night_falls()
        seen += plant.seen
    actions = {(kind, action) for kind in ("order", "activity", "constraint") for action in ("changed", "removed")}
    assert actions | {("activity", "added"), ("resource", "changed"), "floor", "export"} <= seen.keys()
