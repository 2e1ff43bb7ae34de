"""The rules of a schedule, checked one tick at a time on plain documents. It shares no code with the engine."""

from itertools import pairwise

FOR_EVER = 10**9


def is_down(resource, tick):
    return any(w["start"] <= tick and (w["end"] is None or tick < w["end"]) for w in resource["unavailable"])


def finish(activity, resource, start):
    """Return the end of a run from `start`, or None if the resource does not allow that run."""
    left, tick = activity["durations"].get(resource["id"], activity["duration"]), start
    gone_from = min((w["start"] for w in resource["unavailable"] if w["end"] is None), default=FOR_EVER)
    while left:
        if not is_down(resource, tick):
            left -= 1
        elif tick == start or tick >= gone_from or not activity["interruptible"]:
            return None
        tick += 1
    return tick


def lag_holds(constraint, first, second):
    """`first` and `second` are (start, end) pairs."""
    source, target = constraint["type"].split("_to_")
    distance = second[target == "end"] - first[source == "end"]
    return (constraint["min"] is None or distance >= constraint["min"]) and (
        constraint["max"] is None or distance <= constraint["max"]
    )


def fits_its_order(schedule, activity, start, end):
    order = next((o for o in schedule["orders"] if o["id"] == activity["order"]), {"release": 0, "deadline": None})
    return start >= max(schedule["now"], order["release"]) and (order["deadline"] is None or end <= order["deadline"])


def line_holds(resource, runs, now):
    """`runs` are the (start, end, family) of all the work on the resource."""
    runs = sorted((run for run in runs if run[1] > run[0]), key=lambda run: run[:2])
    if aborted := resource["aborted"]:
        runs.insert(sum(run[0] < aborted["at"] for run in runs), (aborted["at"], aborted["at"], aborted["family"]))
    setup = {(s["before"], s["after"]): s["duration"] for s in resource["setups"]}
    return all(
        start < now or start == end or start >= max(run[1] for run in runs[: i + 1]) + setup.get((before, family), 0)
        for i, ((_, _, before), (start, end, family)) in enumerate(pairwise(runs))
    )


def faults(schedule):
    """Return what is wrong with a dumped schedule."""
    now, found = schedule["now"], []
    activities = {a["id"]: a for a in schedule["activities"]}
    for resource in schedule["resources"]:
        mine = [a for a in activities.values() if a["resource"] == resource["id"]]
        for a in (a for a in mine if a["start"] >= now):
            if resource["id"] not in a["resources"] or finish(a, resource, a["start"]) != a["end"]:
                found.append(f"{a['id']} cannot run like that")
            elif not fits_its_order(schedule, a, a["start"], a["end"]):
                found.append(f"{a['id']} is outside its order's dates")
        if not line_holds(resource, [(a["start"], a["end"], a["family"]) for a in mine], now):
            found.append(f"work is too close on {resource['id']}")
    for c in schedule["constraints"]:
        first, second = activities[c["predecessor"]], activities[c["successor"]]
        if second["start"] is None:
            holds = c["max"] is None or first["start"] is None or first["start"] < now
        else:
            holds = second["start"] < now or (
                first["start"] is not None
                and lag_holds(c, (first["start"], first["end"]), (second["start"], second["end"]))
            )
        if not holds:
            found.append(f"the lag from {first['id']} to {second['id']} is broken")
    return found
