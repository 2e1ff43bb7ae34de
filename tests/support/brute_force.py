"""The best answer to a tiny problem, by trying every start on every resource."""

from itertools import combinations

from tests.support import oracle


class BruteForce:
    """The facts after the event are read from an outcome's schedule; its placements are used only to be beaten."""

    def __init__(self, before, event, outcome, objective="balanced"):
        self.after, self.objective = outcome.schedule.model_dump(), objective
        self.now = self.after["now"]
        self.old = {a.id: (a.start, a.resource) for a in before.activities if a.start is not None}
        self.pins = {a.id for a in before.activities if a.pinned and a.start is not None and a.start >= self.now}
        self.change_cost = max(1, sum(a.duration for a in before.activities) // max(1, len(before.activities)))
        self.hot = event.data["order"]["id"] if event.type == "reknit.order.hot" else None
        self.activities = {a["id"]: a for a in self.after["activities"]}
        self.theirs = {i: (a["start"], a["end"], a["resource"]) for i, a in self.activities.items() if a["resource"]}
        self.history = {i: run for i, run in self.theirs.items() if run[0] < self.now}
        self.open = [i for i in self.activities if i not in self.history]
        self.pins &= set(self.open)
        self.lags = [c for c in self.after["constraints"] if c["successor"] not in self.history]
        self.domains = {i: self._domain(i) for i in self.open}

    def rank(self, runs, chosen=None):
        """The ranking of placements, lower being better. Adding a placement never lowers it."""
        parked = set(self.open) - set(runs if chosen is None else chosen)
        pairs = [(abs(run[0] - self.old[i][0]), run[2] != self.old[i][1]) for i, run in runs.items() if i in self.old]
        shifts = [shift for shift, _ in pairs]
        done = {}
        for i, (_, end, _) in runs.items():
            done[self.activities[i]["order"]] = max(end, done.get(self.activities[i]["order"], end))
        orders = [o for o in self.after["orders"] if o["id"] in done]
        late = {o["id"]: max(0, done[o["id"]] - (self.now if o["due"] is None else o["due"])) for o in orders}
        values = {
            "total_shift": sum(shifts),
            "moved": sum(map(bool, shifts)),
            "max_shift": max(shifts, default=0),
            "balanced": sum(shifts) + self.change_cost * sum(map(any, pairs)),
            "tardiness": sum(o["priority"] * late[o["id"]] for o in orders if o["due"] is not None),
        }
        new_ends = sum(run[1] for i, run in runs.items() if i not in self.old)
        return (
            len(parked & self.pins),
            len(parked),
            late.get(self.hot, 0),
            values[self.objective],
            values["balanced"],
            new_ends,
        )

    def best_rank(self):
        best = self.rank(self.theirs)
        for chosen in self._closed_sets():
            best = self._search(dict(self.history), {i: self.domains[i] for i in chosen}, chosen, best)
        return best

    def can_place(self, name):
        """Is there any feasible schedule in which the activity has a place?"""
        sets = [s for s in self._closed_sets() if name in s and (self.hot is None or self.pins <= set(s))]
        # Placing more work can help only by shortening setups.
        if not any(resource["setups"] for resource in self.after["resources"]):
            sets = sets[-1:]
        return any(self._is_solvable(dict(self.history), {i: self.domains[i] for i in s}) for s in sets)

    def _closed_sets(self):
        needs = [(c["successor"], c["predecessor"]) for c in self.lags]
        needs += [(c["predecessor"], c["successor"]) for c in self.lags if c["max"] is not None]
        for size in range(len(self.open), -1, -1):
            for chosen in combinations(self.open, size):
                if all(needed in chosen or needed in self.history for needy, needed in needs if needy in chosen):
                    yield chosen

    def _domain(self, i):
        activity, runs = self.activities[i], []
        for resource in self.after["resources"]:
            for start in range(self.now, self._horizon()) if resource["id"] in activity["resources"] else ():
                end = oracle.finish(activity, resource, start)
                if end is not None and oracle.fits_its_order(self.after, activity, start, end):
                    runs.append((start, end, resource["id"]))
        runs = [run for run in runs if i not in self.pins or (run[0], run[2]) == self.old[i]]
        runs = [run for run in runs if all(self._agree(i, run, *entry) for entry in self.history.items())]
        return sorted(runs, key=lambda run: self.rank({i: run})[2:])

    def _horizon(self):
        dates = [w["end"] or 0 for r in self.after["resources"] for w in r["unavailable"]]
        dates += [run[1] for run in self.history.values()] + [start for start, _ in self.old.values()]
        longest_setup = max((s["duration"] for r in self.after["resources"] for s in r["setups"]), default=0)
        work = sum(max([a["duration"], *a["durations"].values()]) for a in map(self.activities.get, self.open))
        waits = sum(max(0, c["min"] or 0, -(c["max"] or 0)) for c in self.lags)
        return max(self.now, 0, *dates) + work + waits + longest_setup * len(self.open) + 1

    def _agree(self, i, run, j, other):
        if run[2] == other[2] and max(run[0], other[0]) < min(run[1], other[1]):
            return False
        runs = {i: run, j: other}
        linked = (c for c in self.lags if c["predecessor"] in runs and c["successor"] in runs)
        return all(oracle.lag_holds(c, runs[c["predecessor"]], runs[c["successor"]]) for c in linked)

    def _setups_can_hold(self, runs, domains):
        """A setup that is too short can still be mended by putting other work between the two."""
        for r in (r for r in self.after["resources"] if r["setups"]):
            line = [(*run[:2], self.activities[i]["family"]) for i, run in runs.items() if run[2] == r["id"]]
            latest = max((run[0] for run in line), default=self.now)
            mendable = any(
                run[2] == r["id"] and run[0] < run[1] <= latest for domain in domains.values() for run in domain
            )
            if not mendable and not oracle.line_holds(r, line, self.now):
                return False
        return True

    def _branches(self, runs, domains):
        i = min(domains, key=lambda name: len(domains[name]))
        for run in domains[i]:
            rest = {
                j: [other for other in domain if self._agree(i, run, j, other)]
                for j, domain in domains.items()
                if j != i
            }
            if all(rest.values()) and self._setups_can_hold({**runs, i: run}, rest):
                yield {**runs, i: run}, rest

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
        """Give each activity left its nearest start, its earliest end and, if it can have it, its old resource."""
        dream = dict(runs)
        for i, domain in domains.items():
            start, resource = self.old.get(i, (0, None))
            nearest = min((run[0] for run in domain), key=lambda time: abs(time - start))
            stays = any(run[2] == resource for run in domain)
            dream[i] = nearest, min(run[1] for run in domain), resource if stays else None
        return self.rank(dream, chosen)

    def _is_solvable(self, runs, domains):
        if not all(self._can_pair(i, j, domains) for i, j in combinations(domains, 2)):
            return False
        return not domains or any(self._is_solvable(*branch) for branch in self._branches(runs, domains))

    def _can_pair(self, i, j, domains):
        return any(self._agree(i, run, j, other) for run in domains[i] for other in domains[j])
