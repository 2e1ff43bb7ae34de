"""What a repair did: first the orders that it set back, then parked work, then the moves."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from pydantic import TypeAdapter

import reknit
from reknit._internal import Why, as_id, plain_length, plain_time, plainly, ruled_out, spare_in
from reknit_worker._messages.syncs import SYNCED, tally
from reknit_worker._orders.setbacks import setbacks
from reknit_worker._render import consequences, merges
from reknit_worker._render.listings import size
from reknit_worker._render.text import count, lasting, printable, table

_LONGEST_NAME = 40
_STATUSES = {"recovered": "Recovered", "partial": "Partly recovered", "unchanged": "Nothing had to move"}
_DATING_AN_ORDER = ("reknit.order.hot", "reknit.order.added", "reknit.order.changed")


class Limit(NamedTuple):
    """How many rows a list shows, and where the others can be seen."""

    rows: int | None
    rest: str = ""

    def left_out(self, total: int, what: str) -> list[str]:
        hidden = 0 if self.rows is None else total - self.rows
        return [f"  ... and {hidden:,} more {what}; {self.rest}"] if hidden > 0 else []

    def some(self, lines: list[str], what: str) -> list[str]:
        return [*map(printable, lines[: self.rows]), *self.left_out(len(lines), what)]


_USUAL = Limit(30, "--json has them all")


def outcome(
    data: Mapping[str, Any],
    schedule: reknit.Schedule | None = None,
    limit: Limit = _USUAL,
    events: Sequence[reknit.Event] = (),
    before: reknit.Schedule | None = None,
) -> str:
    """`data` is a dumped outcome. The schedule gives times their dates, and with the events, their orders' ends.

    Only the schedule from `before` tells which rests are new, and which routes were given up.
    """
    verdict = ", proven optimal" if data["optimal"] else ", stopped by the cut-off" if data["cutoff_reached"] else ""
    lines = [f"{_STATUSES[data['status']]} ({data['algorithm']}, {data['elapsed_ms']:.1f} ms{verdict})."]
    if any(event.type == SYNCED for event in events):
        lines += _merged(data, schedule, limit)
    lines += limit.some(consequences.corrections(data.get("corrections") or (), schedule), "corrections")
    if schedule is not None:
        lines += limit.some(consequences.forecasts(schedule), "forecasts")
        lines += map(printable, dict.fromkeys(line for e in events for line in consequences.expected_end(schedule, e)))
        lines += limit.some(consequences.pieces(before, schedule) if before else [], "changes of pieces")
        lines += routes(before, schedule, limit) if before else []
        dated = (event.data["order"] for event in events if event.type in _DATING_AN_ORDER)
        for name in dict.fromkeys(as_id(order["id"] if isinstance(order, dict) else order) for order in dated):
            lines += _completion(schedule, name)
    if schedule is not None and schedule.tracking == "assumed":  # so all that is planned before `now` has started
        rewrites = "undone" in data and not data["undone"].get("keep_past")
        lines += _rewritten_past(data["changes"], schedule) if rewrites else []
        lines += _passed_plan(schedule) if events else []
    lines += _late_orders(setbacks(data.get("orders", ()), schedule), schedule, limit)
    lines += breaches(data.get("breaches") or (), schedule, limit)
    lines += _parked(data["parked"], schedule, limit)
    if data["reworked"]:
        lines.append(f"To be done again: {printable(', '.join(data['reworked']))}")
    if data["changes"]:
        listed = [{**change, "cause": None} for change in data["changes"]] if "undone" in data else data["changes"]
        lines.append(changes(listed, data["distance"], schedule, limit))
    return "\n".join(lines)


def breaches(listed: Sequence[Mapping[str, Any]], schedule: reknit.Schedule | None, limit: Limit = _USUAL) -> list[str]:
    return limit.some(consequences.breaches(listed, schedule), "breaches")


def routes(before: reknit.Schedule, after: reknit.Schedule, limit: Limit = _USUAL) -> list[str]:
    return limit.some(consequences.routes(before, after), "routes")


def plan(made: reknit.Outcome, objective: str, before: reknit.Schedule) -> str:
    end = plain_time(made.schedule, max((activity.end or 0 for activity in made.schedule.activities), default=0))
    heading = f"Planned in {made.elapsed_ms / 1000:.1f} s: {size(made.schedule)}. The last ends at {end}"
    notes = routes(before, made.schedule, _USUAL._replace(rows=8))
    notes += breaches([asdict(breach) for breach in made.breaches], made.schedule)
    notes += _parked([group.model_dump() for group in made.parked], made.schedule, _USUAL)
    if objective == "makespan":
        return "\n".join([heading + (", which is proven optimal." if made.optimal else "."), *notes])
    return "\n".join([f"{heading}.", _punctuality(made.schedule) + " That is proven optimal." * made.optimal, *notes])


def _merged(data: Mapping[str, Any], schedule: reknit.Schedule | None, limit: Limit) -> list[str]:
    edits, disputed = data.get("edits") or (), data.get("disagreements") or ()
    lines = [f"The export {tally(edits)}{':' if edits else '.'}", *limit.some(merges.edits(edits), "kinds of edit")]
    if disputed:
        lines.append(f"The export and the floor disagree in {count(len(disputed), 'place')}:")
    return lines + limit.some(merges.disagreements(disputed, schedule), "disagreements")


def _punctuality(schedule: reknit.Schedule) -> str:
    ends: dict[str | None, int] = {}
    for activity in schedule.activities:
        if activity.end is not None:
            ends[activity.order] = max(ends.get(activity.order, activity.end), activity.end)
    late = [ends[o.id] - o.due for o in schedule.orders if o.due is not None and ends.get(o.id, o.due) > o.due]
    if not late:
        return "It is planned by due dates, and no planned work is late."
    total = lasting(schedule, sum(late))
    return f"It is planned by due dates, with {count(len(late), 'order')} late by {total} in all."


def changes(
    listed: Sequence[Mapping[str, Any]],
    distance: Mapping[str, int],
    schedule: reknit.Schedule | None,
    limit: Limit = _USUAL,
) -> str:
    activities = {activity.id: activity for activity in schedule.activities} if schedule else {}
    spare = spare_in(schedule.choices) if schedule else set()

    def place(change: Mapping[str, Any], side: str) -> str:
        if (placement := change[side]) is None:
            return "-"
        return f"{_held(placement, activities.get(change['activity']))} at {plain_time(schedule, placement['start'])}"

    def shift(change: Mapping[str, Any]) -> str:
        if change["before"] is None or change["after"] is None:
            is_spare = change["activity"] in spare or (change.get("cause") or {}).get("kind") == "route"
            return "placed" if change["after"] else "spare" if is_spare else "no place"
        later = change["after"]["start"] - change["before"]["start"]
        return "+" * (later > 0) + plain_length(schedule, later) if later else "none"

    in_order = sorted(listed, key=lambda change: (change["after"] or change["before"])["start"])[: limit.rows]
    rows: list[list[object]] = [[c["activity"], place(c, "before"), place(c, "after"), shift(c)] for c in in_order]
    header = ["activity", "from", "to", "shift"]
    names = [activity.name if (activity := activities.get(change["activity"])) else None for change in in_order]
    if any(names):
        header.insert(1, "name")
        for row, name in zip(rows, names, strict=True):
            row.insert(1, name if len(name or "") <= _LONGEST_NAME else f"{name:.{_LONGEST_NAME - 3}}...")
    if any(change.get("cause") for change in in_order):
        why, read = Why(schedule), TypeAdapter(reknit.Change).validate_python
        causes = (why.of(read(change), activities.get(change["activity"])) for change in in_order)
        header, rows = [*header, "why"], [[*row, cause] for row, cause in zip(rows, causes, strict=True)]
    rerouted = distance.get("rerouted")  # an older release's outcome has none
    summary = (
        f"{count(len(listed), 'change')}: {distance['moved']:,} moved in time"
        f" and {distance['reassigned']:,} to another resource;"
        f"{f' {rerouted:,} rerouted;' if rerouted else ''}"
        f" total shift {lasting(schedule, distance['total_shift'])},"
        f" largest {plain_length(schedule, distance['max_shift'])}."
    )
    listing = table(header, rows, indent="  ")
    return "\n".join([summary, listing, *limit.left_out(len(listed), "changes")])


def _rewritten_past(listed: Sequence[Mapping[str, Any]], schedule: reknit.Schedule) -> list[str]:
    places = ((change["before"], change["after"]) for change in listed)
    if past := sum(any(place and place["start"] < schedule.now for place in pair) for pair in places):
        return [f"It changes the past of {count(past, 'activity', 'activities')}: report those that really ran."]
    return []


def _passed_plan(schedule: reknit.Schedule) -> list[str]:
    spare = ruled_out(schedule.choices)
    ends = [activity.end for activity in schedule.activities if activity.state is None and activity.id not in spare]
    if ends and all(end is not None and end < schedule.now for end in ends):
        return [
            f"Now is {plain_time(schedule, schedule.now)}, past the end of the whole plan, so all work counts as done."
        ]
    return []


def _late_orders(orders: Sequence[Mapping[str, Any]], schedule: reknit.Schedule | None, limit: Limit) -> list[str]:
    def time(ticks: int | None) -> object:
        return "-" if ticks is None else plain_time(schedule, ticks)

    def late_by(end: int | None, due: int | None) -> object:
        return "-" if end is None or due is None else plain_length(schedule, end - due) if end > due else "in time"

    held = {order.id for order in schedule.orders if order.held} if schedule else set()

    def end(order: Mapping[str, Any]) -> object:
        if order["after"] is not None:
            return time(order["after"])
        return "no end: it is held" if order["order"] in held else "no end: work is parked"

    rows = [
        (
            order["order"],
            time(order["due"]),
            end(order),
            late_by(order["after"], order["due"]),
            late_by(order["before"], order["due"]),
        )
        for order in orders[: limit.rows]
    ]
    listing = table(["order", "due", "new end", "late by", "was late by"], rows, indent="  ")
    return (
        [f"{count(len(orders), 'order')} late or later:", listing, *limit.left_out(len(orders), "orders")]
        if rows
        else []
    )


def _held(placement: Mapping[str, Any], activity: reknit.Activity | None) -> str:
    """Such as `Mill 1 + Ann + 2 x Setters`. A place does not say how many units, so those come from the activity."""
    names = [placement["resource"], *placement.get("needs", ())]
    units = [activity.units, *(need.units for need in activity.needs)] if activity else []
    if len(units) == len(names):
        names = [name if number == 1 else f"{number} x {name}" for name, number in zip(names, units, strict=True)]
    return " + ".join(names)


def _completion(schedule: reknit.Schedule, name: str) -> list[str]:
    spare = ruled_out(schedule.choices)
    ends = [activity.end for activity in schedule.activities if activity.order == name and activity.id not in spare]
    if None in ends or not ends:
        return []
    end, due = max(filter(None, ends), default=0), next(order.due for order in schedule.orders if order.id == name)
    verdict = "" if due is None else ", in time" if end <= due else f", {lasting(schedule, end - due)} late"
    return [f"Order {printable(name)} ends at {plain_time(schedule, end)}{verdict}."]


def _parked(groups: Sequence[Mapping[str, Any]], schedule: reknit.Schedule | None, limit: Limit) -> list[str]:
    lines = []
    for group in groups[: limit.rows]:
        certainty = "proven impossible" if group["proven"] else "not proven impossible"
        number = count(len(group["activities"]), "activity", "activities")
        heading = f"Held, {number}" if group["reason"] == "held" else f"Parked, {number}, {certainty}"
        lines.append(f"{heading}: {printable(plainly(group['message'], schedule))}.")
    return lines + limit.left_out(len(groups), "parked groups")
