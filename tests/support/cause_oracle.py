"""Checks an outcome's causes and orders on plain documents, by putting each activity back. No engine code is used."""

import copy
import math
from functools import cached_property

from tests.support import oracle

ABOUT_ONE_ACTIVITY = ("delayed", "changed", "moved", "started", "finished", "progressed", "stopped")


def last_ends(schedule):
    spare = oracle.spare(schedule)
    in_use = [a for a in schedule["activities"] if a["id"] not in spare]
    ends = {order["id"]: [a["end"] for a in in_use if a["order"] == order["id"]] for order in schedule["orders"]}
    return {name: None if None in own or not own else max(own) for name, own in ends.items()}


def changed_orders(before, after):
    old, due = last_ends(before), {order["id"]: order["due"] for order in before["orders"] + after["orders"]}
    new = last_ends(after)
    return [
        {"order": name, "before": old.get(name), "after": end, "due": due[name]}
        for name, end in (new | {name: None for name in old if name not in new}).items()
        if end != old.get(name)
    ]


class Trial:
    """The new schedule with one changed activity in its old place."""

    def __init__(self, before, event, outcome, change, options):
        self.before, self.event, self.outcome, self.change, self.options = before, event, outcome, change, options
        self.after = oracle.with_teams_spelt_out(outcome["schedule"])
        self.resources = {resource["id"]: resource for resource in self.after["resources"]}
        self.others = {a["id"]: a for a in self.after["activities"]}
        self.new = self.others.pop(change["activity"], None)
        self.old = next((a for a in before["activities"] if a["id"] == change["activity"]), None)
        is_alike = self.new and self.old and len(oracle.claims(self.new)) == len(oracle.claims(self.old))
        self.back = self._put_back() if is_alike and change["before"] and change["after"] else None

    def _put_back(self):
        back, crew = copy.deepcopy(self.new), oracle.crew_of(self.old)
        for claim, name in zip(oracle.claims(back), crew, strict=True):
            claim["resource"] = name
        machine, *helpers = map(self.resources.get, crew)
        end = None if self.old.get("state") else oracle.finish(back, machine, self.old["start"], helpers)
        self.can_run = end is not None
        return back | {"start": self.old["start"], "end": self.old["end"] if end is None else end}

    def schedule_with(self, activity):
        return self.after | {"activities": [activity, *self.others.values()]}

    @cached_property
    def taken(self):
        """Back in its old place, it waits for its successors' new starts, and its predecessors for its old one."""
        return oracle.holds_by_activity(self.schedule_with(self.back))

    def holds(self, activity, resource):
        return [hold for hold in self.taken.get(activity["id"], ()) if hold.resource == resource]

    def all_on(self, resource):
        return [hold for a in (self.back, *self.others.values()) for hold in self.holds(a, resource)]

    def is_true(self):
        cause = dict(self.change["cause"])
        return getattr(self, f"is_{cause.pop('kind')}")(**cause)

    def is_parked(self):
        return any(self.change["activity"] in group["activities"] for group in self.outcome["parked"])

    def is_route(self, choice):
        about = next(c for c in self.after["choices"] if c["id"] == choice)
        was = about | {"chosen": oracle.routes_of(self.before).get(choice)}
        name, left_out = self.change["activity"], [oracle.spare({"choices": [c]}) for c in (was, about)]
        is_its_doing = (name in left_out[0], name in left_out[1]) == (
            not self.change["before"],
            not self.change["after"],
        )
        return is_its_doing and name in oracle.rerouted(self.before, self.after)

    def is_overdue(self):
        return self.change["before"]["start"] < self.after["now"]

    def is_event(self):
        (about, what), data = self.event["type"].split(".")[1:], self.event["data"]
        edited = {(edit["kind"], edit["id"]) for edit in self.outcome.get("edits", [])}
        respeeded = {edit["id"] for edit in self.outcome.get("edits", []) if "speed" in edit.get("fields", [])}
        if self.old and self.old["resource"] in respeeded:
            return True
        if edited & {("activity", self.change["activity"]), ("order", (self.new or self.old)["order"])}:
            return True
        if self.old is None or self.new is None:
            is_a_rest = "rest_of" in (self.new or self.old).get("progress", {})
            return is_a_rest or (what in ("hot", "added") if self.new else self._is_cancelled())
        has_resumed = self.old.get("progress", {}).get("interrupted") and "interrupted" not in self.new.get(
            "progress", {}
        )
        if has_resumed or self.old.get("quantity") != self.new.get("quantity"):
            return True
        was_running = self.old.get("state") or oracle.has_started(self.after, self.old)
        teams = [r["id"] for r in self.before["resources"] if data.get("resource") in r.get("members", [])]
        if what == "breakdown" and was_running and {data["resource"], *teams} & set(oracle.crew_of(self.old)):
            return True
        if about == "activity" and what in ABOUT_ONE_ACTIVITY and data["activity"] == self.old["id"]:
            return True
        return (about, what, data.get("order")) == ("order", "changed", self.old["order"]) or (
            self.old["id"] in self.outcome["reworked"]
        )

    def _is_cancelled(self):
        return any(order["cancelled"] and order["id"] == self.old["order"] for order in self.after["orders"])

    def is_downtime(self, resource):
        """Also while it is not yet set up again, after a run that a breakdown cut short."""
        about, own = self.resources[resource], self.holds(self.back, resource)
        for hold in own:
            windows = about["unavailable"]
            last = math.inf if not self.can_run and self.back["interruptible"] else hold.end
            last_work = last if last == math.inf else min(last, self.back["end"])  # waiting minds only a lack of room
            if any(
                w["start"] < (last if w.get("units") else last_work) and (w["end"] is None or hold.start < w["end"])
                for w in windows
            ):
                return not self.is_feasible()
        alone = [hold for hold in self.all_on(resource) if hold.start <= self.back["start"]]
        return bool(own and about["aborted"]) and not oracle.setups_hold(about, alone, self.after["now"])

    def is_taken(self, resource, activity):
        about, own, theirs = (
            self.resources[resource],
            self.holds(self.back, resource),
            self.holds(self.others[activity], resource),
        )
        for mine in own:
            for hold in theirs:
                shared = mine._replace(start=max(mine.start, hold.start), end=min(mine.end, hold.end))
                if not oracle.has_room(about, shared, self.all_on(resource)) or self._is_too_near(about, mine, hold):
                    return True
        return False

    def _is_too_near(self, resource, *pair):
        first, second = sorted(pair, key=lambda hold: hold.start)
        taken = self.all_on(resource["id"])
        if any(first.start < hold.start < second.start for hold in taken):
            return False
        free = max(h.end for h in taken if h.start <= first.start)
        return not oracle.is_set_up(resource, first.family, second.family, free, max(free, second.start))

    def is_lag(self, activity):
        pair = {self.back["id"]: self.back, activity: self.others[activity]}
        times = {name: (a["start"], a["end"]) for name, a in pair.items()}
        return any(
            not oracle.lag_holds(c, times[c["predecessor"]], times[c["successor"]])
            or not oracle.tie_holds(c, *(a["resource"] for a in pair.values()))
            or (c.get("blocking") and c["predecessor"] == activity and self._cannot_wait(self.others[activity]))
            for c in self.after["constraints"]
            if {c["predecessor"], c["successor"]} == pair.keys()
        )

    def _cannot_wait(self, blocker):
        """Does its stay until the old start differ from the one that it has, and break a rule of its resource?"""
        name, now = blocker["resource"], self.after["now"]
        about, taken = self.resources[name], self.all_on(name)
        if self.taken[blocker["id"]] == oracle.holds_by_activity(self.after)[blocker["id"]]:
            return False
        planned = (hold for hold in taken if hold.start >= now and not hold.is_reported)
        return not (all(oracle.has_room(about, h, taken) for h in planned) and oracle.setups_hold(about, taken, now))

    def is_gain(self):
        """Leaving may also be barred: the setup between its new neighbours can be longer than the whole gap."""
        if self.change["before"] is None:
            is_by_a_route = any(self.is_route(choice["id"]) for choice in self.after.get("choices", []))
            return self.old is not None and self.change["after"] is not None and not is_by_a_route
        if self.is_feasible():
            return bool(oracle.homes(self.before, self.after)) or self.rank(self.new) < self.rank(self.back)
        without = [hold for name in self.others for hold in self.taken.get(name, ())]
        return not all(oracle.setups_hold(about, without, self.after["now"]) for about in self.resources.values())

    def is_feasible(self):
        return self.back["start"] >= self.after["now"] and not oracle.faults(self.schedule_with(self.back))

    def rank(self, activity):
        activities, objective = [activity, *self.others.values()], self.options["objective"]
        old = {a["id"]: a for a in self.before["activities"] if a["start"] is not None}
        both = [(old[a["id"]], a) for a in activities if a["id"] in old and a["start"] is not None]
        shifts = [abs(new["start"] - was["start"]) for was, new in both]
        changed = sum((was["start"], oracle.crew_of(was)) != (new["start"], oracle.crew_of(new)) for was, new in both)
        balanced = sum(shifts) + self.options["change_cost"] * changed + oracle.price(self.schedule_with(activity))

        def lateness(order, due):
            return max([0, *(a["end"] - due for a in activities if a["order"] == order["id"] and a["end"] is not None)])

        orders = self.after["orders"]
        tardiness = sum(o["priority"] * lateness(o, o["due"]) for o in orders if o["due"] is not None)
        was_hot = {o["id"] for o in self.before["orders"] if o.get("hot")}
        has_more = self.event["type"] == "reknit.plant.synced" and {o["id"] for o in orders if o.get("hot")} - was_hot
        all_count = objective == "delivery" or has_more
        hot = [o for o in orders if o["id"] == self._made_hot() or (all_count and o.get("hot"))]
        values = {
            "balanced": balanced,
            "total_shift": sum(shifts),
            "moved": sum(shift > 0 for shift in shifts),
            "max_shift": max(shifts),
            "tardiness": tardiness,
            "delivery": balanced + self.options["lateness_cost"] * tardiness,
        }
        times = {a["id"]: (a["start"], a["end"]) for a in activities if a["start"] is not None}
        open_lags = [c for c in self.after["constraints"] if not self._has_started(c["successor"])]
        price = sum(cost for _, cost in oracle.breaches(self.after | {"constraints": open_lags}, times).values())
        values = {name: value + price for name, value in values.items()}
        if self.event["type"] == "reknit.plant.replanned":
            placed = [a for a in activities if a["start"] is not None]
            taken = [hold for own in oracle.holds_by_activity(self.schedule_with(activity)).values() for hold in own]
            end = max(a["end"] for a in placed if not oracle.has_started(self.after, a))
            by_dates = self.event["data"].get("objective", "tardiness") == "tardiness"
            values[objective] = (
                (tardiness + price, oracle.setup_time(self.after, taken), end) if by_dates else (end + price, end)
            )
        return (
            sum(lateness(o, self.after["now"] if o["due"] is None else o["due"]) for o in hot),
            values[objective],
            balanced + price,
        )

    def _has_started(self, name):
        return oracle.has_started(self.after, self.others.get(name, self.new))

    def _made_hot(self):
        data = self.event["data"]
        if self.event["type"] == "reknit.order.hot":
            return data["order"]["id"]
        return data["order"] if self.event["type"] == "reknit.order.changed" and data.get("hot") else None


def false_causes(before, event, outcome, **options):
    """Return the changes of a dumped outcome whose cause is not true."""
    return [change for change in outcome["changes"] if not Trial(before, event, outcome, change, options).is_true()]
