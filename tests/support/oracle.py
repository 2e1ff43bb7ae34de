"""The rules of a schedule, checked one tick at a time on plain documents. It shares no code with the engine."""

import math
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

FOR_EVER = 10**9


class Hold(NamedTuple):
    """What one activity takes of one resource."""

    resource: str
    start: int
    end: int
    units: int
    family: str | None
    is_reported: bool = False


def capacity(resource):
    return math.inf if resource.get("capacity") == "unlimited" else resource.get("capacity", 1)


def claims(activity):
    """Return the activity and its needs: each chooses a `resource` from its `resources`."""
    return [activity, *activity.get("needs", [])]


def crew_of(activity):
    return tuple(claim["resource"] for claim in claims(activity))


def has_started(schedule, activity):
    if activity.get("state"):
        return True
    is_presumed = schedule.get("tracking") != "reported" and activity["start"] is not None
    return is_presumed and activity["start"] < schedule["now"]


def routes_of(schedule):
    return {choice["id"]: choice["chosen"] for choice in schedule.get("choices", [])}


def with_routes(schedule, routes):
    """Return the schedule with those options chosen. No place changes."""
    choices = schedule.get("choices", [])
    return schedule | {"choices": [c | {"chosen": routes.get(c["id"], c["chosen"])} for c in choices]}


def named_by(choice):
    return {name for option in choice["options"] for name in option["activities"]}


def chosen_option(choice):
    return next((o for o in choice["options"] if o["id"] == choice.get("chosen")), {"activities": []})


def spare(schedule):
    """Return the activities that some choice names, but not in the option that it has chosen."""
    choices = schedule.get("choices", [])
    return {name for c in choices for name in named_by(c) if name not in chosen_option(c)["activities"]}


def outer_choices(choice, choices):
    """Return those of which some option has all of this choice's work, and none has only a part."""
    names = named_by(choice)
    shares = ((other, {len(names & set(o["activities"])) for o in other["options"]}) for other in choices)
    return [other for other, sizes in shares if other["id"] != choice["id"] and sizes - {0} == {len(names)}]


def price_of_routes(schedule):
    choices = schedule.get("choices", [])
    return sum(
        cost
        for c in choices
        if (cost := chosen_option(c).get("cost"))
        and all(named_by(c) <= set(chosen_option(outer)["activities"]) for outer in outer_choices(c, choices))
    )


def price(schedule):
    """What the routes and the resources that are in use cost."""
    return price_of_routes(schedule) + sum(a.get("costs", {}).get(a["resource"], 0) for a in schedule["activities"])


def rerouted(before, after):
    in_both = {a["id"] for a in before["activities"]} & {a["id"] for a in after["activities"]}
    return (spare(before) ^ spare(after)) & in_both


def constraints_in_force(schedule):
    void = spare(schedule)
    return [c for c in schedule["constraints"] if void.isdisjoint((c["predecessor"], c["successor"]))]


def leaving_times(constraints, starts):
    """Return until when each blocking predecessor waits for its successors, given the starts of the placed work."""
    times = {}
    for c in constraints:
        if c.get("blocking") and (start := starts.get(c["successor"])) is not None:
            times[c["predecessor"]] = max(start, times.get(c["predecessor"], start))
    return times


def tie_holds(constraint, first, second):
    """`first` and `second` are the two activities' own resources."""
    return not constraint.get("different_resources" if first == second else "same_resource")


def parks_backwards(constraint):
    return hard_max(constraint) is not None or bool(constraint.get("blocking"))


def is_down(resource, tick):
    return any(_covers(w, tick) for w in _closures(resource))


def work(activity, resource):
    duration = activity["durations"].get(resource["id"], activity["duration"])
    return math.ceil(duration / Fraction(str(resource["speed"]))) if "speed" in resource else duration


def with_teams_spelt_out(schedule):
    """Give each team the downtime that its members' absences come to."""
    resources = {r["id"]: r for r in schedule["resources"]}
    for team in [r for r in resources.values() if r.get("members")]:
        members = [resources[name] for name in team["members"]]
        times = sorted(
            {w[key] for r in (team, *members) for w in r["unavailable"] for key in ("start", "end")} - {None}
        )
        windows = [
            {"start": start, "end": end, "units": away}
            for start, end in pairwise([*times, None])
            if (away := sum(is_down(member, start) for member in members)) and not is_down(team, start)
        ]
        resources[team["id"]] = team | {"unavailable": team["unavailable"] + windows, "members": []}
    return schedule | {"resources": list(resources.values())}


def homes(before, after):
    """Return the start and the crew to which each activity is to go back, if the step to `after` ends a stopgap."""
    places = _remembered(before, after, "places")
    return {i: (p["start"], (p["resource"], *p.get("needs", []))) for i, p in places.items()}


def home_routes(before, after):
    return _remembered(before, after, "routes")


def _remembered(before, after, key):
    stopgaps, found = before.get("stopgaps", []), {}
    still = [(s.get("resource"), s.get("start"), s.get("order")) for s in after.get("stopgaps", [])]
    for k, stopgap in enumerate(stopgaps):
        if (stopgap.get("resource"), stopgap.get("start"), stopgap.get("order")) not in still:
            for own in [stopgap] if "order" in stopgap else stopgaps[k:]:
                found = own.get(key, {}) | found
    return found


def breaches(schedule, times):
    """Return the excess and its price for each soft limit that those (start, end) pairs pass."""
    found = {}
    for k, c in enumerate(schedule["constraints"]):
        if "breach_cost" in c and {c["predecessor"], c["successor"]} <= times.keys():
            source, target = c["type"].split("_to_")
            excess = times[c["successor"]][target == "end"] - times[c["predecessor"]][source == "end"] - c["max"]
            found[k, c["predecessor"], c["successor"]] = excess, c["breach_cost"] * excess
    for order in (o for o in schedule["orders"] if "breach_cost" in o and o["deadline"] is not None):
        ends = [times[a["id"]][1] for a in schedule["activities"] if a["order"] == order["id"] and a["id"] in times]
        excess = max(ends, default=order["deadline"]) - order["deadline"]
        found[order["id"],] = excess, order["breach_cost"] * excess
    return {limit: breach for limit, breach in found.items() if breach[0] > 0}


def hard_max(constraint):
    return None if "breach_cost" in constraint else constraint["max"]


def finish(activity, resource, start, helpers=()):
    """Return the end of a run from `start`, or None if downtime rules it out. `helpers` meet the needs, in order."""
    spans = [(helper, need.get("duration")) for need, helper in zip(claims(activity)[1:], helpers, strict=True)]
    throughout = [resource, *(helper for helper, span in spans if span is None)]
    left, tick = work(activity, resource), start
    gone_from = min((w["start"] for r in throughout for w in _closures(r) if w["end"] is None), default=FOR_EVER)
    while left:
        if any(span is not None and tick < start + span and is_down(helper, tick) for helper, span in spans):
            return None
        if not any(is_down(r, tick) for r in throughout):
            left -= 1
        elif tick == start or tick >= gone_from or not activity["interruptible"]:
            return None
        tick += 1
    return tick


def holds(activity, crew, start, end, leaves=None):
    """Return what a run takes, but for what it takes for no time. It keeps its own resource until it `leaves`."""
    spans = [need.get("duration") for need in claims(activity)[1:]]
    ends = [end if leaves is None else max(end, leaves), *(end if s is None else min(end, start + s) for s in spans)]
    about = activity["family"], bool(activity.get("state"))
    taken = (
        Hold(name, start, until, claim.get("units", 1), *about)
        for claim, name, until in zip(claims(activity), crew, ends, strict=True)
    )
    return tuple(hold for hold in taken if hold.end > start)


def holds_by_activity(schedule):
    """Return what each placed activity takes, with the time for which it waits in its vessel."""
    placed = [a for a in schedule["activities"] if a["end"] is not None]
    leaves = leaving_times(constraints_in_force(schedule), {a["id"]: a["start"] for a in placed})
    return {a["id"]: holds(a, crew_of(a), a["start"], a["end"], leaves.get(a["id"])) for a in placed}


def has_room(resource, hold, taken):
    """Is the resource within its capacity all through `hold`? `taken` is all that is held, that one included.

    Downtime of the whole resource is left to `finish`, since work may pause or wait through it.
    """
    beside = [other for other in taken if other.resource == resource["id"]]
    losses = [w for w in resource["unavailable"] if not _takes_all(w, resource)]
    return all(
        sum(other.units for other in beside if other.start <= tick < other.end)
        + sum(w["units"] for w in losses if _covers(w, tick))
        <= capacity(resource)
        for tick in range(hold.start, hold.end)
    )


def lag_holds(constraint, first, second):
    """`first` and `second` are (start, end) pairs."""
    source, target = constraint["type"].split("_to_")
    distance = second[target == "end"] - first[source == "end"]
    return (constraint["min"] is None or distance >= constraint["min"]) and (
        hard_max(constraint) is None or distance <= constraint["max"]
    )


def fits_its_order(schedule, activity, start, end):
    order = next((o for o in schedule["orders"] if o["id"] == activity["order"]), {"release": 0, "deadline": None})
    is_in_time = order["deadline"] is None or "breach_cost" in order or end <= order["deadline"]
    return (
        start >= max(schedule["now"], order["release"], activity.get("release", 0))
        and is_in_time
        and not order.get("held")
    )


def _setup_between(resource, before, after):
    wanted = [(before, after)] if before == after else product((before, None), (after, None))
    rows = [s for pair in wanted for s in resource["setups"] if (s.get("before"), s.get("after")) == pair]
    if not rows or None in (before, after):
        return {"duration": 0}
    return max(rows, key=lambda s: (bool(s.get("before")) + bool(s.get("after")), s["duration"], "working" in s))


def is_set_up(resource, before, after, free, start):
    """Is there time from `free` to `start` to change from one family to the other?"""
    row = _setup_between(resource, before, after)
    lost = sum(is_down(resource, tick) for tick in range(free, start)) if row.get("working") else 0
    return start - free - lost >= row["duration"]


def setups_hold(resource, taken, now):
    """`taken` is all that is held. Started work is history, so nothing is asked of the gap before it."""
    if not resource["setups"]:
        return True
    runs = [(h.start, h.end, h.family, h.is_reported) for h in taken if h.resource == resource["id"]]
    runs.sort(key=lambda run: run[:2])
    if aborted := resource.get("aborted"):
        runs.insert(
            sum(run[0] < aborted["at"] for run in runs), (aborted["at"], aborted["at"], aborted["family"], True)
        )
    return all(
        start < now or is_fact or is_set_up(resource, before, family, max(run[1] for run in runs[: i + 1]), start)
        for i, ((_, _, before, _), (start, _, family, is_fact)) in enumerate(pairwise(runs))
    )


def setup_time(schedule, taken):
    """The length of the setups before those holds that start from `now` on."""
    total = 0
    for resource in (resource for resource in schedule["resources"] if resource["setups"]):
        line = [
            (hold.start, hold.end, hold.family)
            for hold in taken
            if hold.resource == resource["id"] and hold.end > hold.start
        ]
        line += [(run["at"], -math.inf, run["family"]) for run in [resource.get("aborted")] if run]
        for (_, _, before), (start, end, after) in pairwise(sorted(line, key=lambda entry: entry[:2])):
            if start >= schedule["now"] and end > start:
                total += _setup_between(resource, before, after)["duration"]
    return total


def faults(schedule):
    """Return what is wrong with a dumped schedule."""
    schedule = with_teams_spelt_out(schedule)
    return [*_run_faults(schedule), *_resource_faults(schedule), *_lag_faults(schedule)]


def _run_faults(schedule):
    resources, left_out = {r["id"]: r for r in schedule["resources"]}, spare(schedule)
    for a in schedule["activities"]:
        if a["start"] is None:
            if any(crew_of(a)):
                yield f"{a['id']} is parked, yet keeps a resource"
        elif a["id"] in left_out:
            yield f"{a['id']} is spare, yet has a place"
        elif a.get("state"):
            now = schedule["now"]
            if not (a["start"] <= now <= a["end"] if a["state"] == "running" else a["start"] <= a["end"] <= now):
                yield f"{a['id']} cannot be {a['state']} with those times"
        elif not has_started(schedule, a):
            if any(claim["resource"] not in claim["resources"] for claim in claims(a)):
                yield f"{a['id']} is on a resource that it cannot use"
                continue
            machine, *helpers = map(resources.get, crew_of(a))
            if a["end"] is None or finish(a, machine, a["start"], helpers) != a["end"]:
                yield f"{a['id']} cannot run like that"
            elif not fits_its_order(schedule, a, a["start"], a["end"]):
                yield f"{a['id']} is outside its order's dates"


def _resource_faults(schedule):
    taken = [hold for own in holds_by_activity(schedule).values() for hold in own]
    for resource in schedule["resources"]:
        mine = [hold for hold in taken if hold.resource == resource["id"]]
        planned = [hold for hold in mine if hold.start >= schedule["now"] and not hold.is_reported]
        if not all(has_room(resource, hold, mine) for hold in planned):
            yield f"{resource['id']} is overloaded"
        elif not setups_hold(resource, mine, schedule["now"]):
            yield f"work is too close on {resource['id']}"


def _lag_faults(schedule):
    activities = {a["id"]: a for a in schedule["activities"]}
    for c in constraints_in_force(schedule):
        first, second = activities[c["predecessor"]], activities[c["successor"]]
        if second["start"] is None:
            is_kept = not parks_backwards(c) or first["start"] is None or has_started(schedule, first)
        else:
            is_kept = has_started(schedule, second) or (
                None not in (first["end"], second["end"])
                and lag_holds(c, (first["start"], first["end"]), (second["start"], second["end"]))
                and tie_holds(c, first["resource"], second["resource"])
            )
        if not is_kept:
            yield f"the lag from {first['id']} to {second['id']} is broken"


def _covers(window, tick):
    return window["start"] <= tick and (window["end"] is None or tick < window["end"])


def _takes_all(window, resource):
    return window.get("units") is None or window["units"] >= capacity(resource)


def _closures(resource):
    return (w for w in resource["unavailable"] if _takes_all(w, resource))
