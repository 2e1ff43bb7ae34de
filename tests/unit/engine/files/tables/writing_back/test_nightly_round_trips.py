"""An ERP takes the written-back table every night, and exports it again. It has no news, so no work may change."""

import csv
import io
import random
from datetime import UTC, datetime, timedelta

import pytest

import reknit
from reknit._model.quantities import step_of
from tests.support.builders import lag, task

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MONDAY = datetime(2026, 5, 4, 6, tzinfo=UTC)
NAMING = [["Operation id", "Step"], ["Step"], ["Step", "Predecessors"], []]
LENGTHS = [["Duration (min)"], [], ["Setup (min)", "Cycle time (min)"]]
SHIFTS = "Days,Start,End\nMon-Sun,06:00,{}\n"


def as_text(rows):
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def work_in(schedule):
    sizes = {a.id: (a.quantity, a.duration, a.fixed, a.interruptible) for a in schedule.activities}
    return sizes, {(link.predecessor, link.successor) for link in schedule.constraints}


def start_of(activity):
    return activity.start is None, activity.start


class RoundTrip:
    """Work is resized only while the ERP has no size that is yet to be synced, since that one would count as news."""

    def __init__(self, erp, seed):
        self.erp, self.rng = erp, (rng := random.Random(seed))
        self.mode, self.shifts = rng.choice(["all", "all", "existing"]), SHIFTS.format("14:00")
        self.may_resize, self.takes_quantities = True, self.mode == "all" or rng.random() < 0.5
        columns = ["Order", *rng.choice(NAMING), "Machine", "Quantity", *rng.choice(LENGTHS), "Start", "End"]
        self.rows = [{key: row[key] for key in (*columns, "Interruptible")} for row in self._planned_rows()]
        erp.put(as_text(self.rows), shifts=self.shifts)
        erp.schedule = erp.schedule.model_copy(update={"tracking": "reported"})

    def _planned_rows(self):
        """Each order has a day to itself, and may visit a machine twice."""
        for day, order in enumerate("ABCD"):
            start, pieces = MONDAY + timedelta(days=day), self.rng.choice([20, 30, 40])
            for step, cycle in enumerate(self.rng.sample([1, 2, 3, 4], 3), 1):
                end = start + timedelta(minutes=(minutes := 10 + cycle * pieces))
                yield {
                    **{"Order": order, "Operation id": f"op-{order}{step}00", "Step": 10 * step, "Quantity": pieces},
                    **{"Machine": self.rng.choice(["Saw", "Mill", "Drill"]), "Duration (min)": minutes},
                    **{"Setup (min)": 10, "Cycle time (min)": cycle, "Interruptible": "yes" if day % 2 else "no"},
                    "Predecessors": 10 * (step - 1) or "",
                    **{"Start": f"{start:%Y-%m-%d %H:%M}", "End": f"{end:%Y-%m-%d %H:%M}"},
                }
                start = end

    def the_floor_works(self):
        """The next activity runs. It may stop early, or make too few."""
        rng, erp = self.rng, self.erp
        run = min((a for a in erp.schedule.activities if a.state is None), key=start_of, default=None)
        if run is None or run.start is None:
            return
        erp.happen("activity.started", activity=run.id, at=run.start)
        roll, good = rng.random(), rng.randint(1, max(1, run.quantity - 1))
        if roll < 0.4 and run.quantity > 1:
            erp.happen("activity.stopped", activity=run.id, at=run.start + 1, good=good)
        else:
            good, shortfall = good if roll < 0.7 and self.may_resize else run.quantity, rng.choice(["accept", "remake"])
            erp.happen("activity.finished", activity=run.id, at=run.end, good=good, on_shortfall=shortfall)

    def the_plan_is_upset(self):
        rng, erp, now = self.rng, self.erp, self.erp.schedule.now
        if not (waiting := [a for a in erp.schedule.activities if a.state is None]):
            return
        own, roll = rng.choice(waiting), rng.uniform(0 if self.may_resize else 0.45, 1)
        if roll < 0.3:
            erp.happen("activity.delayed", activity=own.id, at=now, extra=rng.choice([7, 20, 40]))
        elif roll < 0.45:
            erp.happen("activity.changed", activity=own.id, at=now, quantity=own.quantity + 10)
        elif roll < 0.7:
            is_open = rng.random() < 0.5 and "Cycle time (min)" not in self.rows[0]  # a parked row would lose a delay
            until = None if is_open else own.start + 200 if own.start else now + 200
            erp.happen("machine.breakdown", resource=own.resources[0], at=now, until=until)
        elif roll < 0.78:
            self._an_order_arrives(f"N{len(erp.schedule.orders)}")
        elif roll < 0.9:
            erp.happen("machine.restored", resource=own.resources[0], at=now)
        else:
            self.shifts = SHIFTS.format(rng.choice(["12:00", "14:00", "22:00"]))

    def _an_order_arrives(self, name):
        common = {"order": name, "quantity": 5, "interruptible": self.rng.random() < 0.5}
        work = [task(f"{name}.10", 11, "Saw", **common), task(f"{name}.20", 13, "Mill", **common)]
        links, now = [lag(f"{name}.10", f"{name}.20")], self.erp.schedule.now
        if {"Saw", "Mill"} <= {resource.id for resource in self.erp.schedule.resources}:
            self.erp.happen("order.added", at=now, order={"id": name}, activities=work, constraints=links)

    def the_erp_takes_the_plan(self):
        path = self.erp.written(as_text(self.rows), shifts=self.shifts)
        reknit.export(self.erp.schedule, path, like=path, rows=self.mode)
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        if not self.takes_quantities:
            rows = [new | {"Quantity": old["Quantity"]} for new, old in zip(rows, self.rows, strict=True)]
        self.rows, self.may_resize = rows, False

    def the_erp_drops_what_is_done(self):
        """Without a row for a rest, it takes the step for open."""
        names = [row["id"] for row in self.erp.export(as_text(self.rows), shifts=self.shifts)["activities"]]
        still_open, rows = set(), {}
        for run in self.erp.schedule.activities:
            rows[step_of(run)] = run.id if run.id in names else rows.get(step_of(run))
            still_open |= {rows[step_of(run)]} if run.state != "done" else set()
        self.rows = [row for row, name in zip(self.rows, names, strict=True) if name in still_open] or self.rows

    def check_a_sync_changes_no_work(self):
        before = work_in(self.erp.schedule)
        self.erp.sync(as_text(self.rows), shifts=self.shifts)
        assert work_in(self.erp.schedule) == before, as_text(self.rows)
        assert reknit.check(self.erp.schedule) == []
        self.may_resize = True


@pytest.mark.parametrize("seed", range(16))
def test_what_was_written_back_is_no_news(erp, seed):
    trip = RoundTrip(erp, seed)
    for _ in range(4):
        for _ in range(trip.rng.randint(1, 2)):
            trip.the_floor_works()
            trip.the_plan_is_upset()
        if trip.rng.random() < 0.5:
            trip.the_erp_drops_what_is_done()
        trip.check_a_sync_changes_no_work()
        trip.the_erp_takes_the_plan()
        if trip.rng.random() < 0.5:
            trip.check_a_sync_changes_no_work()
