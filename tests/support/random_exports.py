"""Another system's view of a plant, and seeded changes to it."""

import copy

from tests.support import oracle
from tests.support.builders import down, lag
from tests.support.random_plants import FAMILIES, LAG_TYPES, MEMBER, PINS, random_activity

PLACE = ("start", "resource", "end", "state", "progress")
_WORK = ("orders", "activities", "constraints", "choices")


def export_of(schedule):
    """Return what an ERP would have of a `reknit.Schedule` that nothing has happened to: no places, no breakdowns."""
    export = schedule.model_dump(mode="json", include={"id", "resources", *_WORK})
    for activity in export["activities"]:
        for claim in oracle.claims(activity):
            for key in PLACE:
                claim.pop(key, None)
    for resource in export["resources"]:
        resource["unavailable"] = [window for window in resource["unavailable"] if window["reason"] != "breakdown"]
    return export


def edited(rng, export, now, most=3):
    """Return a copy with a few changes of any kind."""
    export = copy.deepcopy(export)
    for _ in range(rng.randint(1, most)):
        edits = _EDITS + (_EDITS_OF_ROUTES if export.get("choices") else [])
        rng.choice(edits if export["activities"] else [_add_work])(rng, export, now)
    return export


def only_of(export, orders):
    """Return the partial export that speaks for those orders and the resources."""
    work = [activity for activity in export["activities"] if activity["order"] in orders]
    names = {activity["id"] for activity in work}
    links = [c for c in export["constraints"] if {c["predecessor"], c["successor"]} <= names]
    choices = [c for c in export.get("choices", ()) if all(names.issuperset(o["activities"]) for o in c["options"])]
    return (
        export
        | ({"choices": choices} if "choices" in export else {})
        | {
            "orders": [o for o in export["orders"] if o["id"] in orders],
            "activities": work,
            "constraints": links,
        }
    )


def _resources(export):
    return {r["id"]: r for r in oracle.with_teams_spelt_out(export)["resources"]}


def _fresh(rng, prefix):
    return f"{prefix}{rng.randrange(10**6)}"


def _add_work(rng, export, now):
    if not export["orders"] or rng.random() < 0.5:
        export["orders"].append({"id": _fresh(rng, "E"), "due": now + rng.randint(0, 20), "hot": rng.random() < 0.2})
    activity = random_activity(rng, _fresh(rng, "e"), _resources(export), rng.random() < 0.5, True)
    if export["activities"] and rng.random() < 0.7:
        ends = rng.sample([rng.choice(export["activities"])["id"], activity["id"]], 2)
        export["constraints"].append(lag(*ends, type=rng.choice(LAG_TYPES), min=0, max=None))
    export["activities"].append(activity | {"order": export["orders"][-1]["id"]})


def _drop_work(rng, export, _):
    one, is_the_order = rng.choice(export["activities"]), rng.random() < 0.4
    gone = {a["id"] for a in export["activities"] if a is one or (is_the_order and a["order"] == one["order"])}
    export["activities"] = [a for a in export["activities"] if a["id"] not in gone]
    export["orders"] = [o for o in export["orders"] if not is_the_order or o["id"] != one["order"]]
    export["constraints"] = [c for c in export["constraints"] if gone.isdisjoint((c["predecessor"], c["successor"]))]


def _change_work(rng, export, now):
    activity, roll = rng.choice(export["activities"]), rng.random()
    if roll < 0.3:
        activity["duration"] = activity.get("fixed", 0) + rng.randint(0, 8)
    elif roll < 0.5 and "quantity" in activity:
        activity["quantity"] = rng.randint(1, 14)
    elif roll < 0.7:
        other = random_activity(rng, "", _resources(export), True)
        activity |= {key: other[key] for key in ("resources", "needs", "units")} | {"durations": {}}
    else:
        fields = {"pinned": rng.choice([False, *PINS]), "family": rng.choice(FAMILIES), "name": _fresh(rng, "Part ")}
        fields |= {"release": rng.choice([None, now + rng.randint(0, 9)]), "interruptible": rng.random() < 0.5}
        activity |= dict(rng.sample(sorted(fields.items()), 2))


def _change_an_order(rng, export, now):
    fields = {name: rng.choice([None, now + rng.randint(0, 25)]) for name in ("due", "deadline")}
    fields |= {name: rng.random() < 0.4 for name in ("hot", "held", "cancelled")}
    fields |= {"priority": rng.randint(0, 4), "release": rng.choice([0, now + rng.randint(0, 9)])}
    rng.choice(export["orders"]).update(rng.sample(sorted(fields.items()), 2))


def _change_a_lag(rng, export, _):
    if export["constraints"]:
        link = export["constraints"].pop(rng.randrange(len(export["constraints"])))
        terms = {"min": rng.randint(0, 3), "max": rng.choice([None, 9]), "breach_cost": None}
        export["constraints"] += [link | terms] if rng.random() < 0.5 else []


def _change_a_choice(rng, export, _):
    choice, roll = rng.choice(export["choices"]), rng.random()
    if roll < 0.2:
        export["choices"].remove(choice)
    else:
        rng.choice(choice["options"])["cost"] = rng.randint(0, 9)
        choice["chosen"] = rng.choice([None, *(option["id"] for option in choice["options"])])


def _change_costs_or_vessels(rng, export, _):
    activity = rng.choice(export["activities"])
    activity["costs"] = {rng.choice(activity["resources"]): rng.randint(0, 9)}
    if export["constraints"]:
        rng.choice(export["constraints"])["blocking"] = rng.random() < 0.5


def _change_a_resource(rng, export, now):
    resource, roll, start = rng.choice(export["resources"]), rng.random(), max(0, now + rng.randint(-3, 9))
    if roll < 0.35:
        resource["speed"] = rng.choice([0.5, 0.7, 1, 2])
    elif roll < 0.6:
        resource["unavailable"].append(down(start, start + rng.randint(1, 6), "service"))
    elif roll < 0.8:
        resource["unavailable"] = resource["unavailable"][1:]
    elif roll < 0.9 and not resource["setups"] and not resource.get("members") and MEMBER not in resource["id"]:
        resource["capacity"] = "unlimited" if oracle.capacity(resource) > 3 else oracle.capacity(resource) + 1
    else:
        export["resources"].append({"id": _fresh(rng, "M"), "unavailable": [], "setups": []})


_EDITS = [_add_work, _drop_work, _change_work, _change_work, _change_an_order, _change_a_lag, _change_a_resource]
_EDITS_OF_ROUTES = [_change_a_choice, _change_costs_or_vessels]
