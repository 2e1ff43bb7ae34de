"""Any chain of events keeps a feasible schedule, and started work stays put."""

import random

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import reknit
from tests.support import oracle
from tests.support.builders import ALGORITHMS, OBJECTIVES
from tests.support.random_plants import random_event, random_plant

pytestmark = pytest.mark.thorough

SEEDS = st.integers(0, 2**32)


class RunningPlant(RuleBasedStateMachine):
    @initialize(seed=SEEDS, size=st.integers(1, 14))
    def open_the_plant(self, seed, size):
        self.rng = random.Random(seed)
        self.schedule = reknit.Schedule.model_validate(random_plant(self.rng, size))

    @rule(
        algorithm=st.sampled_from(ALGORITHMS),
        objective=st.sampled_from(OBJECTIVES),
        frozen_window=st.sampled_from([0, 0, 6]),
        never_earlier=st.booleans(),
    )
    def something_happens(self, **options):
        event = reknit.Event.model_validate(random_event(self.rng, self.schedule))
        try:
            outcome = reknit.recover(self.schedule, event, iterations=200, **options)
        except reknit.InputError as error:
            if "would displace the pinned" in str(error):
                return
            raise
        before, after = self.schedule, outcome.schedule
        changed = {change.activity: change for change in outcome.changes}
        for activity in (a for a in before.activities if a.id in changed and a.id not in outcome.reworked):
            if activity.start is not None and activity.start < after.now:
                assert self.may_restart(activity, event)
            elif activity.pinned and activity.start is not None:
                assert changed[activity.id].after is None
        assert all(change.after.start >= after.now for change in outcome.changes if change.after)
        assert changed == {change.activity: change for change in reknit.changes(before, after)}
        assert outcome.distance == reknit.distance(before, after)
        assert sorted(n for g in outcome.parked for n in g.activities) == sorted(
            a.id for a in after.activities if a.start is None
        )
        self.schedule = reknit.Schedule.model_validate_json(after.model_dump_json())

    def may_restart(self, activity, event):
        """Only a breakdown or an overrun takes back started work, and none that was over before it."""
        data = event.data
        if event.type == "reknit.activity.delayed":
            late = next(a for a in self.schedule.activities if a.id == data["activity"])
            return late.end is not None and (activity is late or activity.start >= late.end)
        since = data.get("start", data["at"])
        return event.type == "reknit.machine.breakdown" and (
            activity.start >= since or (activity.resource == data["resource"] and activity.end > since)
        )

    @invariant()
    def the_schedule_is_feasible(self):
        assert oracle.faults(self.schedule.model_dump()) == []


TestRunningPlant = RunningPlant.TestCase
TestRunningPlant.settings = settings(
    max_examples=120, stateful_step_count=20, derandomize=True, deadline=None, database=None
)
