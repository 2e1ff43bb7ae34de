"""Seeded small plants that use every feature."""

from itertools import count, pairwise, product

import reknit
from tests.support import oracle
from tests.support.builders import down, lag

HELPER, TEAM, MEMBER = "Crew", "CrewTeam", "Member"
FAMILIES = ["red", "blue", "white"]
LAG_TYPES = ["end_to_start", "end_to_start", "end_to_start", "start_to_start", "end_to_end", "start_to_end"]
PINS = [True, "time", "resource"]
COSTS, TIES = [0, 0, 1, 3, 8, 20], ["same_resource", "same_resource", "different_resources"]


def random_plant(rng, size, machines=3, crews=None, routes=False, vessels=False):
    """Return a feasible schedule document. The plan is laid out first, and the rules are fitted around it.

    Unless `crews` says otherwise, one plant in three keeps to format 1, which the engine treats apart. Half
    of the others have pieces, speeds, repair times, soft limits and perhaps a team. `routes` adds choices, with
    spare work beyond `size`, and costs. `vessels` adds blocking and ties between resources.
    """
    crews = rng.random() < 2 / 3 if crews is None else crews
    sizes = {
        f"M{r}": rng.choice([1, 1, 1, 1, 2, 3, "unlimited"]) if crews else 1 for r in range(rng.randint(1, machines))
    }
    if crews:
        sizes |= {
            f"{HELPER}{r}": rng.choice([1, 1, 1, 1, 2, 3, 4, "unlimited"]) for r in range(rng.randint(1, machines))
        }
    resources = {name: _random_resource(rng, name, capacity, crews) for name, capacity in sizes.items()}
    is_rich, as_given = crews and rng.random() < 0.5, {}
    if is_rich:
        as_given = _with_speeds_and_a_team(rng, resources)
        resources = {r["id"]: r for r in oracle.with_teams_spelt_out({"resources": as_given.values()})["resources"]}
    orders = [{"id": f"O{o}", "priority": rng.randint(1, 3)} for o in range(1 + size // 3)]
    activities, taken = [], []
    for i in range(size):
        activity = random_activity(rng, f"A{i}", resources, crews, is_rich)
        taken += _lay_out(rng, activity, resources, taken)
        pinned = rng.random() < (0.15 if crews else 0.1) and (not crews or rng.choice(PINS))
        activities.append({**activity, "pinned": pinned, "order": rng.choice(orders)["id"]})
    for order in orders:
        _date(rng, order, [a for a in activities if a["order"] == order["id"]])
    pairs = [rng.sample(activities, 2) for _ in range(rng.randint(0, size) if size > 1 else 0)]
    constraints = [_fitting_lag(rng, *sorted(pair, key=lambda a: a["start"] + rng.randint(0, 2))) for pair in pairs]
    if is_rich:
        resources = as_given
        _add_releases_and_prices(rng, activities, orders, constraints)
    for part in (*resources.values(), *orders, *activities) if crews and rng.random() < 0.2 else ():
        part |= rng.choice([{}, {"name": f"The {part['id']}"}, {"attributes": {"part": part["id"], "kg": [1.5, None]}}])
    plant = {
        "id": "plant",
        "resources": list(resources.values()),
        "orders": orders,
        "activities": activities,
        "constraints": constraints,
    }
    if routes:
        add_routes(rng, plant, resources, crews)
    if vessels:
        add_vessels(rng, plant)
    return plant


def add_routes(rng, work, resources, crews, prefix=""):
    """Give a plant, or the data of a new order, choices whose chosen options have the activities that are there."""
    work["choices"], there = [], rng.sample(work["activities"], len(work["activities"]))
    numbers, links = count(), list(work["constraints"])

    def stand_ins(models, least):
        """Return a chain of new activities, which inherits some of the constraints of one that it stands in for."""
        model = rng.choice(models or work["activities"])
        names = [f"{prefix}S{next(numbers)}" for _ in range(max(least, rng.choice([0, 1, 1, 1, 2])))]
        order = {"order": model["order"]} if "order" in model else {}
        work["activities"] += [random_activity(rng, name, resources, crews) | order for name in names]
        work["constraints"] += [lag(*pair, type="end_to_start", min=0, max=None) for pair in pairwise(names)]
        for c, (role, end) in product(links if names else (), (("successor", 0), ("predecessor", -1))):
            work["constraints"] += [c | {role: names[end]}] if c[role] == model["id"] and rng.random() < 0.7 else []
        return names

    def choice_around(names, models, is_outer):
        """Return all the work of a new choice. A *part* is one activity, or all the work of a choice within."""

        def parts_of(own):
            if is_outer and rng.random() < 0.3:
                return [choice_around(own[:1], models, False), *([name] for name in own[1:])]
            return [[name] for name in own]

        usual = parts_of(names)
        others = [parts_of(stand_ins(models, 0)) for _ in range(rng.choice([1, 1, 1, 2]))]
        options = [
            {"id": f"R{k}", "activities": [name for part in parts for name in part], "cost": rng.choice(COSTS)}
            for k, parts in enumerate([usual, *(own + [p for p in usual if rng.random() < 0.15] for own in others)])
        ]
        choice = {"id": f"{prefix}C{next(numbers)}", "chosen": "R0", "options": rng.sample(options, len(options))}
        if not oracle.named_by(choice) or oracle.outer_choices(choice, work["choices"]):
            options[-1]["activities"] += stand_ins(models, 1)
        work["choices"].append(choice)
        return sorted(oracle.named_by(choice))

    for _ in range(1 + len(there) // 4):
        models = [there.pop() for _ in range(min(len(there), rng.choice([0, 1, 1, 1, 2, 2])))]
        choice_around([a["id"] for a in models], models, True)
    for activity in (a for a in work["activities"] if rng.random() < 0.3):
        activity["costs"] = {r: rng.choice(COSTS) for r in activity["resources"] if rng.random() < 0.7}


def add_vessels(rng, work):
    """Give a plant those rules of vessels that its plan keeps, or the data of a new order any."""
    placed = sorted((a for a in work["activities"] if "start" in a), key=lambda a: (a["start"], a["end"]))
    for k, first in enumerate(placed):
        if (later := [a for a in placed[k + 1 :] if a["start"] >= first["end"]]) and rng.random() < 0.5:
            work["constraints"].append(
                lag(first["id"], rng.choice(later[:2])["id"], type="end_to_start", min=0, max=None)
            )
    for constraint in work["constraints"]:
        for rule, odds in (("blocking", 0.7), (rng.choice(TIES), 0.4)):
            if rng.random() < odds:
                constraint[rule] = True
                if placed and oracle.faults(reknit.Schedule.model_validate(work).model_dump()):
                    del constraint[rule]


def random_activity(rng, name, resources, crews, has_pieces=False):
    """Return an activity without a place, which an empty plant could do. `resources` are documents by id."""
    resources = {r: resource for r, resource in resources.items() if not r.startswith(MEMBER)}
    machines = [r for r in resources if not r.startswith(HELPER) or rng.random() < 0.1]
    choice = rng.sample(machines, rng.randint(1, len(machines)))
    activity = {
        "id": name,
        "duration": rng.choice([0, 1, 2, 2, 3, 3, 4, 5, 6]),
        "resources": choice,
        "durations": {r: rng.randint(0, 7) for r in choice if rng.random() < 0.2},
        "family": rng.choice([None, *FAMILIES]),
        "interruptible": rng.random() < 0.3,
    }
    if has_pieces and rng.random() < 0.7:
        least = min([activity["duration"], *activity["durations"].values()])
        activity |= {"quantity": rng.choice([1, 4, 10, 10]), "fixed": rng.randint(0, min(2, least))}
    while crews:
        activity["units"] = _random_units(rng, choice, resources)
        activity["needs"] = [_random_need(rng, resources) for _ in range(rng.choice([0, 1, 1, 1, 2, 2]))]
        if _possible_crews(activity, resources):
            break
    return activity


def _with_speeds_and_a_team(rng, resources):
    for resource in resources.values():
        resource |= rng.choice([{}, {}, {"speed": rng.choice([0.7, 1.5, 2])}])
        resource |= rng.choice([{}, {"repair_time": rng.randint(1, 6)}])
    members = [f"{MEMBER}{k}" for k in range(rng.choice([0, 0, 1, 2, 3]))]
    team = {TEAM: {"id": TEAM, "members": members, "capacity": len(members), "unavailable": [], "setups": []}}
    return resources | {name: _random_resource(rng, name, 1, False) for name in members} | (team if members else {})


def _add_releases_and_prices(rng, activities, orders, constraints):
    """A soft limit may be passed from the start."""
    for activity in activities:
        activity |= {"release": rng.randint(0, activity["start"])} if rng.random() < 0.2 else {}
    for limit, key in [*((order, "deadline") for order in orders), *((c, "max") for c in constraints)]:
        if limit[key] is not None and rng.random() < 0.6:
            limit |= {"breach_cost": rng.choice([0, 0.5, 2, 20]), key: limit[key] - rng.choice([0, 0, 0, 2])}


def _random_resource(rng, name, capacity, crews):
    starts = [rng.randint(0, 25) for _ in range(rng.choice([0, 0, 1, 2]))]
    resource = {"id": name, "unavailable": [down(start, start + rng.randint(1, 4)) for start in starts], "setups": []}
    if capacity != 1:
        resource["capacity"] = capacity
        starts = [rng.randint(0, 15) for _ in range(rng.choice([0, 1, 1, 2]))]
        resource["unavailable"] += [down(t, t + rng.randint(1, 8), units=rng.choice([1, 1, 2])) for t in starts]
    elif rng.random() < 0.4:
        resource["setups"] = _random_setups(rng, crews and rng.random() < 0.7)
    return resource


def _random_setups(rng, in_every_way):
    """Rows may leave a family out, and then some families may have no row of their own."""
    named = [None, *rng.sample(FAMILIES, rng.randint(0, 3))] if in_every_way and rng.random() < 0.6 else FAMILIES
    rows = [{"before": a, "after": b} for a in named for b in named if rng.random() < 0.4 or len(named) == 1]
    working = ({"working": True} if in_every_way and rng.random() < 0.6 else {} for _ in rows)
    return [{k: v for k, v in row.items() if v} | {"duration": rng.randint(1, 6)} | next(working) for row in rows]


def _random_need(rng, resources):
    pool = [r for r in resources if r.startswith(HELPER) or rng.random() < 0.25] or list(resources)
    choice = rng.sample(pool, min(len(pool), rng.choice([1, 1, 2, 2, 3])))
    duration = rng.choice([None, None, None, None, None, 0, 1, 1, 2, 4])
    return {"resources": choice, "units": _random_units(rng, choice, resources), "duration": duration}


def _random_units(rng, choice, resources):
    """What the largest of the candidates can give, which may be too much for the others."""
    return rng.choice([1, rng.randint(1, min(4, max(oracle.capacity(resources[r]) for r in choice)))])


def _possible_crews(activity, resources):
    claims, crews = oracle.claims(activity), []
    for crew in product(*(claim["resources"] for claim in claims)):
        first_tick = oracle.holds(activity, crew, 0, 1)
        if all(sum(h.units for h in first_tick if h.resource == r) <= oracle.capacity(resources[r]) for r in crew):
            crews.append(crew)
    return crews


def _lay_out(rng, activity, resources, taken):
    """Place the activity behind the work on its resources of capacity 1, and return what it takes."""
    crew = rng.choice(_possible_crews(activity, resources))
    machine, *helpers = map(resources.get, crew)
    queues = [hold.end for hold in taken if hold.resource in crew and oracle.capacity(resources[hold.resource]) == 1]
    for start in count(max(queues, default=0)):
        if (end := oracle.finish(activity, machine, start, helpers)) is None:
            continue
        own = oracle.holds(activity, crew, start, end)
        together = [*taken, *own]
        has_room = all(oracle.has_room(resources[hold.resource], hold, together) for hold in own)
        if has_room and all(oracle.setups_hold(resources[r], together, 0) for r in crew) and rng.random() < 0.55:
            break
    activity |= {"start": start, "end": end}
    for claim, name in zip(oracle.claims(activity), crew, strict=True):
        claim["resource"] = name
    return own


def _date(rng, order, members):
    first, last = min((a["start"] for a in members), default=0), max((a["end"] for a in members), default=0)
    order["release"] = rng.randint(0, first) if rng.random() < 0.3 else 0
    order["due"] = last + rng.randint(-3, 4) if rng.random() < 0.7 else None
    order["deadline"] = last + rng.randint(0, 8) if rng.random() < 0.25 else None


def _fitting_lag(rng, first, second):
    kind = rng.choice(LAG_TYPES)
    source, target = kind.split("_to_")
    distance = second[target] - first[source]
    least = None if rng.random() < 0.1 else min(distance, rng.choice([0, 0, distance - rng.randint(0, 3)]))
    most = distance + rng.randint(0, 4) if rng.random() < 0.4 else None
    return lag(first["id"], second["id"], type=kind, min=least, max=most)
