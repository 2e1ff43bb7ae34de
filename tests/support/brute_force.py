"""The best answer to a tiny problem, by trying every route, and every start with every crew."""

import copy
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from tests.support import oracle, outcome_oracle


class Run(NamedTuple):
    """`crew` is the activity's resource, and then those of its needs."""

    start: int
    end: int
    crew: tuple[str, ...] | None
    holds: tuple[oracle.Hold, ...] = ()


def run_of(activity, crew, start, end):
    return Run(start, end, crew, oracle.holds(activity, crew, start, end))


def placed_runs(schedule):
    placed = (a for a in schedule["activities"] if a["start"] is not None)
    return {a["id"]: run_of(a, oracle.crew_of(a), a["start"], a["end"]) for a in placed}


class BruteForce:
    """The facts after the event are read from an outcome's schedule; its placements are used only to be beaten."""

    def __init__(self, before, event, outcome, objective="balanced"):
        self.after, self.event, self.objective = (
            oracle.with_teams_spelt_out(outcome.schedule.model_dump()),
            event,
            objective,
        )
        assert oracle.faults(self.after) == []
        self.goal = event.data.get("objective", "tardiness") if event.type == "reknit.plant.replanned" else None
        self.now, self.old = self.after["now"], placed_runs(before.model_dump())
        self.resources = {r["id"]: r for r in self.after["resources"]}
        self.capacities = {name: oracle.capacity(r) for name, r in self.resources.items()}
        self.change_cost = max(1, sum(a.duration for a in before.activities) // max(1, len(before.activities)))
        self.hot = {o["id"] for o in self.after["orders"] if o.get("hot") and objective == "delivery"}
        if event.type == "reknit.order.hot" or event.data.get("hot"):
            self.hot.add(event.data["order"] if event.data.get("hot") else event.data["order"]["id"])
        self.spares_pins = event.type in ("reknit.order.hot", "reknit.activity.moved") or event.data.get("hot")
        priorities = {o["id"]: o["priority"] for o in self.after["orders"] if objective == "delivery"}
        self.priority = {a["id"]: priorities.get(a["order"], 1) for a in self.after["activities"]}
        self.activities = {a["id"]: a for a in self.after["activities"]}
        self.theirs = placed_runs(self.after)
        self.history = {i: run for i, run in self.theirs.items() if oracle.has_started(self.after, self.activities[i])}
        self.unstarted = [i for i in self.activities if i not in self.history]
        self.pins, dumped = self._pins(before, event), before.model_dump()
        self.old_routes = outcome_oracle.routes_posed(dumped, event.model_dump(), self.after)
        self.home = oracle.with_routes(dumped, oracle.home_routes(dumped, self.after))
        self._go_home(oracle.homes(dumped, self.after))
        self._take(oracle.routes_of(self.after))

    def _take(self, routes):
        """Set all that depends on the routes."""
        self.after = oracle.with_routes(self.after, routes)
        spare, in_force = oracle.spare(self.after), oracle.constraints_in_force(self.after)
        self.open = [i for i in self.unstarted if i not in spare]
        self.lags = [c for c in in_force if c["successor"] not in self.history]
        self.blocking = [c for c in in_force if c.get("blocking")]
        self.open_orders = [
            o for o in self.after["orders"] if any(self.activities[i]["order"] == o["id"] for i in self.open)
        ]
        rerouted = oracle.rerouted(self.home, self.after)
        self.cost_of_routes = self.change_cost * len(rerouted) + oracle.price_of_routes(self.after)
        self.__dict__.pop("domains", None)

    @cached_property
    def domains(self):
        return {i: self._domain(i) for i in self.open}

    @cached_property
    def routings(self):
        """The problem under each set of routes that a repair may take. Of those with the same work, the cheapest."""
        choices, found = self.after.get("choices", []), {}
        for options in product(*(choice["options"] for choice in choices)):
            other = copy.copy(self)
            other._take({choice["id"]: option["id"] for choice, option in zip(choices, options, strict=True)})
            if not outcome_oracle.rerouting_faults(other.after, self.old_routes, self.pins):
                work = tuple(other.open)
                found[work] = min(found.get(work, other), other, key=lambda own: own.cost_of_routes)
        return list(found.values())

    def most_open(self):
        return max(len(own.open) for own in (self, *self.routings))

    def rank(self, runs, chosen=None, is_priced=True):
        """The ranking of placements, lower being better. Adding a placement never lowers it."""
        parked = set(self.open) - set(runs if chosen is None else chosen)
        kept = ((run, self.old[i]) for i, run in runs.items() if i in self.old)
        pairs = [(abs(run.start - old.start), run.crew != old.crew) for run, old in kept]
        shifts = [shift for shift, _ in pairs]
        done = {}
        for i, run in runs.items():
            done[self.activities[i]["order"]] = max(run.end, done.get(self.activities[i]["order"], run.end))
        orders = [o for o in self.after["orders"] if o["id"] in done]
        late = {o["id"]: max(0, done[o["id"]] - (self.now if o["due"] is None else o["due"])) for o in orders}
        costs = sum(
            self.activities[i].get("costs", {}).get(run.crew[0], 0) for i, run in runs.items() if run.holds is not None
        )
        values = {
            "total_shift": sum(shifts),
            "moved": sum(map(bool, shifts)),
            "max_shift": max(shifts, default=0),
            "balanced": sum(shifts) + self.change_cost * sum(map(any, pairs)) + self.cost_of_routes + costs,
            "tardiness": sum(o["priority"] * late[o["id"]] for o in orders if o["due"] is not None),
        }
        values["delivery"] = values["balanced"] + 5 * values["tardiness"]
        limits = {"constraints": self.lags, "orders": self.open_orders}
        price = sum(cost for _, cost in oracle.breaches(self.after | limits, runs).values()) if is_priced else 0
        values = {name: value + price for name, value in values.items()}
        new_ends = sum(run.end for i, run in runs.items() if i not in self.old and i not in self.history)
        if self.goal:
            is_whole = all(i in runs and runs[i].holds is not None for i in chosen or ())
            setups = oracle.setup_time(self.after, self._taken(runs)) if is_whole else 0
            end = max([self.now, *(run.end for i, run in runs.items() if i not in self.history)])
            values[self.objective] = (
                (values["tardiness"], setups, end) if self.goal == "tardiness" else (end + price, end)
            )
        return (
            len(parked & self.pins.keys()),
            (len(parked), sum(map(self.priority.get, parked))),
            sum(late.get(name, 0) for name in self.hot),
            values[self.objective],
            values["balanced"],
            new_ends,
        )

    def best_rank(self):
        best = self.rank(self.theirs)
        for own in self.routings:
            for chosen in own._closed_sets():
                best = own._search(dict(self.history), {i: own.domains[i] for i in chosen}, chosen, best)
        return best

    def can_place(self, name):
        """Is there any feasible schedule in which the activity has a place?"""
        return any(own._can_place(name) for own in self.routings if name in own.open)

    def _can_place(self, name):
        kept = self.pins.keys() & self.theirs.keys()
        sets = [s for s in self._closed_sets() if name in s and (not self.spares_pins or kept <= set(s))]
        # Placing more work can help only by shortening setups.
        if not any(resource["setups"] for resource in self.after["resources"]):
            sets = sets[-1:]
        return any(self._is_solvable(dict(self.history), {i: self.domains[i] for i in s}) for s in sets)

    def _pins(self, before, event):
        """Return the kind and the place of each pin. Work done again has none, and overdue work none on its time."""
        pins, ticked, named = {}, before.model_dump() | {"now": self.now}, event.data.get("activity")
        for a in ticked["activities"]:
            kind = event.data.get("pinned", a["pinned"]) if a["id"] == named else a["pinned"]
            if a["id"] == named and event.type == "reknit.activity.moved":
                pins[named] = True, self.theirs[named]
            elif kind and a["start"] is not None and a["id"] in self.unstarted and not oracle.has_started(ticked, a):
                pins |= {a["id"]: (kind, self.old[a["id"]])} if a["start"] >= self.now or kind == "resource" else {}
        return pins

    def _go_home(self, homes):
        """After a stopgap, distances count from the places before it. A resumed run has moved nowhere."""
        self.hot |= {o["id"] for o in self.after["orders"] if o.get("hot") and homes}
        for i, (start, crew) in homes.items():
            kind, old = self.pins.get(i, (None, None))
            if i in self.history:
                self.old.pop(i, None)
            elif i in self.unstarted and (kind is None or (kind == "resource" and old.crew[0] == crew[0])):
                self.old[i] = Run(start, start, crew)

    def _closed_sets(self):
        ties = [(c["successor"], c["predecessor"]) for c in self.lags]
        ties += [(c["predecessor"], c["successor"]) for c in self.lags if oracle.parks_backwards(c)]
        for size in range(len(self.open), -1, -1):
            for chosen in combinations(self.open, size):
                if all(anchor in chosen or anchor in self.history for tied, anchor in ties if tied in chosen):
                    yield chosen

    def _domain(self, i):
        activity, runs = self.activities[i], []
        crews = product(*(claim["resources"] for claim in oracle.claims(activity)))
        for crew, start in product(crews, range(self.now, self._horizon())):
            machine, *helpers = map(self.resources.get, crew)
            end = oracle.finish(activity, machine, start, helpers) if self._keeps_pin(i, start, crew) else None
            if end is not None and oracle.fits_its_order(self.after, activity, start, end):
                runs.append(run_of(activity, crew, start, end))
        for j, past in self.history.items():
            runs = self._agreeing(i, runs, j, past)
        taken = self._taken(self.history)
        runs = [run for run in runs if self._has_room(run, run.holds, taken)]
        return sorted(runs, key=lambda run: self.rank({i: run}, self.open)[2:])

    def _keeps_pin(self, i, start, crew):
        if i not in self.pins:
            return True
        kind, old = self.pins[i]
        kept = {"time": start == old.start, "resource": crew[0] == old.crew[0]}
        return kept.get(kind, (start, crew) == (old.start, old.crew))

    def _horizon(self):
        dates = [w["end"] or 0 for r in self.after["resources"] for w in r["unavailable"]]
        dates += [run.end for run in self.history.values()] + [run.start for run in self.old.values()]
        dates += [order["release"] for order in self.after["orders"]] + [run.start for _, run in self.pins.values()]
        dates += [a.get("release", 0) for a in self.after["activities"]]
        longest_setup = max((s["duration"] for r in self.after["resources"] for s in r["setups"]), default=0)
        work = sum(
            max(oracle.work(a, self.resources[r]) for r in a["resources"]) for a in map(self.activities.get, self.open)
        )
        waits = sum(max(0, c["min"] or 0, -(c["max"] or 0)) for c in self.lags)
        return max(self.now, 0, *dates) + work + waits + longest_setup * len(self.open) + 1

    def _agreeing(self, i, domain, j, other):
        """Return the runs of `i` that can stand beside that run of `j`, were there no other work."""
        for c in self.lags:
            if (c["predecessor"], c["successor"]) == (i, j):
                domain = [run for run in domain if _keeps(c, run, other)]
            elif (c["predecessor"], c["successor"]) == (j, i):
                domain = [run for run in domain if _keeps(c, other, run)]
        return [run for run in domain if not (_overlap(run, other) and self._collide(run, other))]

    def _collide(self, run, other):
        return any(
            a.resource == b.resource and _overlap(a, b) and a.units + b.units > self.capacities[a.resource]
            for a, b in product(run.holds, other.holds)
        )

    def _taken(self, runs):
        """All that those runs hold. More runs can only make their stays in vessels longer."""
        leaves = oracle.leaving_times(self.blocking, {i: run.start for i, run in runs.items()}) if self.blocking else {}
        return [
            hold
            for i, run in runs.items()
            for hold in (
                oracle.holds(self.activities[i], run.crew, run.start, run.end, leaves[i]) if i in leaves else run.holds
            )
        ]

    def _can_all_wait(self, runs):
        taken = self._taken(runs) if self.blocking else []
        planned = (hold for hold in taken if hold.start >= self.now and not hold.is_reported)
        return all(oracle.has_room(self.resources[hold.resource], hold, taken) for hold in planned)

    def _has_room(self, run, holds, taken):
        return all(oracle.has_room(self.resources[hold.resource], hold, [*taken, *run.holds]) for hold in holds)

    def _narrowed(self, j, domain, i, runs):
        """Return the runs left to `j` now that `i` is among `runs`. Pairs tell all only about a capacity of 1."""
        domain = self._agreeing(j, domain, i, runs[i])
        shared, taken = (
            {hold.resource for hold in runs[i].holds if self.capacities[hold.resource] > 1},
            self._taken(runs),
        )
        return [
            run
            for run in domain
            if not (shared and _overlap(run, runs[i]))
            or self._has_room(run, [hold for hold in run.holds if hold.resource in shared], taken)
        ]

    def _setups_can_hold(self, runs, domains):
        """A setup that is too short can still be mended by putting other work between the two.

        That may also be the stay in a vessel of work that takes no time.
        """
        blockers = (c["predecessor"] for c in self.blocking)
        if domains and any(
            run.start == run.end for i in blockers for run in domains.get(i, [runs[i]] if i in runs else [])
        ):
            return True
        taken = self._taken(runs)
        for r in (r for r in self.after["resources"] if not oracle.setups_hold(r, taken, self.now)):
            latest = max(hold.start for hold in taken if hold.resource == r["id"])
            to_come = (hold for domain in domains.values() for run in domain for hold in run.holds)
            if not any(hold.resource == r["id"] and hold.end <= latest for hold in to_come):
                return False
        return True

    def _branches(self, runs, domains):
        i = min(domains, key=lambda name: len(domains[name]))
        for run in domains[i]:
            if not self._can_all_wait(extended := {**runs, i: run}):
                continue
            rest = {j: self._narrowed(j, domain, i, extended) for j, domain in domains.items() if j != i}
            if all(rest.values()) and self._setups_can_hold(extended, rest):
                yield extended, rest

    def _search(self, runs, domains, chosen, best):
        if not domains:
            return min(best, self.rank(runs, chosen))
        domains = {
            i: [run for run in domain if self.rank({**runs, i: run}, chosen) < best] for i, domain in domains.items()
        }
        if all(domains.values()) and self._bound(runs, domains, chosen) < best:
            for extended, rest in self._branches(runs, domains):
                if self.rank(extended, chosen) < best:
                    best = self._search(extended, rest, chosen, best)
        return best

    def _bound(self, runs, domains, chosen):
        """Give each activity left its nearest start, its earliest end and, if it can have it, its old crew."""
        dream = dict(runs)
        for i, domain in domains.items():
            old = self.old.get(i, Run(0, 0, None))
            nearest = min((run.start for run in domain), key=lambda time: abs(time - old.start))
            stays = any(run.crew == old.crew for run in domain)
            dream[i] = Run(nearest, min(run.end for run in domain), old.crew if stays else None, None)
        return self.rank(dream, chosen, is_priced=False)

    def _is_solvable(self, runs, domains):
        if not all(self._can_pair(i, j, domains) for i, j in combinations(domains, 2)):
            return False
        return not domains or any(self._is_solvable(*branch) for branch in self._branches(runs, domains))

    def _can_pair(self, i, j, domains):
        return any(self._agreeing(i, domains[i], j, other) for other in domains[j])


def _keeps(constraint, first, second):
    return oracle.lag_holds(constraint, first, second) and oracle.tie_holds(constraint, first.crew[0], second.crew[0])


def _overlap(first, second):
    return first.start < second.end and second.start < first.end
