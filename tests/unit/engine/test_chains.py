"""Any chain of events keeps a feasible schedule, started work stays put, and what the floor reported stays known."""

import math
import random
from collections import Counter

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import reknit
from reknit._explain import check
from tests.support import oracle
from tests.support.builders import ALGORITHMS, OBJECTIVES
from tests.support.random_events import is_fair_refusal, random_event
from tests.support.random_plants import random_plant

pytestmark = pytest.mark.thorough

SEEDS = st.integers(0, 2**32)
OF_A_RUN = tuple(f"reknit.activity.{kind}" for kind in ("started", "progressed", "stopped", "finished"))
GIVING_A_PLACE = (*OF_A_RUN, "reknit.activity.moved")
LENGTHENING = (*OF_A_RUN, "reknit.activity.delayed", "reknit.activity.changed")


class RunningPlant(RuleBasedStateMachine):
    @initialize(seed=SEEDS, size=st.integers(1, 14), tracking=st.sampled_from(["assumed", "reported"]))
    def open_the_plant(self, seed, size, tracking):
        self.rng, self.carries = random.Random(seed), seed % 2 == 0
        self.schedule = reknit.Schedule.model_validate(random_plant(self.rng, size) | {"tracking": tracking})

    @rule(
        algorithm=st.sampled_from(ALGORITHMS),
        objective=st.sampled_from(OBJECTIVES),
        frozen_window=st.sampled_from([0, 0, 6]),
        never_earlier=st.booleans(),
        on_broken_pin=st.sampled_from(["park", "move"]),
    )
    def something_happens(self, **options):
        event = reknit.Event.model_validate(random_event(self.rng, self.schedule))
        try:
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(check, "_LEAST_CARRIED", 0)
                outcome = reknit.recover(self.schedule, event, iterations=200, **options)
        except reknit.InputError as error:
            if is_fair_refusal(error):
                return
            raise
        before, after = self.schedule, outcome.schedule
        changed = {change.activity: change for change in outcome.changes}
        placed_by_the_event = event.data["activity"] if event.type in GIVING_A_PLACE else None
        ticked = {"now": after.now, "tracking": after.tracking}
        repinned = {edit.id for edit in outcome.edits if {"pinned", "needs"}.intersection(edit.fields)}
        for activity in (a for a in before.activities if a.id not in (*outcome.reworked, placed_by_the_event)):
            if activity.state:
                self.check_fact(activity, event, after)
            elif self.has_resumed(activity.id, after):
                assert oracle.homes(before.model_dump(), after.model_dump())
            elif activity.id in changed and oracle.has_started(ticked, activity.model_dump()):
                assert self.may_restart(activity, event)
            elif (
                activity.id in changed
                and activity.pinned
                and activity.start is not None
                and activity.id not in repinned
            ):
                self.check_pin(activity, changed[activity.id], event, after, options["on_broken_pin"])
        self.check_the_event_counts(event, outcome)
        self.check_pieces(event, after)
        in_the_past = [c.activity for c in outcome.changes if c.after and c.after.start < after.now]
        assert all(name == placed_by_the_event or self.has_resumed(name, after) for name in in_the_past)
        assert changed == {change.activity: change for change in reknit.changes(before, after)}
        assert outcome.distance == reknit.distance(before, after)
        assert sorted(n for g in outcome.parked for n in g.activities) == sorted(
            a.id for a in after.activities if a.start is None
        )
        self.schedule = reknit.Schedule.model_validate_json(after.model_dump_json())
        assert self.schedule == after
        self.schedule = after if self.carries else self.schedule

    def check_fact(self, activity, event, after):
        """Done work never changes. Running work keeps its place unless it can no longer finish there."""
        remaining = find(after, activity.id)
        if remaining is None or remaining.state is None:
            assert activity.state == "running"
            assert event.type == "reknit.machine.breakdown" or self.is_gone_for_good(activity, after)
        else:
            kept = {"start", "resource", "needs"} | ({"end", "state"} if activity.state == "done" else set())
            assert remaining.state == activity.state or is_splittable(activity, event.data)
            assert remaining.model_dump(include=kept) == activity.model_dump(include=kept)

    def check_pieces(self, event, after):
        """Each piece of a step is in one of its runs, or is known to be missing. Only a planner changes the sum."""
        was, now = pieces_by_step(self.schedule), pieces_by_step(after)
        cancelled = {a.id for a in after.activities for o in after.orders if o.id == a.order and o.cancelled}
        if "quantity" not in event.data and "export" not in event.data:
            assert all(now[step] == was[step] for step in was.keys() & now.keys() - cancelled)

    def has_resumed(self, name, after):
        was, now = find(self.schedule, name), find(after, name)
        run = was and was.progress and was.progress.interrupted
        return run and now and run.resumable and (now.start, now.resource) == (run.start, run.resource)

    def check_the_event_counts(self, event, outcome):
        data, activity = event.data, find(outcome.schedule, event.data.get("activity"))
        was = find(self.schedule, data.get("activity"))
        is_first_word = activity and not (was.state or was.progress) and activity.id not in outcome.reworked
        if event.type == "reknit.activity.moved" and activity:
            assert (activity.start, activity.pinned) == (data["start"], True)
        elif event.type in ("reknit.activity.finished", "reknit.activity.stopped") and is_first_word:
            assert (activity.state, activity.end) == ("done", data["at"])
        elif event.type == "reknit.activity.started" and is_first_word:
            is_recorded = (activity.state, activity.start) == ("running", data["at"])
            assert is_recorded or self.is_any_gone(outcome.schedule)

    def check_pin(self, activity, change, event, after, on_broken_pin):
        """A pin stays while what it fixes does. A wish never costs one, though the time that has passed may."""
        remaining = find(after, activity.id)
        if remaining is None or (event.data.get("activity") == activity.id and "pinned" in event.data):
            return
        fixed = {"time": "start", "resource": "resource"}.get(activity.pinned)
        if fixed and getattr(remaining, fixed) == getattr(activity, fixed):
            assert remaining.pinned == activity.pinned
            return
        assert not remaining.pinned
        is_overdue = activity.start < after.now and fixed != "resource"
        assert change.after is None or on_broken_pin == "move" or is_overdue
        if event.type in ("reknit.order.hot", "reknit.activity.moved"):
            assert after.tracking == "reported" or any(a.state == "running" for a in after.activities)

    def may_restart(self, activity, event):
        """Only a whole breakdown or an overrun takes back started work, and none that was over before it."""
        data = event.data
        forecasts = [down.end for r in self.schedule.resources for down in r.unavailable if down.forecast]
        if any(end <= min(activity.start, data["at"]) for end in forecasts):
            return True
        if event.type == "reknit.plant.synced":  # only behind work that it makes longer
            return any(a.end is not None and a.start < a.end <= activity.start for a in self.schedule.activities)
        if event.type in LENGTHENING:
            late = find(self.schedule, data["activity"])
            is_cut_or_handed_over = late.state == "running" or event.type in OF_A_RUN[1:]
            return (
                activity is late
                or is_cut_or_handed_over
                or activity.start >= (data["at"] if late.end is None else late.end)
            )
        if event.type != "reknit.machine.breakdown":
            return False
        broken = next(r for r in self.schedule.resources if r.id == data["resource"]).model_dump()
        if data.get("units", math.inf) < oracle.capacity(broken):
            return False
        since, run = data.get("start", data["at"]), activity.model_dump()
        held = oracle.holds(run, oracle.crew_of(run), activity.start, activity.end)
        hit = {r.id for r in self.schedule.resources if broken["id"] in (r.id, *r.members)}
        is_split = any(
            a.start is not None and a.start < since for a in self.schedule.activities if is_splittable(a, data)
        )
        return is_split or activity.start >= since or any(hold.resource in hit and hold.end > since for hold in held)

    def is_gone_for_good(self, activity, schedule):
        held = oracle.crew_of(activity.model_dump())
        return any(down.end is None for r in schedule.resources if r.id in held for down in r.unavailable)

    def is_any_gone(self, schedule):
        return any(down.end is None for resource in schedule.resources for down in resource.unavailable)

    @invariant()
    def the_schedule_is_feasible(self):
        assert oracle.faults(self.schedule.model_dump()) == []


def is_splittable(activity, data):
    return data.get("running") == "split" or bool(activity.progress and activity.progress.good)


def pieces_by_step(schedule):
    pieces = Counter()
    for activity in schedule.activities:
        progress = activity.progress or reknit.Progress()
        pieces[progress.rest_of or activity.id] += 0 if progress.remade else (activity.quantity or 0) + progress.missing
    return pieces


def find(schedule, name):
    return next((activity for activity in schedule.activities if activity.id == name), None)


TestRunningPlant = RunningPlant.TestCase
TestRunningPlant.settings = settings(
    max_examples=120, stateful_step_count=20, derandomize=True, deadline=None, database=None
)
