"""Judges a step from one schedule to the next: the routes that it changes, and what its outcome says."""

from tests.support.oracle import crew_of, faults, has_started, named_by, rerouted, routes_of, spare, with_routes


def routes_posed(before, event, after):
    """Return the routes that a repair starts from. A report or a move on spare work chooses, and so may an export."""
    data, found = event["data"], routes_of(after)
    routes = routes_of(before) | {choice["id"]: choice.get("chosen") for choice in data.get("choices", [])}
    if event["type"] == "reknit.plant.synced":
        options = {choice["id"]: choice["options"] for choice in before.get("choices", [])}
        return routes | {c["id"]: c["chosen"] for c in after.get("choices", []) if c["options"] != options.get(c["id"])}
    named = next((a for a in after["activities"] if a["id"] == data.get("activity")), None)
    if named and named["id"] in spare(before) and (named.get("state") or event["type"] == "reknit.activity.moved"):
        return routes | {c["id"]: found[c["id"]] for c in after.get("choices", []) if named["id"] in named_by(c)}
    return routes


def rerouting_faults(after, old_routes, pinned=()):
    """Return why no repair may go from the old routes to those of `after`. A choice that they lack was still open."""
    activities = {a["id"]: a for a in after["activities"]}
    started = {i for i, a in activities.items() if has_started(after, a)}
    held = {i for i, a in activities.items() for o in after["orders"] if o["id"] == a["order"] and o.get("held")}
    left_out, came_in = (
        spare(after),
        spare(with_routes(after, {c: o for c, o in old_routes.items() if o})) - spare(after),
    )
    found = [f"{i} is spare, though started or pinned" for i in left_out & {*started, *pinned}]
    found += [
        f"{c['predecessor']} came into use, though {c['successor']} has started"
        for c in after["constraints"]
        if c["predecessor"] in came_in and c["successor"] in started
    ]
    for choice in after.get("choices", []):
        if choice["chosen"] is None:
            found.append(f"{choice['id']} is still open")
        elif old_routes.get(choice["id"]) not in (None, choice["chosen"]) and held & named_by(choice):
            found.append(f"{choice['id']} has changed, though its order is held")
    return found


def outcome_faults(before, event, outcome):
    """Return what is wrong with a dumped outcome's schedule and routes, and with what it says of them."""
    after = outcome["schedule"]
    old, new = (
        {a["id"]: (a["start"], crew_of(a)) for a in s["activities"] if a["start"] is not None} for s in (before, after)
    )
    changed = {i for i in old.keys() | new.keys() if old.get(i) != new.get(i)}
    parked = {a["id"] for a in after["activities"]} - new.keys() - spare(after)
    shifts = [abs(new[i][0] - old[i][0]) for i in changed if i in old and i in new]
    said_and_true = {
        "changes": (sorted(change["activity"] for change in outcome["changes"]), sorted(changed)),
        "parked": (sorted(i for group in outcome["parked"] for i in group["activities"]), sorted(parked)),
        "total_shift": (outcome["distance"]["total_shift"], sum(shifts)),
        "changed": (outcome["distance"]["changed"], len(shifts)),
        "rerouted": (outcome["distance"]["rerouted"], len(rerouted(before, after))),
        "status": (outcome["status"], "partial" if parked else "recovered" if changed else "unchanged"),
    }
    pinned = [a["id"] for a in after["activities"] if a["pinned"] and a["id"] in old]
    return [
        *faults(after),
        *rerouting_faults(after, routes_posed(before, event, after), pinned),
        *(f"`{what}` is {said}, not {true}" for what, (said, true) in said_and_true.items() if said != true),
    ]
