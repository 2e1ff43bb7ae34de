import json

import pytest

import reknit
from tests.support.builders import breakdown, cloud_event, document, down, event, lag, plant, task
from tests.support.refusals import refusal

ORIGIN = "2026-03-02T06:00:00+01:00"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (document([task("A", 5, "M1"), task("A", 5, "M1")]), "activities[1].id: duplicate id 'A'"),
        (document([task("A", -5, "M1")]), "activities[0].duration: Input should be greater than or equal to 0"),
        (document([task("A", True, "M1")]), "activities[0].duration: should be a number"),
        (document([task("A", 10**13, "M1")]), "activities[0].duration: Input should be less than or equal to"),
        (document([task("A", 5, "M1", order="O9")]), "activities[0].order: unknown order 'O9'"),
        (document([task("A", 5, "M1", durations={"M9": 1})]), "activities[0].durations: unknown resource 'M9'"),
        (document([task("A", 5, "M1")], [lag("A", "Z")]), "constraints[0].successor: unknown activity 'Z'"),
        (document([task("A", 5, "M1")], [lag("A", "A")]), "constraints[0]: 'A' cannot be its own predecessor"),
        (document([task("A", 5, "M1", 0, end=6)]), "activities[0].end: 'A' ends at 5, not at 6"),
        (document([task("A", 5, "M1", resource="M1")]), "needs both `start` and `resource`"),
        (document([task("A", 5, "M1", pined=True)]), "activities[0]: unknown key 'pined' (did you mean 'pinned'?)"),
        (document([task("A", 5, "M1", ORIGIN)]), "activities[0].start: a timestamp needs a schedule with an `origin`"),
        (document([task("A", 5, "M1", "2026-03-02T06:00")], origin=ORIGIN), "has no UTC offset"),
        (document([task("A", 5, "M1", "2026-03-02T05:00:30Z")], origin=ORIGIN), "not a whole number of minutes"),
        (document([], machines={"M1": {"unavailable": [down(5, 4)]}}), "unavailable[0]: end 4 is before start 5"),
        (document([], machines={"M1": {"calendar": "days"}}), "resources[0].calendar: unknown calendar 'days'"),
        (document([], format=9), "format: this release reads formats 1 to 8, not 9"),
    ],
)
def test_a_faulty_schedule_is_refused_with_the_place_and_the_cause(data, message):
    assert message in refusal(reknit.Schedule, data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (cloud_event("machine.breakdown", at=1), "data.resource: Field required"),
        (cloud_event("machine.breakdown", resource="M1", at=1, untill=5), "did you mean 'until'?"),
        (cloud_event("machine.exploded", at=1), "type: Input should be 'reknit.machine.breakdown'"),
        (cloud_event("activity.delayed", activity="A", at=1, extra=-1), "data.extra: Input should be greater"),
        (cloud_event("machine.restored", resource="M1", at="noon"), "data.at: 'noon' is not an RFC 3339 timestamp"),
    ],
)
def test_a_faulty_event_is_refused_with_the_field_and_the_cause(data, message):
    assert message in refusal(reknit.Event, data)


def test_an_event_keeps_its_extension_attributes():
    sent = cloud_event("machine.restored", resource="M1", at=1) | {"traceparent": "00-ab", "time": ORIGIN}
    assert json.loads(reknit.Event.model_validate(sent).model_dump_json()) == sent


def test_null_is_the_default_except_for_a_minimum_lag():
    schedule = plant(
        [task("A", 5, "M1", durations=None), task("B", 5, "M1")], [lag("A", "B", type=None, min=None)], orders=None
    )
    assert (schedule.constraints[0].type, schedule.constraints[0].min, schedule.orders) == ("end_to_start", None, [])


def test_timestamps_become_integers_rounded_to_the_safe_side():
    schedule = plant(
        [task("A", 5, "M1", "2026-03-02T05:30:00Z", order="O")],
        machines={"M1": {"unavailable": [down("2026-03-02T08:00:30+01:00", "2026-03-02T08:10:30+01:00")]}},
        orders=[{"id": "O", "release": "2026-03-02T06:00:01+01:00", "deadline": "2026-03-02T07:00:59+01:00"}],
        origin=ORIGIN,
        now="2026-03-02T06:10:00+01:00",
    )
    window, order = schedule.resources[0].unavailable[0], schedule.orders[0]
    assert (schedule.now, schedule.activities[0].start, schedule.activities[0].end) == (10, 30, 35)
    assert (window.start, window.end, order.release, order.deadline) == (120, 131, 1, 60)


def test_an_event_reads_timestamps_by_the_schedules_clock():
    schedule = plant([task("A", 1, "M1", 2)], origin=ORIGIN, time_unit="hour")
    outcome = reknit.recover(schedule, breakdown("M1", "2026-03-02T06:00:00Z", until="2026-03-02T09:30:00Z"))
    assert (outcome.schedule.now, outcome.schedule.activities[0].start) == (1, 5)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (breakdown("M9", 0), "data.resource: unknown resource 'M9'"),
        (breakdown("M1", 9, until=3), "data.until: 3 is before the downtime starts, at 9"),
        (breakdown("M1", ORIGIN), "data.at: a timestamp needs a schedule with an `origin`"),
        (breakdown("M1", 0, subject="other"), "subject: the event is for schedule 'other', not 'plant'"),
        (event("order.cancelled", at=0, order="O9"), "data.order: unknown order 'O9'"),
        (event("activity.delayed", at=0, activity="Z", extra=1), "data.activity: unknown activity 'Z'"),
        (event("activity.delayed", at=0, activity="A", extra=10**12), "data.extra: 'A' would last beyond"),
        (event("order.hot", at=0, order={"id": "H"}, activities=[task("A", 1, "M1")]), "duplicate id 'A'"),
        (event("order.hot", at=0, order={"id": "H"}, activities=[task("N", 1, "M9")]), "unknown resource 'M9'"),
        (event("order.hot", at=0, order={"id": "H"}, activities=[task("N", 1, "M1", 4)]), "have no place yet"),
    ],
)
def test_an_event_that_does_not_apply_is_refused(bad, message):
    with pytest.raises(reknit.InputError) as caught:
        reknit.recover(plant([task("A", 5, "M1", 0)]), bad)
    assert message in str(caught.value)


def test_a_wrong_option_is_named():
    with pytest.raises(reknit.InputError, match="cutoff: Input should be greater than or equal to 0"):
        reknit.recover(plant([task("A", 5, "M1", 0)]), breakdown("M1", 0), cutoff=-1)


def test_times_at_the_limit_park_work_instead_of_overflowing():
    schedule = plant([task(f"A{i}", 10**12 // 4, "M1", i * 10**12 // 4) for i in range(4)])
    outcome = reknit.recover(schedule, breakdown("M1", 0, until=10**12 // 2))
    assert sum(len(group.activities) for group in outcome.parked) == 2
    assert reknit.check(reknit.Schedule.model_validate_json(outcome.schedule.model_dump_json())) == []


def test_resource_groups_are_equivalent_only_if_they_never_partly_overlap():
    equivalent = plant([task("A", 1, "M1 M2"), task("B", 1, "M2 M1"), task("C", 1, "M3")])
    assert equivalent.resource_groups() == [{"M1", "M2"}, {"M3"}]
    assert equivalent.has_equivalent_groups()
    assert not plant([task("A", 1, "M1 M2"), task("B", 1, "M2 M3")]).has_equivalent_groups()


def test_the_distances_are_the_sum_count_and_maximum_of_the_shifts():
    before = plant([task("A", 1, "M1", 10), task("B", 1, "M1 M2", 20), task("C", 1, "M1", 30), task("D", 1, "M1")])
    after = plant([task("A", 1, "M1", 7), task("B", 1, "M2 M1", 20), task("C", 1, "M1", 35), task("D", 1, "M1", 0)])
    expected = reknit.Distance(total_shift=8, moved=2, max_shift=5, reassigned=1, changed=3)
    assert reknit.distance(before, after) == expected
    assert reknit.changes(before, after)[-1] == reknit.Change("D", None, reknit.Placement(0, "M1"))
