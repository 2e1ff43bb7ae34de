"""Text for people."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import reknit
from reknit._internal import REPORTS, when

MOST_ROWS = 30
_STATUSES = {"recovered": "Recovered", "partial": "Partly recovered", "unchanged": "Nothing had to move"}
_DATING_AN_ORDER = ("reknit.order.hot", "reknit.order.added", "reknit.order.changed")


def printable(text: str) -> str:
    """Ids are users' text: none may move the cursor or start a line."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def table(header: Sequence[str], rows: Sequence[Sequence[object]], indent: str = "") -> str:
    cells = [list(header), *([printable("" if cell is None else str(cell)) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def count(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def outcome(
    data: Mapping[str, Any],
    schedule: reknit.Schedule | None = None,
    most_rows: int | None = MOST_ROWS,
    event: reknit.Event | None = None,
) -> str:
    """`data` is a dumped outcome. The schedule gives times their dates, and with the event, its order's end."""
    verdict = ", proven optimal" if data["optimal"] else ", stopped by the cut-off" if data["cutoff_reached"] else ""
    lines = [f"{_STATUSES[data['status']]} ({data['algorithm']}, {data['elapsed_ms']:.1f} ms{verdict})."]
    if schedule is not None and event is not None and event.type in _DATING_AN_ORDER:
        order = event.data["order"]
        lines += _completion(schedule, order if isinstance(order, str) else order["id"])
    if data["changes"]:
        lines.append(changes(data["changes"], data["distance"], schedule, most_rows))
    if data["reworked"]:
        lines.append(f"To be done again: {printable(', '.join(data['reworked']))}")
    return "\n".join(lines + _parked(data["parked"], most_rows))


def plan(made: reknit.Outcome) -> str:
    end = when(made.schedule, max((activity.end or 0 for activity in made.schedule.activities), default=0))
    heading = f"Planned in {made.elapsed_ms / 1000:.1f} s: {size(made.schedule)}. The last ends at {end}"
    parked = _parked([group.model_dump() for group in made.parked], MOST_ROWS)
    return "\n".join([heading + (", which is proven optimal." if made.optimal else "."), *parked])


def size(schedule: reknit.Schedule) -> str:
    unplaced = sum(activity.start is None for activity in schedule.activities)
    parts = (
        f"{count(len(schedule.activities), 'activity', 'activities')} on {count(len(schedule.resources), 'resource')}"
    )
    return parts + (f", {unplaced:,} without a place" if unplaced else "")


def violations(found: Sequence[reknit.Violation], rows: Mapping[str, int]) -> str:
    """`rows` gives the activities' rows, if they came from a table."""
    lines = [f"Infeasible, with {count(len(found), 'violation')}:"]
    for violation in found:
        numbers = [str(rows[name]) for name in violation.activities if name in rows]
        place = f"row{'s' * (len(numbers) > 1)} {' and '.join(numbers)}: " if numbers else ""
        lines.append(f"  {place}{printable(violation.message)}")
    return "\n".join(lines)


def risks(ranked: Sequence[reknit.Risk]) -> str:
    words = {"does_not_fit": "no (proven)", "unknown": "unknown", "fits": "yes (proven)"}
    rows = [
        (
            r.resource,
            words[r.verdict],
            sum(len(g.activities) for g in r.parked),
            r.distance.changed,
            r.distance.total_shift,
            r.cost,
        )
        for r in ranked
    ]
    reasons = [printable(f"Without {risk.resource}: {risk.parked[0].message}.") for risk in ranked if risk.parked]
    return "\n".join([table(["resource", "still fits", "parked", "changed", "total shift", "cost"], rows), *reasons])


def history(summaries: Sequence[Mapping[str, Any]], unfolded: bool) -> str:
    def is_folded(summary: Mapping[str, Any]) -> bool:
        return summary["type"] in REPORTS and not unfolded

    rows = []
    for _, group in groupby(summaries, key=lambda summary: "reports" if is_folded(summary) else summary["version"]):
        run = list(group)
        first, last = run[0], run[-1]
        cause = last["cause"] and f"{last['cause']['id']} from {last['cause']['source']}"
        heading = (last["version"], last["time"], last["type"], cause)
        if len(run) > 1:
            heading = (f"{first['version']}-{last['version']}", last["time"], count(len(run), "report"), None)
        changed = last["distance"] and sum(summary["distance"]["changed"] for summary in run)
        rows.append((*heading, last["status"], changed, last["parked"]))
    return table(["version", "time", "type", "cause", "status", "changed", "parked"], rows)


def changes(
    listed: Sequence[Mapping[str, Any]],
    distance: Mapping[str, int],
    schedule: reknit.Schedule | None,
    most_rows: int | None = MOST_ROWS,
) -> str:
    activities = {activity.id: activity for activity in schedule.activities} if schedule else {}

    def place(change: Mapping[str, Any], side: str) -> str:
        if (placement := change[side]) is None:
            return "-"
        start = when(schedule, placement["start"]) if schedule else placement["start"]
        return f"{_held(placement, activities.get(change['activity']))} at {start}"

    def shift(change: Mapping[str, Any]) -> str:
        if change["before"] is None or change["after"] is None:
            return "placed" if change["after"] else "no place"
        return f"{change['after']['start'] - change['before']['start']:+}"

    in_order = sorted(listed, key=lambda change: (change["after"] or change["before"])["start"])[:most_rows]
    rows = [(change["activity"], place(change, "before"), place(change, "after"), shift(change)) for change in in_order]
    unit = f" {schedule.time_unit}s" if schedule else ""
    summary = (
        f"{distance['moved']:,} moved in time and {distance['reassigned']:,} to another resource;"
        f" total shift {distance['total_shift']:,}{unit}, largest {distance['max_shift']:,}."
    )
    listing = table(["activity", "from", "to", "shift"], rows, indent="  ")
    return "\n".join([summary, listing, *_rest(len(listed), most_rows, "changes")])


def _held(placement: Mapping[str, Any], activity: reknit.Activity | None) -> str:
    """Such as `Mill 1 + Ann + 2 x Setters`. A place does not say how many units, so those come from the activity."""
    names = [placement["resource"], *placement.get("needs", ())]
    units = [activity.units, *(need.units for need in activity.needs)] if activity else []
    if len(units) == len(names):
        names = [name if number == 1 else f"{number} x {name}" for name, number in zip(names, units, strict=True)]
    return " + ".join(names)


def _completion(schedule: reknit.Schedule, name: str) -> list[str]:
    ends = [activity.end for activity in schedule.activities if activity.order == name]
    if None in ends or not ends:
        return []
    end, due = max(filter(None, ends), default=0), next(order.due for order in schedule.orders if order.id == name)
    verdict = "" if due is None else ", in time" if end <= due else f", {count(end - due, schedule.time_unit)} late"
    return [f"Order {printable(name)} ends at {when(schedule, end)}{verdict}."]


def _parked(groups: Sequence[Mapping[str, Any]], most_rows: int | None) -> list[str]:
    lines = []
    for group in groups[:most_rows]:
        certainty = "proven impossible" if group["proven"] else "not proven impossible"
        number = count(len(group["activities"]), "activity", "activities")
        lines.append(f"Parked, {number}, {certainty}: {printable(group['message'])}.")
    return lines + _rest(len(groups), most_rows, "parked groups")


def _rest(total: int, shown: int | None, what: str) -> list[str]:
    return [] if shown is None or total <= shown else [f"  ... and {total - shown:,} more {what}; --json has them all"]
