"""Living through a week: the floor does the work, Reknit hears of it, and the costs are added up."""

from collections.abc import Callable
from typing import Any

import reknit
from benchmarks.weeks import News, Week

Repair = Callable[..., reknit.Outcome]

_LONG_OVERRUN = 1.4


class Office:
    """Repairs the schedule after each piece of news, and keeps the events and the accounts."""

    def __init__(self, week: Week, tracking: str, repair: Repair, options: dict[str, Any]) -> None:
        self.repair = repair
        self.schedule = reknit.Schedule.model_validate(week.document | {"tracking": tracking})
        durations = [activity.duration for activity in self.schedule.activities]
        self.options = {"change_cost": sum(durations) // len(durations)} | options
        self.events: list[dict[str, Any]] = []
        self.disturbance, self.seconds = 0, 0.0

    def hear(self, news: News) -> None:
        envelope = {"specversion": "1.0", "id": str(len(self.events)), "source": "floor", "subject": self.schedule.id}
        self.events.append(envelope | {"type": f"reknit.{news.kind}", "data": {"at": news.at, **news.data}})
        outcome = self.repair(self.schedule, reknit.Event.model_validate(self.events[-1]), **self.options)
        self.schedule, self.seconds = outcome.schedule, self.seconds + outcome.elapsed_ms / 1000
        # What the floor says of its own work surprises no one there.
        reported = news.data["activity"] if news.kind in ("activity.started", "activity.finished") else None
        for change in outcome.changes:
            if change.before and change.after and change.activity != reported:
                self.disturbance += self.options["change_cost"] + abs(change.after.start - change.before.start)

    def tardiness(self) -> float:
        ends: dict[str | None, int] = {}
        for activity in self.schedule.activities:
            ends[activity.order] = max(ends.get(activity.order, 0), activity.end)
        return sum(o.priority * max(0, ends[o.id] - o.due) for o in self.schedule.orders if not o.cancelled)


def play(week: Week, tracking: str, repair: Repair = reknit.recover, **options: Any) -> Office:
    office = Office(week, tracking, repair, options)
    if tracking == "reported":
        _ReportingFloor(week, office).work()
    else:
        _keep_to_the_plan(week, office)
    return office


def _keep_to_the_plan(week: Week, office: Office) -> None:
    """The floor tells only of disruptions, and of a long overrun once the planned end has come."""
    waiting, told = list(week.news), set()
    while True:
        overruns = [
            News(a.end, "activity.delayed", {"activity": a.id, "extra": week.true_length[a.id] - a.duration})
            for a in office.schedule.activities
            if a.end is not None and a.id not in told and week.true_length[a.id] > _LONG_OVERRUN * a.duration
        ]
        news = min([*waiting[:1], *overruns], key=lambda item: item.at, default=None)
        if news is None:
            return
        if news.kind == "activity.delayed":
            told.add(news.data["activity"])
        else:
            waiting.pop(0)
        office.hear(news)


class _ReportingFloor:
    """A free machine takes its next activity at the planned time, or as soon after as it can."""

    def __init__(self, week: Week, office: Office) -> None:
        self.week, self.office, self.now = week, office, 0
        self.finishes: dict[str, News] = {}
        self.back_at: dict[str, int] = {}

    def work(self) -> None:
        waiting = list(self.week.news)
        while upcoming := [*self.finishes.values(), *waiting[:1], *self._possible_starts()]:
            news = min(upcoming, key=lambda item: item.at)
            self.now, machine = news.at, news.data.get("resource")
            if news.kind == "activity.finished":
                self.finishes = {name: finish for name, finish in self.finishes.items() if finish is not news}
            elif news.kind == "activity.started":
                name = news.data["activity"]
                end = self.now + self.week.true_length[name]
                self.finishes[machine] = News(end, "activity.finished", {"activity": name})
            else:
                waiting.pop(0)
                if news.kind == "machine.breakdown" and (machine, news.at) in self.week.back_at:
                    self.back_at[machine] = self.week.back_at[machine, news.at]
                    self.finishes.pop(machine, None)
            self.office.hear(news)

    def _possible_starts(self) -> list[News]:
        next_on: dict[str, reknit.Activity] = {}
        next_of: dict[str, reknit.Activity] = {}
        to_do = (a for a in self.office.schedule.activities if a.state != "done" and a.start is not None)
        for activity in sorted(to_do, key=_turn):
            next_on.setdefault(activity.resource, activity)
            next_of.setdefault(activity.order, activity)
        return [
            News(
                max(self.now, activity.start, self.back_at.get(machine, 0)),
                "activity.started",
                {"activity": activity.id, "resource": machine},
            )
            for machine, activity in next_on.items()
            if activity.state is None and next_of[activity.order] is activity
        ]


def _turn(activity: reknit.Activity) -> int:
    return activity.start
