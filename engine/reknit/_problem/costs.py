"""The prices of resources and routes."""

from reknit._problem.routes import Routes
from reknit._problem.tables import Activities
from reknit._support.arrays import Ints, ints, ints_from
from reknit._support.constants import NEVER, NONE

_WITH_COSTS = 8
"""The format of an activity that has `costs`."""


def have_costs(table: Activities) -> bool:
    return table.least_format() >= _WITH_COSTS


class Costs:
    """Unstarted activity `a` pays `amount[k]` on `resource[k]`, for `k` from `first[a]` to `first[a + 1]`."""

    def __init__(self, routes: Routes, started: Ints) -> None:
        self.routes = routes
        self.choices, self.table = self.routes.choices, self.routes.plant.activities
        self.exist = have_costs(self.table)
        if self.exist:
            self._read(started)

    def of(self, a: int, r: int) -> int:
        if self.exist:
            for k in range(self.first[a], self.first[a + 1]):
                if self.resource[k] == r:
                    return self.amount[k]
        return 0

    def least(self, a: int) -> int:
        least = NEVER if self.exist and self.first[a] < self.first[a + 1] else 0
        for k in range(self.table.first_option[a], self.table.last_option[a] if least else 0):
            least = min(least, self.of(a, self.table.option_resource[k]))
        return least

    def least_for_routes(self, change_cost: int) -> int:
        """Return what the choices that are surely in use must cost, by their prices or by the work that they drop."""
        choices, routes, total = self.choices, self.routes, 0
        for c in range(choices.count):
            if not routes.optional[choices.size + c] and not routes.ruled_out[choices.size + c]:
                least = NEVER
                for o in range(choices.first[c], choices.first[c + 1]):
                    if routes.allowed[o]:
                        least = min(least, choices.cost[o] + change_cost * self._dropped_by(o))
                total += least
        return total

    def avoidable(self, change_cost: int) -> list[int]:
        """Return the activities whose old resource or route is so dear that a change could pay."""
        choices, routes, found = self.choices, self.routes, []
        for a in range(self.table.count if self.exist else 0):
            price = self.of(a, self.table.resource[a])
            if price > (0 if routes.optional[a] else self.least(a) + change_cost):
                found.append(a)
        for c in range(choices.count):
            o, part = routes.start[c], choices.size + c
            if choices.cost[o] > 0 and not routes.vetoes[part] and (routes.is_open[c] or routes.optional[part]):
                least = 0 if routes.optional[part] else min([choices.cost[own] for own in routes.allowed_in(c)])
                named = [a for own in routes.allowed_in(c) for a in choices.activities_of(own) if routes.optional[a]]
                found += named[:1] if choices.cost[o] > least else []
        return found

    def _dropped_by(self, o: int) -> int:
        old, dropped = self.choices.chosen[self.choices.choice[o]], 0
        if old == NONE:
            return 0
        for e in range(self.choices.since[old], self.choices.since[old + 1]):
            a = self.choices.part[e]
            if a < self.choices.size and self.routes.optional[a] and self.routes.was_spare[a] == 0:
                dropped += not self.choices.has(o, a)
        return dropped

    def _read(self, started: Ints) -> None:
        index, resources, amounts = self.routes.plant.resource_index, [], []
        self.first = ints(self.table.count + 1)
        for a in range(self.table.count):
            if self.table.format[a] >= _WITH_COSTS and not started[a]:
                for name, amount in self.table.models[a].costs.items():
                    resources.append(index[name])
                    amounts.append(amount)
            self.first[a + 1] = len(amounts)
        self.resource, self.amount = ints_from(resources), ints_from(amounts)
