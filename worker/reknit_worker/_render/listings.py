"""Sizes, risks and histories."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

import reknit
from reknit._internal import REPORTS, in_force, plain_length, plainly, ruled_out, spare_in
from reknit_worker._render.text import count, printable, table


def size(schedule: reknit.Schedule) -> str:
    spare, open_choices = spare_in(schedule.choices), sum(c.chosen is None for c in in_force(schedule.choices))
    unplaced = sum(activity.start is None and activity.id not in spare for activity in schedule.activities)
    parts = (
        f"{count(len(schedule.activities), 'activity', 'activities')} on {count(len(schedule.resources), 'resource')}"
    )
    further = [
        (unplaced, f"{unplaced:,} without a place"),
        (left_out := len(ruled_out(schedule.choices)), f"{left_out:,} spare"),
        (open_choices, f"{count(open_choices, 'route')} still to be chosen"),
    ]
    return ", ".join([parts, *(text for number, text in further if number)])


def risks(ranked: Sequence[reknit.Risk], schedule: reknit.Schedule) -> str:
    words = {"does_not_fit": "no (proven)", "unknown": "unknown", "fits": "yes (proven)"}
    rows = [
        (
            r.resource,
            words[r.verdict],
            sum(len(g.activities) for g in r.parked),
            r.distance.changed,
            plain_length(schedule, r.distance.total_shift),
            plain_length(schedule, r.cost),
            *[r.distance.rerouted] * bool(schedule.choices),
        )
        for r in ranked
    ]
    reasons = [
        printable(f"Without {r.resource}: {plainly(r.parked[0].message, schedule)}.") for r in ranked if r.parked
    ]
    header = ["resource", "still fits", "parked", "changed", "total shift", "cost"]
    return "\n".join([table(header + ["rerouted"] * bool(schedule.choices), rows), *reasons])


def history(summaries: Sequence[Mapping[str, Any]], unfolded: bool) -> str:
    def is_folded(summary: Mapping[str, Any]) -> bool:
        return summary["type"] in REPORTS and not unfolded

    rows = []
    for _, group in groupby(summaries, key=lambda summary: "reports" if is_folded(summary) else summary["version"]):
        run = list(group)
        first, last = run[0], run[-1]
        cause = last["cause"] and f"{last['cause']['id']} from {last['cause']['source']}"
        cause = f"takes back version {last['undone']['version']}" if "undone" in last else cause
        cause = ", ".join(filter(None, (cause, f"by {last['sender']}" if "sender" in last else None))) or None
        published = f"{datetime.fromisoformat(last['time']):%Y-%m-%d %H:%M:%S}Z"
        heading = (last["version"], published, last["type"], cause)
        about = ": ".join(filter(None, (last.get("about"), last.get("name"), last.get("note")))) or None
        if len(run) > 1:
            heading = (f"{first['version']}-{last['version']}", published, count(len(run), "report"), None)
            about = None
        if "storm_since" in last:
            about = " ".join(filter(None, (about, f"(in a storm since version {last['storm_since']})")))
        changed = last["distance"] and sum(summary["distance"]["changed"] for summary in run)
        if last["distance"] and (rerouted := sum(summary["distance"].get("rerouted", 0) for summary in run)):
            changed = f"{changed}, and {rerouted} rerouted"
        rows.append((*heading, last["status"], changed, last["parked"], about))
    return table(["version", "time", "type", "cause", "status", "changed", "parked", "about"], rows)
