"""What an event did besides moving work: to downtime, pieces, routes and soft limits. Each gives a line a case."""

from collections.abc import Iterable, Mapping
from typing import Any

import reknit
from reknit._internal import as_id, changed_routes, plain_time, step_of
from reknit_worker._render.text import count, lasting

Dumped = Mapping[str, Any]


def corrections(listed: Iterable[Dumped], schedule: reknit.Schedule | None) -> list[str]:
    def extent(down: Dumped) -> str:
        end = "further notice" if down["end"] is None else plain_time(schedule, down["end"])
        part = f" for {count(down['units'], 'unit')}" if down.get("units") else ""
        return f"until {end}{' (a forecast)' if down.get('forecast') else ''}{part}"

    lines = []
    for correction in listed:
        before, after = correction["before"], correction["after"]
        subject = f"The downtime of {correction['resource']} from {plain_time(schedule, before['start'])}"
        if after is None:
            lines.append(f"{subject} {extent(before)} is called off.")
        elif schedule and after["end"] is not None and after["end"] <= schedule.now:
            lines.append(f"{subject} ended at {plain_time(schedule, after['end'])}. It was to last {extent(before)}.")
        elif extent(after) == extent(before):
            lines.append(f"{subject} {extent(before)} has a new note.")
        else:
            lines.append(f"{subject} is replaced: it lasts {extent(after)}, and no longer {extent(before)}.")
    return lines


def forecasts(schedule: reknit.Schedule) -> list[str]:
    """Any event may put a forecast off, and the plan rests on it. So each outcome repeats them."""
    return [
        f"{count(down.units, 'unit') + ' of ' if down.units else ''}{resource.id}:"
        f" down from {plain_time(schedule, down.start)}, and forecast to be back at {plain_time(schedule, down.end)}."
        for resource in schedule.resources
        for down in resource.unavailable
        if down.forecast and down.end is not None
    ]


def expected_end(schedule: reknit.Schedule, event: reknit.Event) -> list[str]:
    name = as_id(event.data["activity"]) if event.type == "reknit.activity.progressed" else None
    return [
        f"{run.id} is forecast to end at {plain_time(schedule, run.end)}."
        for run in schedule.activities
        if run.id == name and run.state == "running" and run.end is not None
    ]


def pieces(before: reknit.Schedule, after: reknit.Schedule) -> list[str]:
    """Tell of the rests and remakes that were added, and of open work whose quantity has changed."""
    quantities, lines = {activity.id: activity.quantity for activity in before.activities}, []
    for activity in after.activities:
        quantity, step, old = activity.quantity, step_of(activity), quantities.get(activity.id)
        if activity.id not in quantities and step != activity.id:
            size = lasting(after, activity.duration) if quantity is None else count(quantity, "piece")
            role = "a remake" if activity.progress and activity.progress.remade else "the rest"
            lines.append(f"Added {activity.id}, {role} of {step}: {size}.")
        elif quantity is not None and old not in (None, quantity) and activity.state != "done":
            lines.append(f"{activity.id} now makes {count(quantity, 'piece')}, not {old:,}.")
    return lines


def routes(before: reknit.Schedule, after: reknit.Schedule) -> list[str]:
    return [
        f"{choice.id} takes the route {choice.chosen}."
        if old is None
        else f"{choice.id} now takes the route {choice.chosen}, and no longer {old}."
        for choice, old in changed_routes(before, after)
    ]


def breaches(listed: Iterable[Dumped], schedule: reknit.Schedule | None) -> list[str]:
    lines = []
    for breach in listed:
        excess, cost = lasting(schedule, breach["excess"]), f"{breach['cost']:,.2f}".removesuffix(".00")
        if breach.get("order") is not None:
            what = f"order {breach['order']} ends {excess} after its soft deadline"
        else:
            what = f"the wait from {breach['predecessor']} to {breach['successor']} is {excess} over its soft limit"
        lines.append(f"Breach: {what}, at a cost of {cost}.")
    return lines
