"""The facts behind a reason for parking: what holds an activity back, and what limits it."""

from collections import defaultdict
from functools import cached_property

from reknit._exact.bounds import Bounds
from reknit._explain import words
from reknit._model.parts import BREAKDOWN, Downtime, Resource
from reknit._model.wall_clock import when
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import listed
from reknit._support.constants import LAST_TIME, NEVER, NONE, UNLIMITED

_CLAUSES_AT_MOST = 4


class Evidence:
    """Reads the problem and its bounds; what it returns as text is a clause of a message."""

    def __init__(self, problem: Problem, bounds: Bounds) -> None:
        self._problem, self._bounds = problem, bounds
        self._schedule = problem.plant.schedule
        self._soonest: dict[tuple[int, int, int], tuple[int, int]] = {}

    def expired_lags(self, a: int) -> dict[int, int]:
        """Return the constraints from started work that the activity can no longer meet, each with that work."""
        lags, (start, end) = self._problem.plant.lags, self.soonest(a)
        return {
            c: points.activity(lags.source[c])
            for c in self._from_history[a]
            if self.expiry(c) < (end if points.is_end(lags.target[c]) else start) <= LAST_TIME
        }

    def goes_in_circles(self, a: int) -> bool:
        """Tell whether the activity's bound comes from a chain of lags that feeds on itself."""
        return self._bounds.because[self._chain(a)[-1]] != NONE

    def soonest(self, a: int) -> tuple[int, int]:
        """Return the least start and the least end over the activity's resources."""
        key = a, self._problem.low[points.start(a)], self._problem.low[points.end(a)]
        if key not in self._soonest:  # it can take a look at a year of shifts
            self._soonest[key] = self._find_soonest(a)
        return self._soonest[key]

    def _find_soonest(self, a: int) -> tuple[int, int]:
        alone, options = self._bounds.alone, range(self._problem.first_option[a], self._problem.last_option[a])
        starts = {k: alone.first_start(a, k, -NEVER) for k in options}
        return min(starts.values()), min(alone.first_end(a, k, start) for k, start in starts.items())

    def _chain(self, a: int) -> list[int]:
        """Return the activity, the one whose lag holds it back, and so on."""
        chain = {a: None}
        while (arc := self._bounds.because[a]) != NONE:
            a = points.activity(self._problem.needing.own[arc])
            if a in chain:
                break
            chain[a] = None
        return list(chain)

    def hindrances(self, a: int) -> list[str]:
        """Say what keeps the activity from running sooner."""
        problem, chain = self._problem, self._chain(a)
        clauses = [f"it has to wait for {self.names(chain[:0:-1])}"] if len(chain) > 1 else []
        for b, holder in zip(chain, [*chain[1:], NONE], strict=True):
            since = problem.now + 1 if holder == NONE else problem.low[points.start(holder)]
            since = max(since, problem.old_start[b] + 1) if problem.pinned[b] else since
            start, end = self.soonest(b)
            until = min(end, problem.old_start[b] + problem.least_work(b)) if problem.pinned[b] else end
            for r in dict.fromkeys(r for h in problem.holds_of(b) for r in problem.candidates(h)):
                resource = self._schedule.resources[r]
                clauses += self._outages(r, since, max(end, start + 1))
                if problem.ready[r] >= since:
                    clauses.append(f"{resource.id} is busy until {self.when(problem.ready[r])}")
                clauses += self._running_in_pool(r, since)
                if self.is_on_shifts(r) and self._has_closed_hours(r, since, until):
                    clauses.append(f"{resource.id} works only in shifts")
        return clauses + self._history_before(chain[-1])

    def _running_in_pool(self, r: int, time: int) -> list[str]:
        """Say how much of a capacity started work still holds at that time."""
        plant, table = self._problem.plant, self._problem.plant.activities
        if not 1 < plant.capacity[r] < UNLIMITED:
            return []
        runs = [(h, table.owner[h]) for h in self._started_holds.get(r, ())]
        ends = {h: table.until(h, table.time[points.start(a)], table.time[points.end(a)]) for h, a in runs}
        units = sum(table.units[h] for h, end in ends.items() if end >= time)
        name = self._schedule.resources[r].id
        return [f"running work holds {units} of the {plant.capacity[r]} units of {name}"] if units else []

    @cached_property
    def _started_holds(self) -> dict[int, list[int]]:
        table, started, found = self._problem.plant.activities, listed(self._problem.started), defaultdict(list)
        for h, (a, r) in enumerate(zip(listed(table.owner), listed(table.resource), strict=True)):
            if started[a]:
                found[r].append(h)
        return found

    def _has_closed_hours(self, r: int, since: int, until: int) -> bool:
        """Tell whether the resource is down in that time for more than its explicit downtime."""
        explicit = {(down.start, down.end or NEVER) for down in self._schedule.resources[r].unavailable}
        windows = self._problem.calendars.windows(r)
        return any(start < until and end > since and (start, end) not in explicit for start, end in windows)

    def _history_before(self, a: int) -> list[str]:
        problem, plant, lags, clauses = self._problem, self._problem.plant, self._problem.plant.lags, []
        for c in self._from_history[a]:
            b = points.activity(lags.source[c])
            start, end = (plant.activities.time[point] for point in (points.start(b), points.end(b)))
            if end > problem.now:
                clauses.append(f"{self.name(b)} runs until {self.when(end)}")
                held = (problem.old_resource[h] for h in problem.holds_of(b))
                clauses += [outage for r in held for outage in self._outages(r, start + 1, end)]
            elif plant.activities.time[lags.source[c]] + lags.least[c] > problem.now:
                clauses.append(words.lag(self._schedule.constraints[c]))
        if (release := plant.release_of(a)) > problem.now:
            clauses.append(f"{self.name(a)} is released at {self.when(release)}")
        return clauses

    def limits(self, activities: list[int]) -> list[str]:
        """Name the outages, pins, deadlines and maximum lags that bear on the activities, a few of each."""
        problem, arcs = self._problem, self._problem.incoming
        outages = [text for r in self.resources(activities) for text in self._outages(r, problem.now + 1, LAST_TIME)]
        dates = [self.pin(a) if problem.has_pin(a) else self.deadline(a) for a in activities]
        tied = [c for a in activities for c in self._from_history[a]]
        tied += [arcs.constraint[k] for a in activities for k in range(arcs.first[a], arcs.first[a + 1])]
        lags = [
            words.lag(c)
            for c in map(self._schedule.constraints.__getitem__, tied)
            if c.max is not None and c.breach_cost is None
        ]
        links = list(map(self._schedule.constraints.__getitem__, tied))
        lags += [words.stay(c) for c in links if c.blocking]
        lags += [words.tie(c) for c in links if c.same_resource or c.different_resources]
        kinds = [list(dict.fromkeys(filter(None, texts))) for texts in (dates, lags, outages)]
        return [text for rank in range(_CLAUSES_AT_MOST) for texts in kinds for text in texts[rank : rank + 1]]

    def _outages(self, r: int, since: int, until: int) -> list[str]:
        relevant = [(name, d) for name, d in self.downtime(r) if d.start < until and (d.end is None or d.end >= since)]
        relevant.sort(key=lambda entry: entry[1].reason != BREAKDOWN)
        return [words.outage(self._schedule, name, down) for name, down in relevant[:_CLAUSES_AT_MOST]]

    def downtime(self, r: int) -> list[tuple[str, Downtime]]:
        """Return the downtime of a resource and of its members, each with whose it is."""
        return [(own.id, down) for own in self._with_members(r) for down in own.unavailable]

    def is_on_shifts(self, r: int) -> bool:
        return any(own.calendar is not None for own in self._with_members(r))

    def _with_members(self, r: int) -> list[Resource]:
        resources, index = self._schedule.resources, self._problem.plant.resource_index
        return [resources[r], *(resources[index[name]] for name in resources[r].members)]

    def ties_to_history(self, ties: list[int]) -> list[str]:
        links, index = map(self._schedule.constraints.__getitem__, ties), self._problem.plant.activities.index
        begun = ((link, self._schedule.activities[index[link.predecessor]]) for link in links)
        return [f"{words.tie(link)}, and {run.id} has started on {run.resource}" for link, run in begun]

    def pin(self, a: int) -> str:
        activity = self._schedule.activities[a]
        start = self.when(self._problem.old_start[a])
        places = {"time": f"start at {start}", "resource": activity.resource}
        return f"{activity.id} is pinned to {places.get(str(activity.pinned), f'{activity.resource} at {start}')}"

    def deadline(self, a: int) -> str:
        order = self._problem.order[a]
        if order == NONE or (deadline := self._problem.plant.deadline[order]) == NEVER:
            return ""
        return f"{self.name(a)} must end by {self.when(deadline)}, the deadline of {self._schedule.orders[order].id}"

    def expiry(self, c: int) -> int:
        plant = self._problem.plant
        return plant.activities.time[plant.lags.source[c]] + plant.lags.most[c]

    @cached_property
    def _from_history(self) -> dict[int, list[int]]:
        """The constraints from started work into each activity."""
        lags, started, found = self._problem.plant.lags, listed(self._problem.started), defaultdict(list)
        if any(started):
            for c, (source, target) in enumerate(zip(listed(lags.source), listed(lags.target), strict=True)):
                if started[points.activity(source)] and not started[points.activity(target)]:
                    found[points.activity(target)].append(c)
        return found

    def resources(self, activities: list[int]) -> list[int]:
        """Return all that the activities could hold, their needs included."""
        problem = self._problem
        return sorted({r for a in activities for h in problem.holds_of(a) for r in problem.candidates(h)})

    def resource_names(self, resources: list[int], last_link: str = "and") -> str:
        return words.series([self._schedule.resources[r].id for r in resources], last_link)

    def names(self, activities: list[int]) -> str:
        return words.series([self.name(a) for a in activities])

    def name(self, a: int) -> str:
        return self._schedule.activities[a].id

    def when(self, time: int) -> str:
        return when(self._schedule, time)
