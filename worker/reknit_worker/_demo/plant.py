"""An invented pump works, with sample events."""

from itertools import pairwise, permutations
from typing import Any

import reknit

_LATHES, _MILLS, _BENCHES = ["Lathe 1", "Lathe 2"], ["Mill 1", "Mill 2"], ["Bench 1", "Bench 2"]
_OPERATORS = ["Ann", "Ben", "Cara"]
_FURNACE_RACKS = 6
_COLOURS = ["blue", "blue", "red", "red", "grey"]
_ORDERS = 10

ABOUT_THE_POLICY = "policy is the objective `delivery`: repairs weigh late orders against moved work."


def pump_works() -> reknit.Schedule:
    """Return a day's plan: ten pumps, each sawn, turned, milled, hardened, washed, painted and assembled."""
    pumps = [_pump(f"P{101 + n}", size=n * 7 % 5, colour=_COLOURS[n % 5]) for n in range(_ORDERS)]
    changeovers = [{"before": a, "after": b, "duration": 15} for a, b in permutations(sorted(set(_COLOURS)), 2)]
    resources: list[dict[str, Any]] = [{"id": name} for name in ["Saw", *_LATHES, *_MILLS]]
    resources += [{"id": "Furnace", "capacity": _FURNACE_RACKS}, {"id": "Washer"}]
    resources += [{"id": "Paint booth", "setups": changeovers}, *({"id": name} for name in _BENCHES + _OPERATORS)]
    weekdays = ["mon", "tue", "wed", "thu", "fri"]
    shifts = [
        {"days": weekdays, "start": "06:00", "end": "14:00"},
        {"days": weekdays, "start": "14:20", "end": "22:00"},
    ]
    document = {
        "id": "pump-works",
        "policy": {"objective": "delivery"},
        "origin": "2026-03-02T06:00:00+01:00",
        "calendars": [{"id": "two shifts", "time_zone": "Europe/Prague", "shifts": shifts, "holidays": ["2026-04-06"]}],
        "resources": [{**r, "calendar": None if r["id"] == "Furnace" else "two shifts"} for r in resources],
        "orders": [{"id": f"P{101 + n}", "release": 30 * n, "due": 480 + 50 * n} for n in range(_ORDERS)],
        "activities": [activity for pump in pumps for activity in pump["activities"]],
        "constraints": [constraint for pump in pumps for constraint in pump["constraints"]],
    }
    return reknit.plan(reknit.Schedule.model_validate(document), cutoff=0).schedule


def sample_events(schedule: reknit.Schedule) -> dict[str, dict[str, Any]]:
    """Each applies to the schedule as it is, and they also make sense one after another."""
    running = next(a for a in schedule.activities if a.start is not None and a.end and a.start < 200 < a.end)
    rush = _pump("RUSH", size=1, colour="red")
    events = {
        "breakdown": ("machine.breakdown", {"resource": "Lathe 1", "at": 95, "until": 215}),
        "absence": ("machine.breakdown", {"resource": "Ann", "at": 110}),
        "partial-outage": ("machine.breakdown", {"resource": "Furnace", "units": 2, "at": 120, "until": 600}),
        "hot-order": ("order.hot", {"at": 130, "order": {"id": "RUSH", "due": 480, "priority": 5}, **rush}),
        "restored": ("machine.restored", {"resource": "Lathe 1", "at": "2026-03-02T09:00:00+01:00"}),
        "delayed": ("activity.delayed", {"activity": running.id, "at": 200, "extra": 20}),
        "cancelled": ("order.cancelled", {"order": "P109", "at": 210}),
        "added-order": ("order.added", {"at": 215, "order": {"id": "P111", "due": 1800}, **_pump("P111", 2, "blue")}),
        "changed-order": ("order.changed", {"order": "P108", "at": 220, "due": 720, "priority": 3}),
        "changed-activity": ("activity.changed", {"activity": "P110-assemble", "at": 225, "duration": 80}),
        "overtime": ("machine.overtime", {"resource": "Bench 1", "at": 230, "start": 960, "until": 1080}),
        "moved": ("activity.moved", {"activity": "P110-assemble", "at": 235, "start": 1560, "resource": "Bench 2"}),
        "started": ("activity.started", {"activity": "P110-saw", "at": 265}),
        "finished": ("activity.finished", {"activity": "P110-saw", "at": 290}),
        "clock": ("clock.advanced", {"at": 300}),
    }
    envelope = {"specversion": "1.0", "source": "example", "subject": schedule.id}
    return {
        name: {**envelope, "id": name, "type": f"reknit.{kind}", "data": data} for name, (kind, data) in events.items()
    }


def _pump(order: str, size: int, colour: str) -> dict[str, Any]:
    steps = [
        ("saw", 15 + 2 * size, ["Saw"]),
        ("turn", 45 + 8 * size, _LATHES),
        ("mill", 70 - 6 * size, _MILLS),
        ("harden", 60, ["Furnace"]),
        ("wash", 10 + size, ["Washer"]),
        ("paint", 20 + 2 * size, ["Paint booth"]),
        ("assemble", 50 + 5 * size, _BENCHES),
    ]
    # An operator stays at a lathe, but only sets a mill up. A large pump takes three of the furnace's racks.
    details: dict[str, dict[str, Any]] = {
        "turn": {"needs": [{"resources": _OPERATORS}]},
        "mill": {"needs": [{"resources": _OPERATORS, "duration": 15}]},
        "harden": {"units": 3 if size > 1 else 2},
        "paint": {"family": colour},
    }
    activities = [
        {"id": f"{order}-{step}", "order": order, "duration": minutes, "resources": machines} | details.get(step, {})
        for step, minutes, machines in steps
    ]
    # A hardened part cools before it is washed, and a washed one rusts unless it is painted within the hour.
    waits: dict[str, dict[str, int]] = {"harden": {"min": 20}, "wash": {"max": 60}}
    constraints = [
        {"predecessor": f"{order}-{step}", "successor": f"{order}-{following}", **waits.get(step, {})}
        for (step, *_), (following, *_) in pairwise(steps)
    ]
    return {"activities": activities, "constraints": constraints}
