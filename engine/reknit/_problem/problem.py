"""What an algorithm sees: the unstarted activities, with everything else reduced to bounds."""

from collections.abc import Iterable

from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._problem.costs import Costs
from reknit._problem.pins import PLACE_PIN, RESOURCE_PIN, TIME_PIN, UNPINNED
from reknit._problem.plant import Plant
from reknit._problem.priorities import parking_levels
from reknit._problem.routes import Routes
from reknit._problem.terms import Terms
from reknit._problem.vessels import Vessels
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE, UNLIMITED
from reknit._support.groups import Groups


class Problem:
    """Activities keep their indexes in the schedule; the started ones are in no component and have no arcs.

    On a resource of capacity 1 all started work lies before all other work, so it comes down to the time `ready[r]`
    and the family `ready_family[r]`. Releases, deadlines, pins and lags from started work come down to `low` and `high`
    bounds on points, and to fewer options. `old_resource` is NONE for work that had no place. Work that is `doomed` is
    known to have no place, and `weight` is what it costs to park the rest: a pin outweighs all unpinned work,
    and one more activity, at `unit_weight`, outweighs all differences in priority. `hot` is a flag per order.

    `pin_kind` is the planner's pin, unless it is lost or `released`. Work is `pinned` if it must keep its start, and
    `crewed` if it can hold a pool. A resource is `pooled` unless unstarted work can only use it as a line.

    Work on every allowed route is live, and a board tells which of it is spare. So a lag may be void on some routes.
    Bounds and proofs use only the arcs that never are: `needed` among the incoming, and `needing` among the outgoing.
    A component is `routed` if it has an open choice.
    """

    def __init__(self, plant: Plant, started: Ints, terms: Terms) -> None:
        self.plant = plant
        self.started = started
        self.terms = terms
        table = self.plant.activities
        self.count = table.count
        self.resource_count = self.plant.resource_count
        self.now = self.plant.now
        self.calendars = self.plant.calendars
        self.setups = self.plant.setups
        self.pausing = table.pausing
        self.family = table.family
        self.order = table.order
        self.duration = table.duration
        self.option_resource = table.option_resource
        self.option_work = table.option_work
        self.first_option = copied(table.first_option)
        self.last_option = copied(table.last_option)
        self.old_resource = table.resource
        self.old_start = ints(self.count)
        self.holds = table.holds
        self.next_hold = table.next_hold
        self.crewed = ints(self.count)
        self.pin_kind = copied(table.pinned)
        self._release(terms.released)
        self.pinned = ints(self.count)
        self.doomed = ints(self.count)
        self._weigh()
        self._find_hot()
        self.low = ints(points.count(self.count), -NEVER)
        self.high = ints(points.count(self.count), LAST_TIME)
        self.ready = ints(self.resource_count, -NEVER)
        self.ready_family = ints(self.resource_count, NONE)
        self.component = ints(self.count, NONE)
        self._read_history()
        self._read_bounds(terms.never_earlier)
        self.routes = Routes(plant, started, self.pin_kind, terms.earlier_choices, terms.keeps_routes)
        self.costs = Costs(self.routes, started)
        self.vessels = Vessels(plant, started, self.routes.ruled_out)
        self._read_arcs()
        self._read_lags_from_history()
        self._find_components()
        self.pooled, self.has_pools = ints(self.resource_count), False
        if self.plant.has_pools or self.vessels.exist:
            self._find_pools()
        if not self.has_pools:  # pins may keep all work off the pools, and then a board has no loads for them
            self.pooled = ints(self.resource_count)
        if self.vessels.exist:
            self.vessels.find_holders(self.pooled)

    def work(self, a: int, k: int) -> int:
        """Return the processing time of `a` under its option `k`."""
        return self.duration[a] if self.option_work[k] == NONE else self.option_work[k]

    def option_on(self, h: int, r: int) -> int:
        """Return the option of an activity or a need for a resource, or NONE."""
        return self.plant.activities.find_option(self.first_option[h], self.last_option[h], r)

    def least_work(self, a: int) -> int:
        least = NEVER
        for k in range(self.first_option[a], self.last_option[a]):
            least = min(least, self.work(a, k))
        return least

    def most_span(self, a: int) -> int:
        """Return a bound on the time from start to end: NEVER if the activity may pause."""
        most, h = 0, a if self.pausing[a] else NONE
        while h != NONE:
            for k in range(self.first_option[h], self.last_option[h]):
                if self.plant.activities.length[h] == NEVER and self.calendars.calm[self.option_resource[k]] > self.now:
                    return NEVER
            h = self.next_hold[h]
        for k in range(self.first_option[a], self.last_option[a]):
            most = max(most, self.work(a, k))
        return most

    def wanted_start(self, a: int) -> int:
        """Return the old start as far as the lower bound allows; for new work, that bound."""
        low = self.low[points.start(a)]
        return low if self.old_resource[a] == NONE else max(self.old_start[a], low)

    def leads_on(self, k: int) -> bool:
        """Tell whether an outgoing arc goes from a constraint's predecessor to its successor."""
        return self.plant.lags.source[self.outgoing.constraint[k]] == self.outgoing.own[k]

    def is_live(self, a: int) -> bool:
        """Tell whether an algorithm should look for a place for the activity."""
        return not self.started[a] and not self.doomed[a]

    def live(self) -> list[int]:
        return [a for a in range(self.count) if self.is_live(a)]

    def on_every_route(self) -> list[int]:
        return [a for a in range(self.count) if self.is_live(a) and not self.routes.optional[a]]

    def share_with_vessels(self) -> float:
        live = self.live() if self.vessels.exist else []
        return 1.0 * len([a for a in live if self.vessels.concern(a)]) / max(1, len(live))

    def share_with_routes(self) -> float:
        return 1 - 1.0 * len(self.on_every_route()) / max(1, len(self.live())) if self.routes.any_open else 0.0

    def live_members(self, component: int) -> list[int]:
        return [a for a in self.components.members(component) if not self.doomed[a]]

    def pin(self, a: int) -> None:
        """Allow the activity no place but its old one."""
        self._pin_start(a)
        h = a
        while h != NONE:
            self._pin_resource(h)
            h = self.next_hold[h]

    def forget_places(self) -> None:
        """Treat all live work that may move as new. Boards from before must not be used until `recall_places`."""
        self.routes.aim_at(None, self.doomed)
        self._known_starts = self.old_start
        self.old_start, self.old_resource = copied(self.old_start), copied(self.old_resource)
        for h in range(self.holds):
            a = self.plant.activities.owner[h]
            if self.is_live(a) and not self.pinned[a]:
                self.old_start[a], self.old_resource[h] = NEVER, NONE

    def pretend_places(self, places: dict[int, tuple[int, list[int]]]) -> None:
        """Like `forget_places`, but take those starts and resources for the old ones, where no pin is against it."""
        self._known_starts = self.old_start
        self.old_start, self.old_resource = copied(self.old_start), copied(self.old_resource)
        for a, (start, resources) in places.items():
            if self.is_live(a) and self._pin_allows(a, start, resources):
                self.old_start[a], h = start, a
                for r in resources:
                    self.old_resource[h], h = r, self.next_hold[h]
        self.components.sort_by(self.old_start)

    def _pin_allows(self, a: int, start: int, resources: list[int]) -> bool:
        if not self.pinned[a]:
            return self.pin_kind[a] != RESOURCE_PIN or resources[0] == self.old_resource[a]
        return start == self.old_start[a] and self.may_hold(a, resources)

    def may_hold(self, a: int, resources: list[int]) -> bool:
        """Tell whether the activity and its needs have an option for each of those resources."""
        h = a
        for r in resources:
            if self.option_on(h, r) == NONE:
                return False
            h = self.next_hold[h]
        return True

    def recall_places(self) -> None:
        self.routes.recall()
        self.old_start, self.old_resource = self._known_starts, self.plant.activities.resource

    def has_pin(self, a: int) -> bool:
        return self.weight[a] >= self.pin_weight

    def keep_from(self, a: int, start: int) -> None:
        self.low[points.start(a)] = max(self.low[points.start(a)], start)

    def is_flexible(self) -> bool:
        """Tell whether any activity or need has a choice of resource."""
        for h in range(self.holds):
            if self.last_option[h] - self.first_option[h] > 1:
                return True
        return False

    def largest_pool(self) -> int:
        """Return the largest finite capacity that unstarted work can use."""
        largest = 1
        for r in range(self.resource_count):
            if self.pooled[r] and self.plant.capacity[r] != UNLIMITED:
                largest = max(largest, self.plant.capacity[r])
        return largest

    def is_hot(self, a: int) -> bool:
        return self.order[a] != NONE and self.hot[self.order[a]] != 0

    def options(self, a: int) -> list[tuple[int, int]]:
        """Return each resource that the activity may use, with its processing time there."""
        return [(self.option_resource[k], self.work(a, k)) for k in range(self.first_option[a], self.last_option[a])]

    def holds_of(self, a: int) -> list[int]:
        """Return the activity's own hold, and its needs that last any time."""
        holds, h = [a], self.next_hold[a]
        while h != NONE:
            if self.plant.activities.length[h] > 0:
                holds.append(h)
            h = self.next_hold[h]
        return holds

    def candidates(self, h: int) -> list[int]:
        """Return the resources that a hold may use."""
        return list(dict.fromkeys([self.option_resource[k] for k in range(self.first_option[h], self.last_option[h])]))

    def _release(self, released: Iterable[int]) -> None:
        for a in released:
            self.pin_kind[a] = UNPINNED

    def _weigh(self) -> None:
        levels = parking_levels(self.plant.schedule.orders, self.count) if self.terms.by_delivery else [0]
        self.unit_weight = self.count * max(levels) + 1
        self.pin_weight = self.count * (self.unit_weight + max(levels)) + 1
        self.weight = ints(self.count, self.unit_weight)
        for a in range(self.count if self.unit_weight > 1 else 0):
            self.weight[a] += levels[self.order[a] - NONE]

    def _find_hot(self) -> None:
        flags = self.plant.tables.orders.hot
        self.hot = copied(flags) if self.terms.by_delivery or self.terms.stays_hot else ints(len(flags))
        for order in self.terms.hot_orders:
            self.hot[order] = 1

    def _weigh_as_a_pin(self, a: int) -> None:
        if not self.has_pin(a):
            self.weight[a] += self.pin_weight - self.unit_weight

    def _pin_start(self, a: int) -> None:
        self.pinned[a] = 1
        self._weigh_as_a_pin(a)
        self.keep_from(a, self.old_start[a])
        self.high[points.start(a)] = min(self.high[points.start(a)], self.old_start[a])

    def _pin_resource(self, h: int) -> None:
        k = self.option_on(h, self.old_resource[h])
        if k != NONE:
            self.first_option[h], self.last_option[h] = k, k + 1

    def _read_pin(self, a: int) -> None:
        is_overdue = self.old_start[a] < self.now
        if self.started[a] or (is_overdue and self.pin_kind[a] != RESOURCE_PIN):
            self.pin_kind[a] = UNPINNED
        elif self.pin_kind[a] != TIME_PIN and self.option_on(a, self.old_resource[a]) == NONE:
            self._pin_start(a)
            self.keep_from(a, self.old_start[a] + 1)  # it may no longer use that resource, so no start will do
        elif self.pin_kind[a] == PLACE_PIN:
            self.pin(a)
        elif self.pin_kind[a] == TIME_PIN:
            self._pin_start(a)
        elif self.pin_kind[a] == RESOURCE_PIN:
            self._weigh_as_a_pin(a)
            self._pin_resource(a)

    def _find_pools(self) -> None:
        table = self.plant.activities
        for h in range(self.holds):
            for k in range(table.first_option[h], table.last_option[h] if not self.started[table.owner[h]] else 0):
                r = self.option_resource[k]
                self.pooled[r] |= h >= self.count or table.units[h] > 1 or self.plant.capacity[r] != 1
        for c in range(self.plant.lags.count if self.vessels.exist else 0):
            if self.vessels.first[c] != NONE and self.plant.lags.blocks(c):
                self._pool_instant_work(self.vessels.first[c])
        for h in range(self.holds):
            for k in range(self.first_option[h], self.last_option[h] if not self.started[table.owner[h]] else 0):
                if self.pooled[self.option_resource[k]]:
                    self.crewed[table.owner[h]], self.has_pools = 1, True
        for c in range(self.plant.lags.count if self.vessels.exist and self.has_pools else 0):
            if (
                self.vessels.first[c] != NONE
                and self.plant.lags.blocks(c)
                and self._may_be_in_a_pool(self.vessels.first[c])
            ):
                self.crewed[self.vessels.second[c]] = 1  # its start is the end of a hold in a pool

    def _pool_instant_work(self, a: int) -> None:
        """Work that takes no time holds a resource only while it waits, and a line has no place for that."""
        table = self.plant.activities
        if self.started[a]:
            self.pooled[table.resource[a]] |= table.time[points.end(a)] == table.time[points.start(a)]
        for k in range(self.first_option[a], self.last_option[a] if not self.started[a] else 0):
            self.pooled[self.option_resource[k]] |= self.work(a, k) == 0

    def _may_be_in_a_pool(self, a: int) -> bool:
        for k in range(self.first_option[a], self.last_option[a] if not self.started[a] else 0):
            if self.pooled[self.option_resource[k]]:
                return True
        return self.started[a] != 0 and self.pooled[self.plant.activities.resource[a]] != 0

    def _read_arcs(self) -> None:
        settled, lags = self.started, self.plant.lags
        if self.plant.choices.count > 0:
            settled = copied(self.started)
            for a in range(self.count):
                self.doomed[a] = self.routes.ruled_out[a]
                settled[a] |= self.doomed[a]
        self.outgoing = self.needing = Arcs(self.count, lags, settled, True)
        self.incoming = self.needed = Arcs(self.count, lags, settled, False)
        if self.routes.any_open:
            self.needing = Arcs(self.count, lags, settled, True, self.routes)
            self.needed = Arcs(self.count, lags, settled, False, self.routes)

    def _read_history(self) -> None:
        table = self.plant.activities
        latest, its_end = copied(self.plant.aborted_at), ints(self.resource_count, -NEVER)
        self.last_begun = latest
        leaves = self._left_by_started_work()
        for r in range(self.resource_count):
            self.ready[r] = self.plant.aborted_at[r]
            self.ready_family[r] = self.plant.aborted_family[r]
        for h in range(self.holds):
            a, r = table.owner[h], self.old_resource[h]
            if self.started[a] and self.plant.capacity[r] == 1:
                start = table.time[points.start(a)]
                until = table.until(h, start, table.time[points.end(a)])
                if h < len(leaves):
                    until = leaves[h]
                if until > start:
                    self.ready[r] = max(self.ready[r], until)
                # Reported runs may start together, and then the one that ends later counts for the next setup.
                if until > start >= latest[r] and (start > latest[r] or until >= its_end[r]):
                    latest[r], its_end[r] = start, until
                    self.ready_family[r] = self.family[a]

    def _left_by_started_work(self) -> Ints:
        """Return when each activity leaves its resource as far as started work says; without vessels, nothing."""
        if self.plant.lags.vessel_count == 0:
            return ints(0)
        begun = ints(self.count, NONE)
        for a in range(self.count):
            begun[a] = self.old_resource[a] if self.started[a] else NONE
        return self.plant.lags.leaving_times(self.plant.activities.time, begun)

    def _read_bounds(self, never_earlier: bool) -> None:
        for a in range(self.count):
            order = self.order[a]
            self.old_start[a] = self.plant.activities.time[points.start(a)]
            self.low[points.start(a)] = max(self.now, self.plant.release_of(a))
            self.high[points.start(a)] = self.plant.last_start
            if order != NONE:
                self.high[points.end(a)] = min(LAST_TIME, self.plant.deadline[order])
            if never_earlier and self.old_resource[a] != NONE:
                self.keep_from(a, self.old_start[a])
            if self.pin_kind[a] != UNPINNED:
                self._read_pin(a)

    def _read_lags_from_history(self) -> None:
        lags = self.plant.lags
        for c in range(lags.count):
            point = lags.target[c]
            if self.started[points.activity(lags.source[c])] and not self.started[points.activity(point)]:
                since = self.plant.activities.time[lags.source[c]]
                self.low[point] = max(self.low[point], since + lags.least[c])
                self.high[point] = min(self.high[point], since + lags.most[c])
                if not lags.allows(c, 0, 1):
                    self._follow_into(points.activity(point), self.old_resource[points.activity(lags.source[c])])

    def _follow_into(self, a: int, r: int) -> None:
        k = self.option_on(a, r)
        if k != NONE:
            self.first_option[a], self.last_option[a] = k, k + 1

    def _find_components(self) -> None:
        stack = ints(self.count)
        found = 0
        for root in range(self.count):
            if self.started[root] or self.doomed[root] or self.component[root] != NONE:
                continue
            self.component[root] = found
            found += 1
            stack[0] = root
            size = 1
            while size > 0:
                a = stack[size - 1]
                size = self._spread(self.incoming, a, stack, self._spread(self.outgoing, a, stack, size - 1))
                if self.routes.optional[a]:
                    size = self._spread_over_routes(a, stack, size)
        self.routed = ints(found)
        for a in range(self.count if self.routes.any_open else 0):
            if self.routes.optional[a]:
                self.routed[self.component[a]] = 1
        self.components = Groups(found, self.component)
        self.components.sort_by(self.old_start)

    def _spread_over_routes(self, a: int, stack: Ints, size: int) -> int:
        """The routes of a choice are in one component, even if no lag joins them."""
        choices = self.routes.choices
        for k in range(choices.entries.first[a], choices.entries.first[a + 1]):
            c = choices.choice[choices.route[choices.entries.items[k]]]
            for e in range(choices.since[choices.first[c]], choices.since[choices.first[c + 1]]):
                b = choices.part[e]
                if b < self.count and self.routes.optional[b] and self.component[b] == NONE:
                    self.component[b], stack[size] = self.component[a], b
                    size += 1
        return size

    def _spread(self, arcs: Arcs, a: int, stack: Ints, size: int) -> int:
        for k in range(arcs.first[a], arcs.first[a + 1]):
            b = points.activity(arcs.other[k])
            if self.component[b] == NONE:
                self.component[b] = self.component[a]
                stack[size] = b
                size += 1
        return size
