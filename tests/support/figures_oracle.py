"""A dumped schedule's figures, counted one tick at a time. It shares no code with the engine, and ticks are hours."""

import math
from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from tests.support import oracle


class Counted:
    """`busy`, `setup` and `setup_while_up` have the units by resource and tick. Members are not named for a team."""

    def __init__(self, schedule):
        self.schedule, self.resources = schedule, {r["id"]: r for r in schedule["resources"]}
        self._at_work, self._wall_clock = cache(self._at_work), cache(self._wall_clock)
        self.busy, self.setup, self.setup_while_up = Counter(), Counter(), Counter()
        self.placed = [a for a in schedule["activities"] if a["end"] is not None]
        for activity in self.placed:
            self._count_work(activity)
        for resource in schedule["resources"]:
            self._count_setups(resource)

    def day_of(self, tick):
        return self._wall_clock(tick).date() if self.schedule["origin"] else tick // 24

    def available(self, name, tick):
        covering = (w for w in self.resources[name]["unavailable"] if oracle._covers(w, tick))
        return max(0, self._at_work(name, tick) - sum(w.get("units") or 0 for w in covering))

    def orders(self):
        """Return each order's status, end, lateness and whether it is on time."""
        found = {}
        for order in self.schedule["orders"]:
            work, due = [a for a in self.schedule["activities"] if a["order"] == order["id"]], order["due"]
            started = [a for a in work if oracle.has_started(self.schedule, a)]
            done = [a for a in started if a.get("state") == "done" or self._has_run_out(a)]
            ends = [a["end"] for a in work if a["end"] is not None]
            holds = {
                "cancelled": order["cancelled"],
                "empty": not work,
                "done": done == work,
                "held": order.get("held") and started != work,
                "parked": len(ends) < len(work),
                "running": started,
                "planned": True,
            }
            status = next(name for name, is_so in holds.items() if is_so)
            end = None if status in ("cancelled", "empty", "held", "parked") else max(ends)
            lateness = len(range(due, max(ends))) if due is not None and ends else None
            is_judged = due is not None and work and not order["cancelled"]
            found[order["id"]] = status, end, lateness, (end is not None and not lateness) if is_judged else None
        return found

    def _has_run_out(self, activity):
        return not activity.get("state") and activity["end"] is not None and activity["end"] <= self.schedule["now"]

    def _wall_clock(self, tick):
        moment = datetime.fromisoformat(self.schedule["origin"]).astimezone(UTC) + timedelta(hours=tick)
        return moment.astimezone(ZoneInfo(self.schedule["time_zone"]))

    def _at_work(self, name, tick):
        """Return the units that are there, but for downtime that takes only some."""
        resource = self.resources[name]
        if oracle.is_down(resource, tick):
            return 0
        if resource.get("members"):
            return sum(self._at_work(member, tick) for member in resource["members"])
        if not resource["calendar"] or any(oracle._covers(hours, tick) for hours in resource.get("overtime", ())):
            return oracle.capacity(resource)
        (calendar,) = (c for c in self.schedule["calendars"] if c["id"] == resource["calendar"])
        units = sum(shift.get("units") or math.inf for shift in calendar["shifts"] if self._is_on(shift, tick))
        return min(units, oracle.capacity(resource)) if resource.get("capacity") != "unlimited" else units and math.inf

    def _is_on(self, shift, tick):
        moment, start, end = self._wall_clock(tick), int(shift["start"][:2]), int(shift["end"][:2])
        began = moment - timedelta(days=moment.hour < start)
        return (moment.hour - start) % 24 < (end - start) % 24 and f"{began:%a}".lower() in shift["days"]

    def _holders(self, activity, tick):
        crews = activity.get("progress", {}).get("crews", []) if activity.get("state") else []
        crew = [*crews[:1], *(crew for crew in crews if crew["at"] <= tick)][-1:]
        names = crew[0]["needs"] if crew else oracle.crew_of(activity)[1:]
        teams = {member: r["id"] for r in self.resources.values() for member in r.get("members", ())}
        pairs = zip(activity.get("needs", []), names, strict=True)
        return [activity["resource"], *(name if name in n["resources"] else teams.get(name, name) for n, name in pairs)]

    def _count_work(self, activity):
        claims, is_out_of_hours = oracle.claims(activity), True
        spans = [None, *(need["duration"] for need in claims[1:])]
        progress = activity.get("progress", {})
        reports = [progress.get("remaining_at"), *(crew["at"] for crew in progress.get("crews", []))]
        for tick in range(activity["start"], activity["end"]):
            holders = self._holders(activity, tick)
            is_down = any(span is None and not self._at_work(r, tick) for r, span in zip(holders, spans, strict=True))
            is_out_of_hours &= is_down and (tick == activity["start"] or tick not in reports)
            is_paused = activity["interruptible"] and is_down and not is_out_of_hours
            for name, claim, span in zip(holders, claims, spans, strict=True):
                if not is_paused if span is None else tick < activity["start"] + span:
                    self.busy[name, tick] += claim.get("units", 1)

    def _count_setups(self, resource):
        name, aborted = resource["id"], resource["aborted"]
        taken = [hold for a in self.placed for hold in oracle.holds(a, oracle.crew_of(a), a["start"], a["end"])]
        line = [(hold.start, hold.end, hold.family) for hold in taken if hold.resource == name]
        line += [(aborted["at"], aborted["at"], aborted["family"])] if aborted else []
        line.sort(key=lambda run: run[:2])
        for k, (start, end, family) in list(enumerate(line))[1:]:
            row = oracle._setup_between(resource, line[k - 1][2], family)
            gap = range(max(run[1] for run in line[:k]), start) if start < end else ()
            ticks = [tick for tick in reversed(gap) if self._at_work(name, tick) or not row.get("working")]
            for tick in ticks[: row["duration"]]:
                self.setup[name, tick] += 1
                self.setup_while_up[name, tick] += self._at_work(name, tick)
